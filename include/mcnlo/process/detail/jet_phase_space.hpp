#pragma once

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/process/detail/two_body.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo::detail {

/// A parton and what recoils against it, in their rest frame and in the xz plane.
template <Number T>
struct JetAndRecoil {
    FourVector<T> jet;
    PlanarFlight<T> recoil;
    SingletPoint<T> point;  ///< Its weight is dM^2 dPhi_2.
};

/// This share of jet_pt's coordinate lies below the cut, where only real emission passes it.
inline constexpr double share_below_cut = 0.125;

/// A transverse momentum up to `greatest`. The measure is dpT^2.
template <Number T>
[[nodiscard]] MappedVariable<T, T> jet_pt(double cut, const T& greatest, const T& r) {
    constexpr double below = share_below_cut;
    const T knee = min(greatest, T{cut});
    const T above = max((r - below) / (1.0 - below), T{0.0});
    const T range = log(greatest / knee);
    const T pt = knee * select(r < below, r / below, exp(range * above * (0.2 + 0.8 * above)));
    const T slope =
        select(r < below, knee / below, pt * range * (0.2 + 1.6 * above) / (1.0 - below));
    return {pt, 2.0 * pt * slope};
}

/// The coordinates are the parton's pT and its distance in rapidity from the recoiling `mass`,
/// which may be zero and must be below `max_mass`. In these dM^2 dPhi_2 is dpT^2 dy/(8 pi).
template <Number T>
[[nodiscard]] JetAndRecoil<T> jet_and_recoil(const T& mass, double cut, double max_mass,
                                             const T& r_pt, const T& r_rapidity) {
    const T room = max((max_mass - mass) * (max_mass + mass), T{1e-6});
    const auto [pt, pt_jacobian] = jet_pt<T>(cut, 0.5 * room / max_mass, max(r_pt, T{1e-9}));
    const T mt = sqrt(mass * mass + pt * pt);
    const auto arc_of = [](const T& cosh, const T& sinh) { return log(cosh + sinh); };
    const T greatest_cosh = max((0.5 * room - pt * pt) / (pt * mt), T{1.0});
    const T widest = arc_of(greatest_cosh, sqrt(square(greatest_cosh) - 1.0));

    // y = width sinh(t) with t even, so that the bulk hardly moves with the range.
    constexpr double width = 1.5;
    const T range = arc_of(sqrt(1.0 + square<T>(widest / width)), widest / width);
    const T growth = exp((2.0 * r_rapidity - 1.0) * range);
    const T y_jacobian = range * width * (growth + 1.0 / growth);
    const T exp_y = exp(0.5 * width * (growth - 1.0 / growth));

    const T product = 0.5 * pt * mt;
    const T excess = 2.0 * (pt * pt + product * (exp_y + 1.0 / exp_y));
    const T total = sqrt(mass * mass + excess);
    const T energy = 0.5 * excess / total;
    const T along = product * (exp_y - 1.0 / exp_y) / total;
    return {{energy, pt, 0.0, along},
            {mass, total - energy, energy, {-along / energy, -pt / energy}},
            {total, pt_jacobian * y_jacobian * massless_pair_volume}};
}

}  // namespace mcnlo::detail
