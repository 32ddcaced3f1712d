#pragma once

#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include "mcnlo/core/pack.hpp"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __FINITE_MATH_ONLY__
#error \
    "mcnlo needs IEEE arithmetic: compile without -Ofast, -ffast-math and the options that it sets"
#endif

namespace mcnlo {

// Kernels call these unqualified, for either number type.
using std::abs;
using std::exp;
using std::log;
using std::sqrt;

namespace detail {

inline constexpr double pi = std::numbers::pi;

// ln 2 in two parts. Multiples of the first are exact.
inline constexpr double ln2_high = 0x1.62e42feep-1;
inline constexpr double ln2_low = 0x1.a39ef35793c76p-33;
// Adding this rounds a double to an integer, and leaves that integer in the low bits.
inline constexpr double integer_shift = 0x1.8p52;

using PackBits = unsigned long long __attribute__((vector_size(sizeof(Register))));

[[nodiscard]] inline PackBits bits_of(Pack x) {
    return std::bit_cast<PackBits>(x.values);
}
[[nodiscard]] inline Pack from_bits(PackBits bits) {
    return Pack{std::bit_cast<Register>(bits)};
}

template <class T>
[[nodiscard]] constexpr T square(const T& x) {
    return x * x;
}

/// For positive normal numbers.
[[nodiscard, gnu::always_inline]] inline Pack regular_log(Pack x) {
    // x = 2^n m with m within a factor sqrt(2) of 1, and ln m = 2 artanh(s).
    const PackBits biased = (bits_of(x) + bits_of(1.0) - bits_of(std::numbers::sqrt2 / 2.0)) >> 52U;
    const Pack n = from_bits(biased + bits_of(integer_shift)) - (integer_shift + 1023.0);
    const Pack f = from_bits(bits_of(x) - (biased << 52U) + bits_of(1.0)) - 1.0;
    const Pack s = f / (2.0 + f);
    const Pack s2 = s * s;
    const Pack s4 = s2 * s2;
    Pack even = 2.0 / 19.0;
    Pack odd = 2.0 / 21.0;
#pragma GCC unroll 4
    for (int power = 15; power > 0; power -= 4) {
        even = even * s4 + 2.0 / power;
        odd = odd * s4 + 2.0 / (power + 2);
    }
    return n * ln2_high + (f - (s * (f - s2 * (even + s2 * odd)) - n * ln2_low));
}

/// For |x| < 700.
[[nodiscard, gnu::always_inline]] inline Pack regular_exp(Pack x) {
    // x = n ln 2 + r, and the Taylor series of cosh r + sinh r.
    const Pack shifted = x * std::numbers::log2e + integer_shift;
    const Pack n = shifted - integer_shift;
    const Pack r = (x - n * ln2_high) - n * ln2_low;
    const Pack r2 = r * r;
    double coefficient = 1.0 / 6227020800.0;  // 1/13!
    Pack even = 0.0;
    Pack odd = 0.0;
#pragma GCC unroll 6
    for (int power = 13; power > 1; power -= 2) {
        odd = odd * r2 + coefficient;
        even = even * r2 + coefficient * power;
        coefficient *= power * (power - 1);
    }
    return from_bits(bits_of(1.0 + (r + r2 * (even + r * odd))) + (bits_of(shifted) << 52U));
}

/// Only the irregular lanes change, so that no result depends on its neighbours.
[[nodiscard, gnu::noinline]] inline Pack with_irregular_lanes(Pack result, Mask regular, Pack x,
                                                              double (*function)(double)) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        if (!regular[lane]) {
            result.set(lane, function(x[lane]));
        }
    }
    return result;
}

}  // namespace detail

// docs/architecture.md says why these are not Eigen's. Arguments outside the range of the series
// go to the standard library, so special values behave as they do there.

/// The natural logarithm of each lane.
[[nodiscard]] inline Pack log(Pack x) {
    using Limits = std::numeric_limits<double>;
    const Pack result = detail::regular_log(x);
    if (const Mask regular = x >= Limits::min() && x <= Limits::max(); !all(regular)) [[unlikely]] {
        return detail::with_irregular_lanes(result, regular, x,
                                            [](double one) { return std::log(one); });
    }
    return result;
}

/// The exponential of each lane.
[[nodiscard]] inline Pack exp(Pack x) {
    const Pack result = detail::regular_exp(x);
    if (const Mask regular = x > -700.0 && x < 700.0; !all(regular)) [[unlikely]] {
        return detail::with_irregular_lanes(result, regular, x,
                                            [](double one) { return std::exp(one); });
    }
    return result;
}

/// The square root of each lane.
[[nodiscard]] inline Pack sqrt(Pack x) {
    // Vector types have no square root, so each compiler's own is used.
#if __has_builtin(__builtin_elementwise_sqrt)
    return Pack{__builtin_elementwise_sqrt(x.values)};
#elif defined(__AVX512F__) && !defined(__clang__)
    constexpr int current_rounding = 4;
    return Pack{__builtin_ia32_sqrtpd512_mask(x.values, x.values, -1, current_rounding)};
#elif defined(__AVX__) && !defined(__AVX512F__)
    return Pack{__builtin_ia32_sqrtpd256(x.values)};
#elif defined(__SSE2__) && !defined(__AVX__)
    return Pack{__builtin_ia32_sqrtpd(x.values)};
#else
    return lane_by_lane([](double one) { return std::sqrt(one); }, x);
#endif
}

/// The absolute value of each lane.
[[nodiscard]] inline Pack abs(Pack x) {
    return select(x < 0.0, -x, x);
}

/// A NaN in the first argument is passed on.
[[nodiscard]] inline Pack min(Pack a, Pack b) {
    return select(b < a, b, a);
}
/// The greater of the two. A NaN in the first argument is passed on.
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
    T cos;  ///< The cosine.
    T sin;  ///< The sine.
};

/// The angle 2 pi `turns`, for turns in [0, 1].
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
