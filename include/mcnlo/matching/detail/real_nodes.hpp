#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>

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

/// The emission's y is measured from the beam.
template <std::invocable<Leg, const SampledRadiation&, const Angle<Pack>&> Visit>
void for_each_beam_node(const MatchedSetup& setup, const Point& born, std::span<const Pack> shift,
                        const Visit& visit) {
    const std::size_t nodes = setup.real_nodes();
    for (const Leg leg : both_legs) {
        const bool is_everywhere = blends_hard_gluons(setup);
        const Pack range = is_everywhere ? max(1.0 - born.fractions[leg],
                                               born.softness * setup.counterterm_width())
                                         : blended_range(setup, born);
        const Folding folding{setup.shower, born, leg, nodes, shift, range};
        for (std::size_t index = 0; index < nodes; ++index) {
            visit(leg,
                  setup.corrects_s() || is_everywhere ? folding.soft_node(index)
                                                      : folding.blended_node(index),
                  azimuth_of_node(setup, shift, index));
        }
    }
}

template <std::invocable<Emitter, const PartonRadiation&, const Angle<Pack>&> Visit>
void for_each_parton_node(const MatchedSetup& setup, const Point& born, std::span<const Pack> shift,
                          const Visit& visit) {
    const std::size_t nodes = setup.real_nodes();
    for (const Emitter emitter : setup.topology.partons()) {
        const PartonFolding folding{
            global_recoil(setup, born, emitter),
            born,
            emitter,
            nodes,
            shift,
            setup.corrects_s() || blends_hard_gluons(setup) ? 1.0 : blended_range(setup, born)};
        for (std::size_t index = 0; index < nodes; ++index) {
            visit(emitter, folding.node(index), azimuth_of_node(setup, shift, index));
        }
    }
}

/// For each dipole, the integral of its counterterm minus that counterterm on the nodes.
[[nodiscard]] inline DipoleValues soft_blend_counterterms(const MatchedSetup& setup,
                                                          const Point& born,
                                                          std::span<const Pack> shift) {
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
    for_each_beam_node(
        setup, born, shift,
        [&](Leg leg, const SampledRadiation& sampled, const Angle<Pack>& azimuth) {
            const Radiation<Pack>& r = sampled.radiation;
            const Pack sine = sqrt((1.0 - r.y) * (1.0 + r.y));
            subtract(
                leg, {1.0, sine * azimuth.cos, sine * azimuth.sin, r.seen_from(leg).y},
                [&](const auto& range) { return sampled.volume * range(1.0 - r.x) / (1.0 - r.x); });
        });
    for_each_parton_node(
        setup, born, shift,
        [&](Emitter emitter, const PartonRadiation& sampled, const Angle<Pack>& azimuth) {
            subtract(emitter, sampled.soft_direction(born.momenta[emitter], azimuth),
                     [&](const auto& range) { return soft_volume(sampled, range); });
        });
    return values;
}

}  // namespace mcnlo::detail
