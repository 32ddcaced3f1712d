#pragma once

#include <array>
#include <limits>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/process/detail/one_loop/exchange_terms.hpp"
#include "mcnlo/process/detail/one_loop/integrals.hpp"
#include "mcnlo/process/detail/one_loop/rescue.hpp"

namespace mcnlo::detail::one_loop {

[[nodiscard]] [[gnu::noinline, gnu::cold]] inline std::array<double, 18> wide_form_factors(
    double a, double b, double tau) {
    return rounded(exchange_terms(wide_point<false>(a, b, tau)));
}

[[nodiscard]] [[gnu::noinline, gnu::cold]] inline std::array<double, 18> extended_form_factors(
    double a, double b, double tau) {
    return rounded(exchange_terms(point_of<false, Extended>(pair_of<false, Extended>(a, b), tau)));
}

/// How much smaller its rounding errors are than a double's.
inline constexpr double extended_gain = std::numeric_limits<Extended>::digits >= 64 ? 0x1p11 : 1.0;

/// A lower estimate of the square of a tree amplitude for normalised polarisations, whatever the
/// couplings: the peak of quark exchange, and what is left along the beam.
template <Number T>
[[nodiscard]] T least_tree_squared(const Point<T>& p) {
    return p.w * square(p.over_tau) + min(p.a * square(p.over_y), p.b * square(p.over_x));
}

/// Whether doubles, or numbers `gain` times as precise, give the amplitudes to about 1e-7 of the
/// tree. The terms exceed their sum by squared logarithms times powers of the inverse Gram
/// determinants, 1/w and 1/lambda.
template <Number T>
[[nodiscard]] auto is_stable(const Point<T>& p, double gain = 1.0) {
    const T limit = 5e8 * gain / (10.0 + p.log_a * p.log_b + square(p.log_tau));
    const T steepness = p.tau * p.over_w;
    return p.w > 0.0 && steepness * p.over_lambda < limit &&
           steepness * square(steepness) * p.tau < square(limit) * least_tree_squared(p) &&
           p.over_lambda * square(square(p.over_lambda)) < square(limit);
}

/// exchange_terms, accurate everywhere.
template <Number T>
[[nodiscard]] std::array<T, 18> form_factors(const Pair<T>& pair, const T& tau) {
    const Point<T> p = point_of<false>(pair, tau);
    auto terms = exchange_terms(p);
    if (const auto unstable = !is_stable(p); any(unstable)) [[unlikely]] {
        const auto is_mild = is_stable(p, extended_gain);
        rescue(terms, unstable && is_mild, extended_form_factors, p.a, p.b, tau);
        rescue(terms, !is_mild, wide_form_factors, p.a, p.b, tau);
    }
    return terms;
}

}  // namespace mcnlo::detail::one_loop
