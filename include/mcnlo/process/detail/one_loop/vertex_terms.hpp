#pragma once

// docs/derivations/single_top.py wrote this file.

#include <array>

#include "mcnlo/core/math.hpp"

// Finite parts of the one-loop vertices of quarks, over C_F alpha_s/(4 pi).
namespace mcnlo::detail::one_loop {

/// `log_mu` is ln(-mu^2/q^2), and `log_squared` its square. Both are real parts.
template <Number T>
[[nodiscard]] T massless_vertex_term(const T& log_mu, const T& log_squared) {
    return -3.0 * log_mu - log_squared - 8.0;
}

/// The coefficients of gamma^mu and t^mu/m. With r = q^2/m^2, the arguments are the real parts of
/// ln(mu^2/m^2), ln(1 - r), its square, ln(1 - r)/r and Li2(r).
template <Number T>
[[nodiscard]] std::array<T, 2> heavy_light_vertex_terms(const T& log_mu, const T& log_rest,
                                                        const T& log_squared, const T& ratio,
                                                        const T& dilogarithm) {
    constexpr double zeta2 = pi * pi / 6.0;
    return {-2.0 * dilogarithm - 0.5 * log_mu * log_mu + 2.0 * log_mu * log_rest - 2.5 * log_mu +
                3.0 * log_rest - 2.0 * log_squared - ratio - zeta2 - 6.0,
            2.0 * ratio};
}

}  // namespace mcnlo::detail::one_loop
