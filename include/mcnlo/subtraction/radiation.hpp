#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/pack.hpp"

namespace mcnlo {

/// An incoming parton: 0 moves along +z, and 1 along -z.
using Leg = std::size_t;

/// The shares of the beams' momenta that the two legs carry.
template <Number T>
using Fractions = std::array<T, 2>;

/// The emitted parton, in the partons' centre-of-mass frame (hep-ph/0204244, equation A.2).
template <Number T>
struct Radiation {
    T x;  ///< M^2/s. The soft limit is 1.
    T y;  ///< The cosine of its angle to the +z axis. The collinear limits are +-1.

    /// With y measured from the direction of `leg`. It is its own inverse.
    [[nodiscard]] Radiation seen_from(Leg leg) const { return {x, leg == 0 ? y : -y}; }
};

namespace detail {

inline constexpr std::array<Leg, 2> both_legs{0, 1};

/// The shares of the legs' light-cone momenta that are left to the singlet.
template <Number T>
[[nodiscard]] Fractions<T> singlet_shares(const Radiation<T>& r) {
    const T half_energy = 0.5 * (1.0 - r.x);
    return {r.x + half_energy * (1.0 - r.y), r.x + half_energy * (1.0 + r.y)};
}

/// 4 pT^2/s, the paper's P(x, y).
template <Number T>
[[nodiscard]] T scaled_pt_squared(const Radiation<T>& r) {
    return (1.0 - r.x) * (1.0 - r.x) * (1.0 - r.y) * (1.0 + r.y);
}

/// Below this pT (about 1 MeV at the LHC) real emission minus its counterterms is rounding noise,
/// and is taken as zero. The difference is integrable; docs/validation.md gives the effect.
/// Policies refuse parameters that would bring their own scales near it.
inline constexpr double least_scaled_pt_squared = 1e-10;

/// Integrals over x alone take their integrand here for all softer emissions.
inline constexpr double softest_x = 1.0 - 1e-10;

}  // namespace detail
}  // namespace mcnlo
