#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail::angular {

/// The gluon is 0, and a quark or antiquark its flavour.
[[nodiscard]] constexpr std::size_t species(int id) {
    return static_cast<std::size_t>(id == gluon ? 0 : std::max(id, -id));
}
inline constexpr std::size_t species_count = qcd::light_flavours + 1;

[[nodiscard]] constexpr bool is_parton(int id) {
    return id == gluon || (id != 0 && id >= -qcd::light_flavours && id <= qcd::light_flavours);
}

/// HERWIG's effective masses in GeV, which partons have when they leave the shower.
inline constexpr std::array<double, species_count> parton_masses{0.75, 0.32, 0.32, 0.5, 1.55, 4.95};

[[nodiscard]] constexpr double parton_mass(int id) {
    return parton_masses[species(id)];
}

/// The least scale at which each parton can be emitted.
struct Cutoffs {
    double above_quark_mass;
    double above_gluon_mass;

    [[nodiscard]] double operator()(int id) const {
        return parton_mass(id) + (id == gluon ? above_gluon_mass : above_quark_mass);
    }
};

}  // namespace mcnlo::detail::angular
