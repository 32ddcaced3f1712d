#pragma once

#include "mcnlo/process/detail/top_pair/born.hpp"
#include "mcnlo/process/detail/top_pair/loop_terms.hpp"

// The finite part V of the Binoth Les Houches accord at mu^2 = s, normalised as in born.hpp. The
// top is renormalised on shell, and alpha_s has five flavours. docs/one-loop.md has the method.
namespace mcnlo::detail::top_pair {

template <Number T>
[[nodiscard]] LoopPoint<T> loop_point(Momenta<T> p, double mass) {
    const BornPoint<T> x{p, mass};
    const T scaled_s = x.s * (1.0 / (mass * mass));
    const T over_s = 1.0 / x.s;
    // The top's velocity along z in the partonic rest frame.
    const T along = 2.0 * over_s * ((p[0].e + p[1].e) * p[2].z - (p[0].e - p[1].e) * p[2].e);
    return {scaled_s * x.tau1, scaled_s * x.tau2, along * along + 4.0 * pt_squared(p[2]) * over_s};
}

/// With the quark along +z. For an antiquark there, exchange the top and the antitop.
template <Number T>
[[nodiscard]] T quark_one_loop(Momenta<T> p, double mass) {
    return quark_loop_terms(loop_point(p, mass));
}

template <Number T>
[[nodiscard]] T gluon_one_loop(Momenta<T> p, double mass) {
    return gluon_loop_terms(loop_point(p, mass));
}

}  // namespace mcnlo::detail::top_pair
