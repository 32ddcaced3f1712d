#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "mcnlo/subtraction/detail/points.hpp"

// The jet cut on packs. Next to a Born term with one jet, or with nothing but two, no more than one
// pair of partons is close enough to merge, so anti-kt needs no loop.
namespace mcnlo::detail {

/// Whether a jet counts. `boost` takes it to the laboratory.
[[nodiscard]] inline Mask counts_as_jet(const JetCut& cut, const FourVector<Pack>& p,
                                        const Pack& boost) {
    const Mask is_hard = pt_squared(p) > square(cut.min_pt);
    if (std::isinf(cut.max_y)) {
        return is_hard;
    }
    const Pack forward = (p.e + p.z) * boost;
    const Pack backward = (p.e - p.z) / boost;
    return is_hard && max(forward, backward) < std::exp(2.0 * cut.max_y) * min(forward, backward);
}

/// Whether two massless partons are closer than `radius` in rapidity and azimuth.
[[nodiscard]] inline Mask are_within(double radius, const FourVector<Pack>& a,
                                     const FourVector<Pack>& b) {
    const Pack pts = sqrt(pt_squared(a) * pt_squared(b));
    const auto exp_rapidity = [](const FourVector<Pack>& p) {
        const Pack larger = p.e + abs(p.z);
        return select(p.z > 0.0, larger, pt_squared(p) / larger);
    };
    const Pack ratio = exp_rapidity(a) * pt_squared(b) / (exp_rapidity(b) * pts);
    const Pack room = square(radius) - square(log(max(ratio, 1e-300)));
    const Pack widest = sqrt(max(room, 0.0)) * (0.5 / pi);
    return room > 0.0 && a.x * b.x + a.y * b.y > pts * angle_of_turns(widest).cos;
}

/// Whether a Born or a real point has a jet that counts. Without a cut every point passes.
[[nodiscard]] inline Mask passes_jet_cut(const Calculation& calculation, const Point& point) {
    Mask passes = Pack{0.0} == 0.0;
    const std::optional<JetCut>& wanted = calculation.info().jet_cut;
    if (!wanted) {
        return passes;
    }
    const JetCut& cut = *wanted;
    const std::size_t count = calculation.topology.partons().size() + (point.has_parton ? 1 : 0);
    const Momenta<Pack> p = point.all().last(count);
    const Pack boost = calculation.collider.boost() * point.boost();
    passes = !passes;
    std::array<Mask, Singularities::partons> is_merged{};
    for (std::size_t j = 0; point.has_parton && j < count; ++j) {
        for (std::size_t i = 0; i < j; ++i) {
            const Mask merges = are_within(cut.radius, p[i], p[j]);
            passes = passes || (merges && counts_as_jet(cut, p[i] + p[j], boost));
            is_merged[i] = is_merged[i] || merges;
            is_merged[j] = is_merged[j] || merges;
        }
    }
    for (std::size_t i = 0; i < count; ++i) {
        passes = passes || (!is_merged[i] && counts_as_jet(cut, p[i], boost));
    }
    return passes;
}

/// For HasCuts: how far a point of this measure is from the generation cuts and the jet cut.
[[nodiscard]] inline Pack distance_from_cuts(const Calculation& calculation, const Point& point,
                                             const Pack& measure) {
    return calculation.choice.distance(point,
                                       select(passes_jet_cut(calculation, point), measure, 0.0));
}

}  // namespace mcnlo::detail
