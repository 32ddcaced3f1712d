#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"

namespace mcnlo {

/// A proton along +z, and a proton or an antiproton along -z. Their masses are neglected. With a
/// nuclear PDF, a proton stands for one nucleon, and energies and cross sections are per nucleon.
class Collider {
public:
    /// Beams of equal energy. `energy` is the centre-of-mass energy in GeV.
    [[nodiscard]] static Collider pp(double energy) { return {proton, energy}; }
    /// A proton along +z and an antiproton along -z, as at the Tevatron.
    [[nodiscard]] static Collider ppbar(double energy) { return {-proton, energy}; }

    /// The energies in GeV of the beams along +z and along -z, in the laboratory.
    [[nodiscard]] static Collider pp(double first, double second) {
        return {proton, first, second};
    }
    [[nodiscard]] static Collider ppbar(double first, double second) {
        return {-proton, first, second};
    }

    /// In the centre of mass, in GeV.
    [[nodiscard]] double energy() const { return energy_; }
    /// PDG code of beam 0 or 1.
    [[nodiscard]] int beam(std::size_t index) const { return beams_.at(index); }
    /// Of beam 0 or 1 in the laboratory, in GeV.
    [[nodiscard]] double beam_energy(std::size_t index) const { return beam_energies_.at(index); }
    /// The factor with which boosted_along_z goes from the centre of mass to the laboratory.
    [[nodiscard]] double boost() const { return boost_; }

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const {
        Settings all{{"beams", beams_[1] == proton ? "pp" : "ppbar"},
                     {"energy", detail::to_text(energy_)}};
        if (beam_energies_[0] != beam_energies_[1]) {
            all.push_back(
                {"beam-energies", detail::sentence({beam_energies_[0], " ", beam_energies_[1]})});
        }
        return all;
    }

private:
    static constexpr int proton = 2212;

    Collider(int second_beam, double energy)
        : beams_{proton, second_beam},
          beam_energies_{0.5 * energy, 0.5 * energy},
          energy_{detail::checked_positive("energy", energy)} {}

    Collider(int second_beam, double first, double second)
        : beams_{proton, second_beam},
          beam_energies_{detail::checked_positive("beam-energies", first),
                         detail::checked_positive("beam-energies", second)},
          energy_{detail::checked_positive("energy", 2.0 * std::sqrt(first * second))},
          boost_{std::sqrt(first / second)} {}

    std::array<int, 2> beams_;
    std::array<double, 2> beam_energies_;
    double energy_;
    double boost_ = 1.0;
};

}  // namespace mcnlo
