#pragma once

// GCC 12 takes the deliberately undefined registers of its own AVX-512 header for bugs (PR 105593).
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <Eigen/Core>
#pragma GCC diagnostic pop
#else
#include <Eigen/Core>
#endif

#include <cmath>
#include <numbers>

#include "mcnlo/core/pack.hpp"

namespace mcnlo {

// Kernels call these unqualified, for either number type.
using std::abs;
using std::exp;
using std::log;
using std::sqrt;

namespace detail {

inline constexpr double pi = std::numbers::pi;

using EigenPack = Eigen::Array<double, lanes, 1>;

template <class Function>
[[nodiscard]] Pack through_eigen(Pack x, const Function& function) {
    EigenPack array;
    x.store(array.data());
    array = function(array);
    return Pack::load(array.data());
}

template <class T>
[[nodiscard]] constexpr T square(const T& x) {
    return x * x;
}

}  // namespace detail

[[nodiscard]] inline Pack log(Pack x) {
    return detail::through_eigen(x, [](const detail::EigenPack& a) { return a.log(); });
}
[[nodiscard]] inline Pack exp(Pack x) {
    return detail::through_eigen(x, [](const detail::EigenPack& a) { return a.exp(); });
}
[[nodiscard]] inline Pack sqrt(Pack x) {
#if defined(__AVX512F__)
    // Eigen's iterates on an estimate here, and misses the last bit.
    return Pack{_mm512_maskz_sqrt_pd(0xff, x.values)};
#else
    return detail::through_eigen(x, [](const detail::EigenPack& a) { return a.sqrt(); });
#endif
}
[[nodiscard]] inline Pack abs(Pack x) {
    return select(x < 0.0, -x, x);
}

/// A NaN in the first argument is passed on.
[[nodiscard]] inline Pack min(Pack a, Pack b) {
    return select(b < a, b, a);
}
[[nodiscard]] inline Pack max(Pack a, Pack b) {
    return select(b > a, b, a);
}
[[nodiscard]] inline double min(double a, double b) {
    return b < a ? b : a;
}
[[nodiscard]] inline double max(double a, double b) {
    return b > a ? b : a;
}

/// An angle, as its cosine and sine.
template <Number T>
struct Angle {
    T cos;
    T sin;
};

/// The angle 2 pi `turns`, for turns in [0, 1]. Eigen 3.4 has no vector sine of doubles.
template <Number T>
[[nodiscard]] Angle<T> angle_of_turns(const T& turns) {
    // Taylor series of a quarter of (angle - pi), which is within pi/4, and two doublings.
    const T quarter = (turns - 0.5) * (detail::pi / 2.0);
    const T q2 = quarter * quarter;
    T cosine = 1.0;
    T sine = 1.0;
#pragma GCC unroll 8
    for (int n = 16; n > 0; n -= 2) {
        cosine = 1.0 - cosine * q2 * (1.0 / (n * (n - 1)));
        sine = 1.0 - sine * q2 * (1.0 / (n * (n + 1)));
    }
    sine *= quarter;
    const T half_cosine = (cosine - sine) * (cosine + sine);
    const T half_sine = 2.0 * sine * cosine;
    return {(half_sine - half_cosine) * (half_sine + half_cosine), -2.0 * half_sine * half_cosine};
}

}  // namespace mcnlo
