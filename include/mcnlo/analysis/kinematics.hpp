#pragma once

#include <cmath>
#include <limits>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/math.hpp"

// The usual observables, beside rapidity() of core/four_vector.hpp.
namespace mcnlo {

/// The momentum across the beams, in GeV.
[[nodiscard]] inline double pt(const FourVector<double>& p) {
    return std::sqrt(pt_squared(p));
}

/// The invariant mass in GeV, or 0 for a spacelike momentum.
[[nodiscard]] inline double mass(const FourVector<double>& p) {
    return std::sqrt(max(mass_squared(p), 0.0));
}

/// Infinite along the beams.
[[nodiscard]] inline double pseudorapidity(const FourVector<double>& p) {
    return p.z == 0.0 ? 0.0 : std::asinh(p.z / pt(p));
}

/// The angle between the transverse momenta, from 0 to just below pi, so that a back-to-back pair
/// counts in a bin that ends at pi.
[[nodiscard]] inline double delta_phi(const FourVector<double>& a, const FourVector<double>& b) {
    constexpr double below_pi = detail::pi * (1.0 - std::numeric_limits<double>::epsilon());
    return min(std::atan2(std::abs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y), below_pi);
}

}  // namespace mcnlo
