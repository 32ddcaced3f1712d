#pragma once

#include <array>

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

template <Number T>
[[nodiscard]] auto is_stable(const Point<T>& p) {
    return p.w > 1e-4 * p.tau && p.over_lambda < 1e3;
}

/// exchange_terms, accurate everywhere.
template <Number T>
[[nodiscard]] [[gnu::noinline]] std::array<T, 18> form_factors(const Pair<T>& pair, const T& tau) {
    const Point<T> p = point_of<false>(pair, tau);
    auto terms = exchange_terms(p);
    rescue(terms, !is_stable(p), wide_form_factors, p.a, p.b, tau);
    return terms;
}

}  // namespace mcnlo::detail::one_loop
