#pragma once

#include <cmath>
#include <functional>

#include "mcnlo/core/detail/quadrature.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/subtraction/subtraction.hpp"

namespace mcnlo::detail {

/// The integral over ln(1 - x) of a function of ln(1 - x) and of the soft counterterm's range.
[[nodiscard]] inline double soft_range_integral(
    const AnySubtraction& subtraction, const std::function<double(double, double)>& function) {
    constexpr double softest = -36.0;  // Of ln(1 - x): the last double below x = 1.
    const auto integrand = [&](double log_energy) {
        return function(log_energy, subtraction.soft_range(-std::expm1(log_energy))[0]);
    };
    return quadrature(integrand, softest, 0.0, "the subtraction's soft range", 1e-10).value;
}

/// Throws unless the subtraction's soft integral makes up for what its counterterms lack of ones
/// that act everywhere. Fixed-order results would otherwise be wrong.
inline void check_soft_integral(const AnySubtraction& subtraction, double tolerance = 1e-5) {
    const double constant = -soft_range_integral(subtraction, [](double log_energy, double range) {
        return range > 0.0 ? 2.0 * std::log((2.0 - range) / range) : 4.0 * log_energy;
    });
    const double slope = -soft_range_integral(
        subtraction, [](double /*log_energy*/, double range) { return range > 0.0 ? 0.0 : 2.0; });
    const SoftIntegral stated = subtraction.soft_integral();
    if (!(std::abs(stated.constant - constant) + std::abs(stated.slope - slope) < tolerance)) {
        refuse_input({"the subtraction's soft_integral() is {", stated.constant, ", ", stated.slope,
                      "}, but its soft_range() needs {", constant, ", ", slope, "}"});
    }
}

/// The dipoles' soft counterterms are weighted with soft_range(x). This is the logarithm of the
/// sharp cut on 1 - x, FKS's xi_c, that has the same integral.
[[nodiscard]] inline double log_soft_cut(const AnySubtraction& subtraction) {
    return soft_range_integral(subtraction,
                               [](double /*log_energy*/, double range) { return range - 1.0; });
}

}  // namespace mcnlo::detail
