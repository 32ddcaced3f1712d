#pragma once

#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/process/detail/jet_phase_space.hpp"
#include "mcnlo/subtraction/detail/partition.hpp"
#include "mcnlo/subtraction/detail/parton_radiation.hpp"

// The real points of H events. Each reads three coordinates more than a Born point, and its measure
// includes dx dy.
namespace mcnlo::detail {

/// The shower's way. The point's measure is relative to the Born point's, and y is measured from
/// the leg.
[[nodiscard]] inline RealPoint radiate_off_beam(const MatchedSetup& setup, const Point& born,
                                                Leg leg, const SampledRadiation& sampled,
                                                const Angle<Pack>& azimuth) {
    const AnyProjection& projection = setup.projection;
    RealPoint point =
        radiate(setup, projection, born, leg, sampled.radiation.seen_from(leg), azimuth);
    const Fractions<Pack>& fractions = point.fractions;
    point.measure =
        times_measure(select(fractions[0] < 1.0 && fractions[1] < 1.0, sampled.volume, 0.0),
                      projection.jacobian(born.fractions, fractions, point.radiation));
    return point;
}

/// Off an outgoing parton.
[[nodiscard]] inline RealPoint emit_off_parton(const MatchedSetup& setup, const Point& born,
                                               Emitter emitter, std::span<const Pack> u) {
    const PartonRadiation sampled = sample_parton_radiation(setup, born, emitter, u);
    RealPoint point = radiate_outgoing(setup, setup.projection, born, emitter, sampled.branching,
                                       angle_of_turns(u[2]));
    point.measure = times_measure(sampled.dx_dy, born.measure);
    return point;
}

/// Off one beam. The first coordinate is a transverse momentum k over the shower's starting scale,
/// with k^2 = M^2 (1 - x)^2 (1 - y)/(2x), so that the steps at that scale and at the jet cut lie
/// along the axes. The second is even in ln((1 - x)/x).
[[nodiscard]] inline RealPoint emit_off_beam(const MatchedSetup& setup, const Point& born, Leg leg,
                                             std::span<const Pack> u) {
    const Pack least_x = min(setup.shower.least_x(born.fractions[leg]), softest_x);
    const auto& cut = setup.info().jet_cut;
    const Pack start = max(born.hardness, cut ? cut->min_pt / born.mass : 0.0);
    const auto [ratio, d_ratio2] =
        jet_pt<Pack>(1.0, (1.0 - least_x) / (sqrt(least_x) * start), max(u[0], 1e-9));
    const Pack k2 = square<Pack>(ratio * start);
    // (1 - x)/x is least where y = -1.
    const Pack least_odds = 0.5 * k2 + sqrt(k2 * (1.0 + 0.25 * k2));
    const Pack range = max(log((1.0 - least_x) / (least_x * least_odds)), 0.0);
    const Pack odds = least_odds * exp(range * u[1]);
    const Pack x = 1.0 / (1.0 + odds);
    const Pack slope = 2.0 / (odds * odds * x);
    const SampledRadiation sampled{{x, max(1.0 - slope * k2, -1.0)},
                                   range * odds * x * x * slope * d_ratio2 * square(start)};

    RealPoint point = radiate_off_beam(setup, born, leg, sampled, angle_of_turns(u[2]));
    point.measure = times_measure(point.measure, born.measure);
    return point;
}

/// With light partons each massless emitter samples its own share of the FKS partition. Without
/// them one class serves both beams.
[[nodiscard]] inline RealPoint sample_h_point(const MatchedSetup& setup, std::size_t map,
                                              std::size_t group, Emitter emitter,
                                              std::span<const Pack> u) {
    if (!setup.topology.has_partons()) {
        return sample_real_point(setup, map, setup.topology.real(group).front(), u);
    }
    const Point born = sample_born_point(setup, map, u);
    u = u.subspan(born_dimensions(setup));
    RealPoint point = is_beam(emitter) ? emit_off_beam(setup, born, emitter, u)
                                       : emit_off_parton(setup, born, emitter, u);
    point.measure = select(born.measure != 0.0 && is_far_from_others(setup, point, emitter),
                           point.measure, 0.0);
    return point;
}

}  // namespace mcnlo::detail
