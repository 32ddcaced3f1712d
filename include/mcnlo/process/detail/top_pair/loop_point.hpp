#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/math.hpp"
#include "mcnlo/process/detail/one_loop/dilogarithm.hpp"

namespace mcnlo::detail::top_pair {

/// The series in b = beta^2 of LoopPoint::triangle_rest: the factor of ln(s/m^2), and the rest.
/// The triangle is the mean of 2 ln(4/(1 - v^2))/(1 - v^2) over v from 0 to beta.
inline constexpr auto triangle_series = [] {
    std::array<std::array<double, 2>, 9> series{};
    for (int n = 2; n < 2 + static_cast<int>(series.size()); ++n) {
        double sum = 0.0;
        for (int j = 0; j < n; ++j) {
            sum += (2.0 / (2 * n + 1) - 2.0 / (2 * j + 1)) / (n - j);
        }
        series[static_cast<std::size_t>(n - 2)] = {2.0 / (2 * n + 1), sum};
    }
    return series;
}();

/// The invariants and functions of the one-loop terms; docs/one-loop.md defines them.
template <one_loop::Real T>
struct LoopPoint {
    T t;  ///< 1 - t/m^2.
    T u;  ///< 1 - u/m^2.
    T over_s, over_t, over_u;
    T zeta2 = one_loop::zeta2<T>();
    T log_s, log_t, log_u, log_x;
    T log_t_rest, log_u_rest, dilog_t, dilog_u;
    T triangle_rest, top_triangle, coulomb_triangle, coulomb_box;

    /// The velocity is an argument since 1 - 4/(t + u) has lost its digits at threshold.
    LoopPoint(const T& scaled_t, const T& scaled_u, const T& beta_squared)
        : t{scaled_t}, u{scaled_u} {
        const T inverse = 1.0 / ((t + u) * t * u);
        over_s = inverse * t * u;
        over_t = inverse * (t + u) * u;
        over_u = inverse * (t + u) * t;
        log_s = log(t + u);
        log_t = log(t);
        log_u = log(u);
        log_t_rest = logarithm_rest(log_t, (t - 1.0) * over_t);
        log_u_rest = logarithm_rest(log_u, (u - 1.0) * over_u);
        dilog_t = one_loop::dilogarithm_of_minus<T>(log(above_zero(t - 1.0)), log_t);
        dilog_u = one_loop::dilogarithm_of_minus<T>(log(above_zero(u - 1.0)), log_u);
        set_s_channel(above_zero(beta_squared));
    }

private:
    /// Below what doubles resolve, so that the Coulomb term is finite even at threshold.
    [[nodiscard]] static T above_zero(const T& x) { return select(x > 1e-32, x, T{1e-32}); }

    /// (-ln(1 - z) - z)/z^2.
    [[nodiscard]] static T logarithm_rest(const T& logarithm, const T& z) {
        T series = 0.0;
        for (int n = 9; n > 1; --n) {
            series = series * z + 1.0 / n;
        }
        return select(z > 0.01, (logarithm - z) / above_zero(z * z), series);
    }

    void set_s_channel(const T& b) {
        const T beta = sqrt(b);
        const T over_beta = 1.0 / beta;
        // With x = (1 - beta)/(1 + beta): the logarithms of 1 + x, 1 - x and x.
        const T plus = -log(0.5 + 0.5 * beta);
        const T log_beta = log(beta);
        const T minus = plus + log_beta;
        const T l = 2.0 * plus - log_s;
        const auto is_small = beta > 1.0 / 3.0;
        const T series = one_loop::dilogarithm_series(select(is_small, minus, l));
        const T dilog = select(is_small, series, zeta2 - l * minus - series);
        const T dilog_of_minus = one_loop::dilogarithm_series(plus);

        log_x = l * over_beta;
        top_triangle = 0.5 * l * l - 3.0 * zeta2;
        coulomb_triangle = over_beta * (l * (0.5 * l - 2.0 * minus) - 2.0 * dilog - 4.0 * zeta2);
        coulomb_box = over_beta * (2.0 * (dilog_of_minus - dilog - l * log_beta) - 3.0 * zeta2);

        const T triangle = over_beta * (0.5 * l * l + 2.0 * dilog_of_minus + zeta2);
        const T leading = 2.0 * log_s + b * (2.0 * log_s - 4.0) * (1.0 / 3.0);
        T slow = 0.0;
        for (std::size_t n = triangle_series.size(); n-- > 0;) {
            slow = slow * b + (triangle_series[n][0] * log_s + triangle_series[n][1]);
        }
        triangle_rest = select(b > 0.03, (triangle - leading) * square(square(over_beta)), slow);
    }
};

}  // namespace mcnlo::detail::top_pair
