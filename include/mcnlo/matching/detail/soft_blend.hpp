#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <span>

#include "mcnlo/matching/detail/folding.hpp"
#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/dipoles.hpp"

// With an outgoing coloured particle, real emission minus the shower's terms diverges for soft
// gluons at wide angles. H keeps the share G of it, and S gets the rest with the dipoles'
// counterterms (hep-ph/0204244, section 5).
namespace mcnlo::detail {

struct SoftNode {
    SampledRadiation emission;  ///< With y measured from the beam, and 1 - G in the volume.
    Angle<Pack> azimuth;
};

/// Calls `visit(leg, node)` on a randomly shifted lattice of soft gluons off each beam.
template <std::invocable<Leg, const SoftNode&> Visit>
void for_each_soft_node(const MatchedSetup& setup, std::span<const Pack> shift,
                        const Visit& visit) {
    const std::size_t nodes = (setup.folds + 1) / 2;
    for (const Leg leg : both_legs) {
        const Lattice lattice{leg, nodes, shift};
        for (std::size_t index = 0; index < nodes; ++index) {
            const auto [u, v] = lattice.node(index);
            // The square follows 1 - G, which falls from 1 to 0.
            const Pack xi = setup.g_width * 0.5 * u * (1.0 + u);
            const Pack volume = setup.g_width * (0.5 + u) * 4.0 * v * lattice.share();
            visit(leg, {{{1.0 - xi, 1.0 - 2.0 * v * v}, volume * (1.0 - setup.g_function(xi))},
                        azimuth_of_node(shift, index, nodes)});
        }
    }
}

/// For each dipole, the integral of its counterterm minus that counterterm on the nodes.
[[nodiscard]] inline DipoleValues soft_blend_counterterms(const MatchedSetup& setup,
                                                          const Point& born,
                                                          std::span<const Pack> shift) {
    const Topology& topology = setup.topology;
    // A counterterm that is weighted with 1 - G has the integral of one with this sharp cut.
    DipoleValues values = dipole_integrals(topology, born, std::log(setup.g_width) - pi / 4.0);
    for_each_soft_node(setup, shift, [&](Leg leg, const SoftNode& node) {
        const auto& [r, volume] = node.emission;
        const Pack sine = sqrt((1.0 - r.y) * (1.0 + r.y));
        const DipoleValues patterns = dipole_patterns(
            topology, born,
            {1.0, sine * node.azimuth.cos, sine * node.azimuth.sin, r.seen_from(leg).y});
        std::size_t index = 0;
        for (const Dipole& dipole : topology.dipoles()) {
            // The beam's share of both beams' own terms exceeds its MC term by C_other - C_own.
            const double imbalance = !is_beam(dipole.first) ? 0.0
                                     : dipole.first == leg  ? -1.0
                                                            : 1.0;
            values[index] -=
                volume / (1.0 - r.x) * (0.5 * (1.0 + r.y) * patterns[index] + imbalance);
            ++index;
        }
    });
    return values;
}

}  // namespace mcnlo::detail
