#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/process/detail/one_loop/dilogarithm.hpp"

// What the loops of processes with a jet share; docs/one-loop.md has the notation.
namespace mcnlo::detail::one_loop {

/// The places of s, t and u in the arrays of a JetPoint.
inline constexpr std::size_t at_s = 0;
inline constexpr std::size_t at_t = 1;
inline constexpr std::size_t at_u = 2;

/// The invariants x in units of s = mu^2, and the real parts of their functions. A phase is an
/// imaginary part. m is the mass of what recoils against the jet.
template <Real T>
struct JetPoint {
    std::array<T, 3> invariant;
    std::array<T, 3> log;          ///< ln(x/m^2), or ln(-x/s) without a mass.
    std::array<T, 3> log_squared;  ///< ln^2(-x/s).
    std::array<T, 3> box;          ///< The finite part of the box in the other two invariants.

    // These need a mass.
    std::array<T, 3> log_phase{};
    std::array<T, 3> box_phase{};
    std::array<T, 3> over_rest{};  ///< 1/(m^2 - x).
    T over_mass{};                 ///< 1/m^2.
    T log_mass{};                  ///< ln(m^2/s).
};

/// -t and -u in GeV^2, with t = (p[0] - jet)^2. They keep their digits along the beams.
template <Real T>
[[nodiscard]] std::array<T, 2> momentum_transfers(std::span<const FourVector<T>> p,
                                                  const FourVector<T>& jet) {
    const auto is_forward = jet.z > 0.0;
    const T large = jet.e + select(is_forward, jet.z, -jet.z);
    const T small = (jet.x * jet.x + jet.y * jet.y) / large;
    return {2.0 * p[0].e * select(is_forward, small, large),
            2.0 * p[1].e * select(is_forward, large, small)};
}

/// For two jets, from -t and -u.
template <Real T>
[[nodiscard]] JetPoint<T> massless_point(const std::array<T, 2>& transfers) {
    const T over_s = 1.0 / (transfers[0] + transfers[1]);
    const T t = transfers[0] * over_s;
    const T u = transfers[1] * over_s;
    const T log_t = log(t);
    const T log_u = log(u);
    const T pi_squared = 6.0 * zeta2<T>();
    return {.invariant = {1.0, -t, -u},
            .log = {0.0, log_t, log_u},
            .log_squared = {-pi_squared, square(log_t), square(log_u)},
            .box = {-0.5 * (square(log_t - log_u) + pi_squared), -0.5 * square(log_u),
                    -0.5 * square(log_t)}};
}

/// For a boson and a jet, from -t, -u and m^2. The box is Ls_-1 of Bern, Dixon and Kosower
/// (hep-ph/9708239): Li2(1 - x/m^2) + Li2(1 - y/m^2) + ln(x/m^2) ln(y/m^2) - pi^2/6.
template <Real T>
[[nodiscard]] JetPoint<T> massive_point(const std::array<T, 2>& transfers, const T& mass_squared) {
    const T over_mass = 1.0 / mass_squared;
    const T t = transfers[0] * over_mass;
    const T u = transfers[1] * over_mass;
    const T s = 1.0 + t + u;
    const T over_s = 1.0 / s;

    const T log_s = log(s);
    const T log_t = log(t);
    const T log_u = log(u);
    const T shift_t = log(1.0 + t);
    const T shift_u = log(1.0 + u);
    const T zeta = zeta2<T>();
    const T dilog_s = dilogarithm_of_minus<T>(log(t + u), log_s);
    const T dilog_t = zeta - log_t * shift_t - dilogarithm_of_minus(log_t, shift_t);
    const T dilog_u = zeta - log_u * shift_u - dilogarithm_of_minus(log_u, shift_u);

    const T over_all = s / ((t + u) * (1.0 + t) * (1.0 + u));
    return {
        .invariant = {1.0, -t * over_s, -u * over_s},
        .log = {log_s, log_t, log_u},
        .log_squared = {-6.0 * zeta, square(log_t - log_s), square(log_u - log_s)},
        .box = {dilog_t + dilog_u + log_t * log_u - 7.0 * zeta,
                dilog_s + dilog_u + log_s * log_u - zeta, dilog_s + dilog_t + log_s * log_t - zeta},
        .log_phase = {0.0, pi, pi},
        .box_phase = {pi * (log_t - shift_t + log_u - shift_u), pi * (log_s - shift_u),
                      pi * (log_s - shift_t)},
        .over_rest = {-over_all * (1.0 + t) * (1.0 + u), over_all * (t + u) * (1.0 + u),
                      over_all * (t + u) * (1.0 + t)},
        .over_mass = s,
        .log_mass = -log_s};
}

template <Real T>
[[nodiscard]] T quotient(const std::array<T, 2>& fraction) {
    return fraction[0] / fraction[1];
}

}  // namespace mcnlo::detail::one_loop
