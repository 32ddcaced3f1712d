#pragma once

#include <array>
#include <cstddef>
#include <memory_resource>
#include <numbers>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/folding.hpp"
#include "mcnlo/matching/detail/soft_blend.hpp"
#include "mcnlo/subtraction/detail/soft_counterterms.hpp"

// The emissions for which S needs real matrix elements: those that H keeps only a share of, and all
// that the scheme may damp. They lie on a randomly shifted lattice.
namespace mcnlo::detail {

/// Reads the third shift. With light partons there are many nodes, and a step that is no simple
/// fraction keeps their azimuths independent of their energies.
[[nodiscard]] inline Angle<Pack> azimuth_of_node(const MatchedSetup& setup,
                                                 std::span<const Pack> shift, std::size_t index) {
    const double step = setup.topology.has_partons()
                            ? 1.0 - 1.0 / std::numbers::sqrt2
                            : 1.0 / static_cast<double>(setup.real_nodes());
    return angle_of_turns(shifted(shift[2], step * static_cast<double>(index)));
}

/// The greatest 1 - x at which H may leave a share of real emission to S, or a counterterm acts.
[[nodiscard]] inline Pack blended_range(const MatchedSetup& setup, const Point& born) {
    if (!setup.blends()) {
        return 0.0;
    }
    return born.softness * (setup.h_sudakov ? setup.sudakov_start() : setup.counterterm_width());
}

/// Whether it does so at small pT for any energy.
[[nodiscard]] inline bool blends_hard_gluons(const MatchedSetup& setup) {
    return setup.h_sudakov && setup.topology.has_partons();
}

/// The nodes of the massless emitters.
struct RealNodes {
    struct OffBeam {
        Leg leg;
        SampledRadiation sampled;  ///< With y measured from the beam.
        Angle<Pack> azimuth;
    };
    struct OffParton {
        Emitter emitter;
        PartonRadiation sampled;
        Angle<Pack> azimuth;
    };

    /// Reads three shifts. There are no nodes unless the setup needs them.
    RealNodes(const MatchedSetup& setup, const Point& born, std::span<const Pack> shift) {
        if (!setup.has_real_nodes()) {
            return;
        }
        const std::size_t nodes = setup.real_nodes();
        const bool is_everywhere = setup.corrects_s() || blends_hard_gluons(setup);
        // Simple colour singlets would gain nothing, and keep the integrations of release 1.0.0.
        const bool is_warped = setup.blends() || setup.has_many_particles();
        off_beams.reserve(2 * nodes);
        for (const Leg leg : both_legs) {
            const Pack range =
                blends_hard_gluons(setup)
                    ? max(1.0 - born.fractions[leg], born.softness * setup.counterterm_width())
                    : blended_range(setup, born);
            const Folding folding{setup.shower, born, leg, nodes, shift, range};
            for (std::size_t index = 0; index < nodes; ++index) {
                off_beams.push_back(
                    {leg,
                     is_everywhere ? folding.soft_node(index, is_warped)
                                   : folding.blended_node(index),
                     leg == 0 ? azimuth_of_node(setup, shift, index) : off_beams[index].azimuth});
            }
        }
        off_partons.reserve(setup.topology.partons().size() * nodes);
        for (const Emitter emitter : setup.topology.partons()) {
            const PartonFolding folding{global_recoil(setup, born, emitter),
                                        born,
                                        emitter,
                                        nodes,
                                        shift,
                                        is_everywhere ? 1.0 : blended_range(setup, born)};
            for (std::size_t index = 0; index < nodes; ++index) {
                off_partons.push_back({emitter, folding.node(index), off_beams[index].azimuth});
            }
        }
    }

    /// The few nodes of most setups then need no allocation.
    std::array<std::byte, 6 * sizeof(OffBeam)> buffer;
    std::pmr::monotonic_buffer_resource memory{buffer.data(), buffer.size()};
    std::pmr::vector<OffBeam> off_beams{&memory};
    std::pmr::vector<OffParton> off_partons{&memory};
};

/// For each dipole, the integral of its counterterm minus that counterterm on the nodes.
[[nodiscard]] inline DipoleValues soft_blend_counterterms(const MatchedSetup& setup,
                                                          const Point& born,
                                                          const RealNodes& nodes) {
    const Pack width = setup.counterterm_width() * born.softness;
    // A counterterm that is weighted with 1 - G has the integral of one with this sharp cut.
    DipoleValues values = dipole_integrals(setup.topology, born, log(width) - pi / 4.0);
    const auto range_of = [](const Pack& of_g) {
        return [inverse = 1.0 / of_g](const Pack& xi) { return 1.0 - g_function(xi * inverse); };
    };
    const auto whole = range_of(width);
    const auto blended = range_of(setup.g_width * born.softness);
    // `volume_for` takes a range. Any shares that add up to one give the same integral, and the
    // noise is least with those of the integrand: beyond G's width, a damped term has the shower's.
    const auto subtract = [&](Emitter emitter, const FourVector<Pack>& k, const auto& volume_for) {
        const Pack volume = volume_for(whole);
        Pack share = soft_shares(setup, born, k)[emitter];
        if (setup.damped() && setup.topology.has_partons()) {
            const Pack of_shower = collinear_shares(setup.topology, born, k)[emitter];
            share = of_shower + (share - of_shower) * volume_for(blended) / volume;
        }
        subtract_soft_emission(setup.topology, born, {&emitter, 1}, k, share, volume, values);
    };
    for (const RealNodes::OffBeam& node : nodes.off_beams) {
        const Radiation<Pack>& r = node.sampled.radiation;
        const Pack sine = sqrt((1.0 - r.y) * (1.0 + r.y));
        subtract(node.leg,
                 {1.0, sine * node.azimuth.cos, sine * node.azimuth.sin, r.seen_from(node.leg).y},
                 [&](const auto& range) {
                     return node.sampled.volume * range(1.0 - r.x) / (1.0 - r.x);
                 });
    }
    for (const RealNodes::OffParton& node : nodes.off_partons) {
        subtract(node.emitter,
                 node.sampled.soft_direction(born.momenta[node.emitter], node.azimuth),
                 [&](const auto& range) { return soft_volume(node.sampled, range); });
    }
    return values;
}

}  // namespace mcnlo::detail
