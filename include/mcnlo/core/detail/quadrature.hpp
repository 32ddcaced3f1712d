#pragma once

#include <gsl/gsl_integration.h>

#include <cmath>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <string_view>

#include "mcnlo/core/error.hpp"

namespace mcnlo::detail {

/// Lends a function to GSL, and keeps its exception from passing through C.
class GslCallback {
public:
    /// `name` is what messages call the function. Both must outlive this.
    GslCallback(const std::function<double(double)>& function, std::string_view name)
        : function_{&function}, name_{name} {}

    [[nodiscard]] gsl_function for_gsl() { return {call, this}; }

    void rethrow() const {
        if (error_) {
            std::rethrow_exception(error_);
        }
    }

private:
    static double call(double x, void* callback) noexcept {
        auto& self = *static_cast<GslCallback*>(callback);
        try {
            const double value = self.error_ ? 0.0 : (*self.function_)(x);
            if (!std::isfinite(value)) {
                throw NumericalError{sentence({self.name_, " is ", value})};
            }
            return value;
        } catch (...) {
            self.error_ = std::current_exception();
            return 0.0;
        }
    }

    const std::function<double(double)>* function_;
    std::string_view name_;
    std::exception_ptr error_;
};

struct Quadrature {
    double value = 0.0;
    double error = 0.0;
    std::size_t evaluations = 0;
};

/// GSL's CQUAD, which aims at a relative error of 1e-10. It samples the end points, so it misses no
/// step; and it never calls GSL's error handler. Throws what `function` throws, and NumericalError,
/// with `name`, if a value is not finite or the error stays above 1e-6.
[[nodiscard]] inline Quadrature quadrature(const std::function<double(double)>& function,
                                           double low, double high,
                                           std::string_view name = "an integrand",
                                           double absolute_error = 1e-13) {
    const std::unique_ptr<gsl_integration_cquad_workspace,
                          void (*)(gsl_integration_cquad_workspace*)>
        workspace{gsl_integration_cquad_workspace_alloc(200), gsl_integration_cquad_workspace_free};
    GslCallback callback{function, name};
    const gsl_function f = callback.for_gsl();
    Quadrature result;
    gsl_integration_cquad(&f, low, high, absolute_error, 1e-10, workspace.get(), &result.value,
                          &result.error, &result.evaluations);
    callback.rethrow();
    if (!std::isfinite(result.value) || result.error > 1e-6 * (1.0 + std::abs(result.value))) {
        throw NumericalError{sentence({"the integral of ", name, " does not converge"})};
    }
    return result;
}

}  // namespace mcnlo::detail
