#pragma once

#include <gsl/gsl_integration.h>

#include <cmath>
#include <concepts>
#include <memory>

#include "mcnlo/core/error.hpp"
#include "mcnlo/subtraction/subtraction.hpp"

namespace mcnlo::detail {

/// CQUAD copes with steps, and does not call GSL's error handler when it fails to converge.
template <std::invocable<double> Function>
[[nodiscard]] double quadrature(Function function, double from, double to,
                                double absolute_error = 1e-10) {
    const std::unique_ptr<gsl_integration_cquad_workspace,
                          void (*)(gsl_integration_cquad_workspace*)>
        workspace{gsl_integration_cquad_workspace_alloc(200), gsl_integration_cquad_workspace_free};
    const gsl_function wrapped{
        [](double at, void* held) { return (*static_cast<Function*>(held))(at); }, &function};
    double result = 0.0;
    double error = 0.0;
    const int status = gsl_integration_cquad(&wrapped, from, to, absolute_error, 1e-10,
                                             workspace.get(), &result, &error, nullptr);
    if (status != 0 || !(error < 1e-6)) {
        throw NumericalError{"the subtraction's soft counterterms cannot be integrated"};
    }
    return result;
}

/// The soft counterterms are the Born term times a function of x and y alone, so S integrates them
/// once for all points. This is the subtraction's own soft integral, minus the quadrature of what
/// its counterterms lack of ones that act everywhere: zero to 1e-9, if the subtraction is right.
[[nodiscard]] inline SoftIntegral integrate_soft_leftover(const AnySubtraction& subtraction) {
    constexpr double softest = -36.0;  // Of ln(1 - x): the last double below x = 1.
    const auto range = [&](double log_energy) {
        return subtraction.soft_range(-std::expm1(log_energy))[0];
    };
    const double constant = quadrature(
        [&](double log_energy) {
            const double acts = range(log_energy);
            return acts > 0.0 ? 2.0 * std::log((2.0 - acts) / acts) : 4.0 * log_energy;
        },
        softest, 0.0);
    const double slope = quadrature(
        [&](double log_energy) { return range(log_energy) > 0.0 ? 0.0 : 2.0; }, softest, 0.0);
    const SoftIntegral own = subtraction.soft_integral();
    return {own.constant + constant, own.slope + slope};
}

}  // namespace mcnlo::detail
