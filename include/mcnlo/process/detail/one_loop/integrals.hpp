#pragma once

#include "mcnlo/core/math.hpp"
#include "mcnlo/process/detail/one_loop/dilogarithm.hpp"
#include "mcnlo/process/detail/one_loop/wide.hpp"

// The notation is that of docs/one-loop.md, in units of s: a and b are the bosons' virtualities,
// and tau = -t. `equal` says that a = b, which saves half of the logarithms.
namespace mcnlo::detail::one_loop {

/// What the two orderings of the bosons share.
template <Real T>
struct Pair {
    T a;
    T b;
    T log_a;
    T log_b;
    T over_lambda;  ///< 1/lambda(1, a, b).
    T triangle;     ///< The scalar triangle with three massive legs, times s.
};

/// All that the generated formulas read.
template <Real T>
struct Point : Pair<T> {
    T tau;
    T x;  ///< b + tau.
    T y;  ///< a + tau.
    T w;  ///< pT^2.
    T over_tau;
    T over_x;
    T over_y;
    T over_w;
    T log_tau;
    T box;        ///< The real part of G, which is the box in six dimensions times about w.
    T box_phase;  ///< Its imaginary part over pi.
};

template <Real T>
[[nodiscard]] inline T kallen(const T& a, const T& b) {
    return square(1.0 - a - b) - 4.0 * a * b;
}

template <bool equal, Real T>
[[nodiscard]] inline Pair<T> pair_of(const T& a, const T& b) {
    const T log_a = log(a);
    const T log_b = equal ? log_a : log(b);
    const T root = sqrt(kallen(a, b));
    const T over_root = 1.0 / root;
    // Usyukina and Davydychev's form. All three legs are timelike and lambda is positive, so it is
    // real. (1 + rho a)(1 + rho b) is rho.
    const T rho = 2.0 / (1.0 - a - b + root);
    const T shift_a = log(1.0 + rho * a);
    const T shift_b = equal ? shift_a : log(1.0 + rho * b);
    const T log_rho_a = shift_a + shift_b + log_a;
    const T log_rho_b = shift_a + shift_b + log_b;
    const T dilog_a = dilogarithm_of_minus(log_rho_a, shift_a);
    const T dilog_b = equal ? dilog_a : dilogarithm_of_minus(log_rho_b, shift_b);
    const T triangle = 2.0 * (dilog_a + dilog_b + zeta2<T>()) + log_rho_a * log_rho_b +
                       (log_b - log_a) * (shift_b - shift_a);
    return {a, b, log_a, log_b, over_root * over_root, triangle * over_root};
}

template <Real T>
[[nodiscard]] inline Pair<T> swapped(const Pair<T>& pair) {
    return {pair.b, pair.a, pair.log_b, pair.log_a, pair.over_lambda, pair.triangle};
}

template <bool equal, Real T>
[[nodiscard]] inline Point<T> point_of(const Pair<T>& pair, const T& tau) {
    const T x = pair.b + tau;
    const T y = pair.a + tau;
    const T w = tau - x * y;
    // One division serves four.
    const T over_all = 1.0 / (tau * w * (x * y));
    const T over_xy = over_all * (tau * w);
    const T over_tau = over_all * (x * y) * w;
    const T over_w = over_all * (x * y) * tau;

    const T log_tau = log(tau);
    const T shift_a = log(y * over_tau);
    const T shift_b = equal ? shift_a : log(x * over_tau);
    // Re Li2(1 - k^2/t) is pi^2/6 minus this.
    const auto leg = [&log_tau](const T& log_mass, const T& shift) {
        return dilogarithm_of_minus(log_mass - log_tau, shift) + (log_mass - log_tau) * shift;
    };
    const T leg_a = leg(pair.log_a, shift_a);
    const T leg_b = equal ? leg_a : leg(pair.log_b, shift_b);
    const T box = pair.log_a * pair.log_b - log_tau * log_tau + 2.0 * (zeta2<T>() + leg_a + leg_b) -
                  (1.0 - pair.a - pair.b - 2.0 * pair.a * pair.b * over_tau) * pair.triangle;
    const T box_phase = -2.0 * (log_tau + shift_a + shift_b);
    return {pair,        tau,         x,      y,       w,   over_tau,
            over_xy * y, over_xy * x, over_w, log_tau, box, box_phase};
}

/// The same point with wide numbers. The formulas are 0/0 at threshold and at pT = 0, and rounding
/// may even put a point below threshold, so it is moved by far less than the rounding of a double.
template <bool equal>
[[nodiscard]] Point<Wide> wide_point(double a, double b, double tau) {
    constexpr double nudge = 0x1p-70;
    const Wide threshold = square(sqrt(Wide{a}) + sqrt(Wide{b}));
    const Wide scale = (Wide{1.0} - nudge) / select(threshold > 1.0, threshold, 1.0);
    return point_of<equal>(pair_of<equal>(scale * a, scale * b), (Wide{1.0} + pi * nudge) * tau);
}

}  // namespace mcnlo::detail::one_loop
