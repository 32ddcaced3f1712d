#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"

namespace mcnlo {

/// (E, px, py, pz) in GeV, with the metric (+, -, -, -). The components may be complex too.
template <class T = double>
struct FourVector {
    T e;  ///< The energy.
    T x;  ///< Across the beams.
    T y;  ///< Across the beams.
    T z;  ///< Along the first beam.

    friend FourVector operator-(const FourVector& a) { return {-a.e, -a.x, -a.y, -a.z}; }
    friend FourVector operator+(const FourVector& a, const FourVector& b) {
        return {a.e + b.e, a.x + b.x, a.y + b.y, a.z + b.z};
    }
    friend FourVector operator-(const FourVector& a, const FourVector& b) {
        return {a.e - b.e, a.x - b.x, a.y - b.y, a.z - b.z};
    }
    friend FourVector operator*(const T& factor, const FourVector& a) {
        return {factor * a.e, factor * a.x, factor * a.y, factor * a.z};
    }
    FourVector& operator+=(const FourVector& other) { return *this = *this + other; }
    FourVector& operator-=(const FourVector& other) { return *this = *this - other; }

    /// The Minkowski product, without complex conjugation.
    friend T dot(const FourVector& a, const FourVector& b) {
        return a.e * b.e - a.x * b.x - a.y * b.y - a.z * b.z;
    }
};

/// The momenta of one point, or of a pack of points.
template <Number T>
using Momenta = std::span<const FourVector<T>>;

/// p^2 in GeV^2, which is negative for a spacelike momentum.
template <Number T>
[[nodiscard]] T mass_squared(const FourVector<T>& p) {
    return (p.e - p.z) * (p.e + p.z) - p.x * p.x - p.y * p.y;
}

/// The square of the momentum across the beams, in GeV^2.
template <Number T>
[[nodiscard]] T pt_squared(const FourVector<T>& p) {
    return p.x * p.x + p.y * p.y;
}

/// ln((E + pz)/(E - pz))/2.
template <Number T>
[[nodiscard]] T rapidity(const FourVector<T>& p) {
    return 0.5 * log((p.e + p.z) / (p.e - p.z));
}

/// Takes `p` from the rest frame of `frame`, whose mass is `mass`, by a boost without rotation.
template <Number T>
[[nodiscard]] FourVector<T> boosted_from_rest(const FourVector<T>& p, const FourVector<T>& frame,
                                              const T& mass) {
    const T energy = (frame.e * p.e + frame.x * p.x + frame.y * p.y + frame.z * p.z) / mass;
    const T share = (p.e + energy) / (frame.e + mass);
    return {energy, p.x + share * frame.x, p.y + share * frame.y, p.z + share * frame.z};
}

/// The inverse of boosted_from_rest.
template <Number T>
[[nodiscard]] FourVector<T> boosted_to_rest(const FourVector<T>& p, const FourVector<T>& frame,
                                            const T& mass) {
    return boosted_from_rest(p, {frame.e, -frame.x, -frame.y, -frame.z}, mass);
}

namespace detail {

/// boosted_along_z for several momenta, which share its division.
template <Number T>
class BoostAlongZ {
public:
    explicit BoostAlongZ(const T& factor) : forward_{0.5 * factor}, backward_{0.5 / factor} {}

    [[nodiscard]] FourVector<T> operator()(const FourVector<T>& p) const {
        const T plus = (p.e + p.z) * forward_;
        const T minus = (p.e - p.z) * backward_;
        return {plus + minus, p.x, p.y, plus - minus};
    }

private:
    T forward_;
    T backward_;
};

}  // namespace detail

/// Adds ln(`factor`) to the rapidity.
template <Number T>
[[nodiscard]] FourVector<T> boosted_along_z(const FourVector<T>& p, const T& factor) {
    return detail::BoostAlongZ<T>{factor}(p);
}

/// Adds `angle` to the azimuth.
template <Number T>
[[nodiscard]] FourVector<T> rotated_about_z(const FourVector<T>& p, const Angle<T>& angle) {
    return {p.e, angle.cos * p.x - angle.sin * p.y, angle.sin * p.x + angle.cos * p.y, p.z};
}

namespace detail {

[[nodiscard]] inline FourVector<double> lane_of(const FourVector<Pack>& p, std::size_t lane) {
    return {p.e[lane], p.x[lane], p.y[lane], p.z[lane]};
}

/// The inverse of lane_of.
template <std::invocable<std::size_t> MomentumOfLane>
[[nodiscard]] FourVector<Pack> pack_momenta(const MomentumOfLane& p) {
    return {pack_of([&](std::size_t lane) { return p(lane).e; }),
            pack_of([&](std::size_t lane) { return p(lane).x; }),
            pack_of([&](std::size_t lane) { return p(lane).y; }),
            pack_of([&](std::size_t lane) { return p(lane).z; })};
}

}  // namespace detail
}  // namespace mcnlo
