#pragma once

#include <cmath>

#include "mcnlo/core/detail/quadrature.hpp"
#include "mcnlo/subtraction/subtraction.hpp"

namespace mcnlo::detail {

/// The soft counterterms are the Born term times a function of x and y alone, so S integrates them
/// once for all points. This is the subtraction's own soft integral, minus the quadrature of what
/// its counterterms lack of ones that act everywhere: zero to 1e-9, if the subtraction is right.
[[nodiscard]] inline SoftIntegral integrate_soft_leftover(const AnySubtraction& subtraction) {
    constexpr double softest = -36.0;  // Of ln(1 - x): the last double below x = 1.
    constexpr const char* name = "the subtraction's soft counterterm";
    const auto range = [&](double log_energy) {
        return subtraction.soft_range(-std::expm1(log_energy))[0];
    };
    const double constant =
        quadrature(
            [&](double log_energy) {
                const double acts = range(log_energy);
                return acts > 0.0 ? 2.0 * std::log((2.0 - acts) / acts) : 4.0 * log_energy;
            },
            softest, 0.0, name, 1e-10)
            .value;
    const double slope =
        quadrature([&](double log_energy) { return range(log_energy) > 0.0 ? 0.0 : 2.0; }, softest,
                   0.0, name, 1e-10)
            .value;
    const SoftIntegral own = subtraction.soft_integral();
    return {own.constant + constant, own.slope + slope};
}

}  // namespace mcnlo::detail
