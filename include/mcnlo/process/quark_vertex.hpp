#pragma once

#include "mcnlo/core/math.hpp"
#include "mcnlo/process/detail/one_loop/dilogarithm.hpp"
#include "mcnlo/process/detail/one_loop/vertex_terms.hpp"
#include "mcnlo/qcd/colour.hpp"

// One-loop QCD corrections where a colourless vector boson meets a quark line. They depend on the
// boson only through its virtuality q^2, which may have either sign. Each is a finite part V of the
// Binoth Les Houches accord at the scale mu. docs/derivations/single_top.py derives them.
namespace mcnlo {

/// V over the Born term, for a line of massless quarks.
template <Number T>
[[nodiscard]] T massless_vertex(const T& q2, const T& mu2) {
    const T logarithm = log(mu2 / abs(q2));
    const T continued = select(q2 > 0.0, T{detail::square(detail::pi)}, T{0.0});
    return qcd::c_f *
           detail::one_loop::massless_vertex_term(logarithm, logarithm * logarithm - continued);
}

/// For a left-handed current from a massless quark to one of mass m and momentum t,
/// V = `vector` |M0|^2 + `scalar` Re(M0* M1). M1 is the Born amplitude M0 with t^mu/m in place of
/// gamma^mu. A term along q^mu is left out, as it vanishes against a massless current.
template <Number T>
struct HeavyLightVertex {
    T vector;  ///< The factor of the Born term.
    T scalar;  ///< The factor of the term that flips the heavy quark's chirality.
};

/// The heavy quark is on shell, and `mass` is its pole mass. q^2 is negative, or above mass^2.
template <Number T>
[[nodiscard]] HeavyLightVertex<T> heavy_light_vertex(const T& q2, double mass, const T& mu2) {
    constexpr double zeta2 = detail::pi * detail::pi / 6.0;
    const T r = q2 * (1.0 / (mass * mass));
    const T rest = 1.0 - r;
    const T log_r = log(abs(r));
    const T log_rest = log(abs(rest));
    const T log_mu = log(mu2 * (1.0 / (mass * mass)));
    // Dividing by 1 - rest, and not by r, cancels the rounding of `rest` in the forward direction.
    const T ratio = select(rest == 1.0, T{-1.0}, log_rest / (1.0 - rest));

    // Above the threshold these are the real parts, and Li2(r) comes from Li2(1 - r).
    const auto timelike = r > 0.0;
    const T series = detail::one_loop::dilogarithm_of_minus(select(timelike, log_rest, log_r),
                                                            select(timelike, log_r, log_rest));
    const T dilogarithm = select(timelike, zeta2 - log_r * log_rest - series, series);
    const T log_squared = log_rest * log_rest - select(timelike, T{6.0 * zeta2}, T{0.0});

    const auto [vector, scalar] = detail::one_loop::heavy_light_vertex_terms(
        log_mu, log_rest, log_squared, ratio, dilogarithm);
    return {qcd::c_f * vector, qcd::c_f * scalar};
}

}  // namespace mcnlo
