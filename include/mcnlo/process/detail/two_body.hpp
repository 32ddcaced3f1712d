#pragma once

#include <array>

#include "mcnlo/core/four_vector.hpp"

namespace mcnlo::detail {

/// A variable, and its measure over that of the coordinate that gave it.
template <class Value, Number T>
struct MappedVariable {
    Value value;
    T jacobian;
};

/// A polar angle. The measure is d(cos)/2.
template <Number T>
[[nodiscard]] MappedVariable<Angle<T>, T> isotropic_angle(const T& r) {
    return {{2.0 * r - 1.0, 2.0 * sqrt(r * (1.0 - r))}, 1.0};
}

/// A polar angle with the density 1/(1 + sharpness^2 sin^2) of a propagator at each pole.
/// For quark exchange `r` is linear in ln(u/t), so the peaks stay flat as they sharpen.
template <Number T>
[[nodiscard]] MappedVariable<Angle<T>, T> peaked_angle(const T& sharpness, const T& r) {
    // Below the floor the density is all but flat, and the formulas would tend to 0/0.
    const T sinh_range = max(sharpness, T{0.25});
    const T cosh_range = sqrt(1.0 + sinh_range * sinh_range);
    const T range = log(sinh_range + cosh_range);
    const T ratio = exp((2.0 * r - 1.0) * range);
    const T sech = 2.0 * ratio / (1.0 + ratio * ratio);
    const T inverse = 1.0 / sinh_range;
    const T height = cosh_range * sech;
    return {{(height * ratio - cosh_range) * inverse,
             sqrt(max((height - 1.0) * (height + 1.0), T{0.0})) * inverse},
            range * height * sech * inverse};
}

/// A mass between `threshold` and `max_mass`, flat in the velocity that equal masses would have.
/// The measure is dM^2.
template <Number T>
[[nodiscard]] MappedVariable<T, T> mass_above(const T& threshold, double max_mass, const T& r) {
    const T max_velocity = sqrt(max(1.0 - square(threshold * (1.0 / max_mass)), T{0.0}));
    const T velocity = max_velocity * r;
    // The floor matters at r = 1 alone, if the threshold is negligible beside the limit.
    const T gamma2 = 1.0 / max((1.0 - velocity) * (1.0 + velocity), T{1e-16});
    return {threshold * sqrt(gamma2), 2.0 * max_velocity * velocity * square(threshold * gamma2)};
}

/// A particle that flies in the xz plane.
template <Number T>
struct PlanarFlight {
    T mass;
    T energy;
    T momentum;
    Angle<T> direction;

    [[nodiscard]] FourVector<T> four_vector() const {
        return {energy, momentum * direction.sin, 0.0, momentum * direction.cos};
    }

    /// Two massless products. The angles are those of the first one in the helicity frame.
    [[nodiscard]] std::array<FourVector<T>, 2> decay(const Angle<T>& polar,
                                                     const Angle<T>& azimuth) const {
        const T across = 0.5 * mass * polar.sin;
        const T in_plane = across * azimuth.cos;
        const auto product = [&](double sign) {
            // Light-cone components along the flight: neither is a difference of large numbers.
            const T near_side = 1.0 + abs(polar.cos);
            const T far_side = polar.sin * polar.sin / near_side;
            const auto ahead = sign * polar.cos > 0.0;
            const T plus = 0.25 * (energy + momentum) * select(ahead, near_side, far_side);
            const T minus =
                0.25 * mass * mass / (energy + momentum) * select(ahead, far_side, near_side);
            const T along = plus - minus;
            return FourVector<T>{plus + minus,
                                 along * direction.sin + sign * in_plane * direction.cos,
                                 sign * across * azimuth.sin,
                                 along * direction.cos - sign * in_plane * direction.sin};
        };
        return {product(1.0), product(-1.0)};
    }
};

/// The momentum of each of two particles in their rest frame.
template <Number T>
[[nodiscard]] T breakup_momentum(const T& mass, const T& first, const T& second) {
    const T sum = first + second;
    const T kallen = (mass - sum) * (mass + sum) * (mass * mass - square(first - second));
    return sqrt(max(kallen, T{0.0})) / (2.0 * mass);
}

/// dPhi_2 of two massless particles, over all angles.
inline constexpr double massless_pair_volume = 1.0 / (8.0 * pi);

}  // namespace mcnlo::detail
