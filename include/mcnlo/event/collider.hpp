#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"

namespace mcnlo {

/// Two beams of equal energy: a proton along +z, and a proton or an antiproton along -z.
class Collider {
public:
    /// `energy` is the centre-of-mass energy in GeV.
    [[nodiscard]] static Collider pp(double energy) { return {proton, energy}; }
    [[nodiscard]] static Collider ppbar(double energy) { return {-proton, energy}; }

    [[nodiscard]] double energy() const { return energy_; }
    /// PDG code of beam 0 or 1.
    [[nodiscard]] int beam(std::size_t index) const { return beams_.at(index); }

    [[nodiscard]] Settings settings() const {
        return {{"beams", beams_[1] == proton ? "pp" : "ppbar"},
                {"energy", detail::to_text(energy_)}};
    }

private:
    static constexpr int proton = 2212;

    Collider(int second_beam, double energy)
        : beams_{proton, second_beam}, energy_{detail::checked_positive("energy", energy)} {}

    std::array<int, 2> beams_;
    double energy_;
};

}  // namespace mcnlo
