#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/process/detail/one_loop/integrals.hpp"
#include "mcnlo/process/detail/one_loop/on_shell_terms.hpp"
#include "mcnlo/process/detail/one_loop/rescue.hpp"
#include "mcnlo/process/detail/one_loop/threshold_terms.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// Twice the real part of a tree's conjugate times the one-loop remainder of quark exchange, for
/// one quark chirality and summed over the bosons' polarisations (docs/one-loop.md).
template <Number T>
struct RemainderSums {
    T exchange;
    T s_channel;  ///< That tree is normalised to cancel the growth of the exchange with energy.
};

namespace one_loop {

[[nodiscard]] [[gnu::noinline, gnu::cold]] inline std::array<double, 2> wide_on_shell_terms(
    double a, double tau) {
    return rounded(on_shell_terms(wide_point<true>(a, a, tau)));
}

template <Number T>
[[nodiscard]] inline RemainderSums<T> on_shell_sums(const Pair<T>& pair, const T& tau) {
    const Point<T> p = point_of<true>(pair, tau);
    auto terms = on_shell_terms(p);
    // The terms cancel at threshold, which samplers visit often enough to deserve a series.
    const T lambda = 1.0 - 4.0 * p.a;
    const auto is_slow = lambda < 1.2e-3;
    if (any(is_slow)) [[unlikely]] {
        const auto series = threshold_terms<T>(lambda, p.y - 0.5);
        terms = {select(is_slow, series[0], terms[0]), select(is_slow, series[1], terms[1])};
    }
    // They also cancel backwards at high energy, where the tree is small. And pT = 0 would spoil
    // the shared division.
    const auto unstable = !is_slow && (p.w + p.a < 1e-5 * tau || p.w == 0.0);
    rescue(terms, unstable, wide_on_shell_terms, p.a, tau);
    return {qcd::c_f * terms[0], qcd::c_f * terms[1]};
}

}  // namespace one_loop

/// For two bosons of the given mass: first with an exchanged quark of virtuality t, then of u.
template <Number T>
[[nodiscard]] std::array<RemainderSums<T>, 2> on_shell_remainders(const T& s, const T& t,
                                                                  const T& u, double mass_squared) {
    const T over_s = 1.0 / s;
    const T a = mass_squared * over_s;
    const auto pair = one_loop::pair_of<true>(a, a);
    return {one_loop::on_shell_sums(pair, -t * over_s), one_loop::on_shell_sums(pair, -u * over_s)};
}

}  // namespace mcnlo::detail
