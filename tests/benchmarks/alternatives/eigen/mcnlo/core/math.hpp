// Eigen's functions, as far as the timed kernels need them.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mcnlo/core/pack.hpp"

namespace mcnlo {

using std::abs;
using std::exp;
using std::log;
using std::max;
using std::min;
using std::sqrt;

namespace detail {

inline constexpr double pi = std::numbers::pi;

template <class T>
constexpr T square(const T& x) {
    return x * x;
}

}  // namespace detail

inline Pack log(const Pack& x) {
    return x.values.log();
}
inline Pack exp(const Pack& x) {
    return x.values.exp();
}
inline Pack sqrt(const Pack& x) {
    return x.values.sqrt();
}
inline Pack abs(const Pack& x) {
    return x.values.abs();
}
inline Pack min(const Pack& a, const Pack& b) {
    return a.values.min(b.values);
}
inline Pack max(const Pack& a, const Pack& b) {
    return a.values.max(b.values);
}

template <Number T>
struct Angle {
    T cos;
    T sin;
};

}  // namespace mcnlo
