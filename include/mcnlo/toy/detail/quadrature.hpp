#pragma once

#include <gsl/gsl_integration.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <memory>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/toy/model.hpp"

namespace mcnlo::detail::toy_model {

/// Lends a function to GSL, and keeps its exception from passing through C.
class Callback {
public:
    explicit Callback(const Function& function) : function_{&function} {}

    [[nodiscard]] gsl_function for_gsl() { return {call, this}; }

    void rethrow() const {
        if (error_) {
            std::rethrow_exception(error_);
        }
    }

private:
    static double call(double x, void* callback) noexcept {
        auto& self = *static_cast<Callback*>(callback);
        try {
            const double value = self.error_ ? 0.0 : (*self.function_)(x);
            if (!std::isfinite(value)) {
                throw NumericalError{"a weight of the toy model is " + to_text(value)};
            }
            return value;
        } catch (...) {
            self.error_ = std::current_exception();
            return 0.0;
        }
    }

    const Function* function_;
    std::exception_ptr error_;
};

struct Quadrature {
    double value = 0.0;
    double error = 0.0;
    std::size_t evaluations = 0;
};

/// CQUAD samples the end points, so it misses no step; and it never calls GSL's error handler.
[[nodiscard]] inline Quadrature cquad(const Function& function, double low, double high) {
    const std::unique_ptr<gsl_integration_cquad_workspace,
                          void (*)(gsl_integration_cquad_workspace*)>
        workspace{gsl_integration_cquad_workspace_alloc(100), gsl_integration_cquad_workspace_free};
    Callback callback{function};
    const gsl_function f = callback.for_gsl();
    Quadrature result;
    gsl_integration_cquad(&f, low, high, 1e-13, 1e-10, workspace.get(), &result.value,
                          &result.error, &result.evaluations);
    callback.rethrow();
    if (!std::isfinite(result.value) || result.error > 1e-6 * (1.0 + std::abs(result.value))) {
        throw NumericalError{"an integral of the toy model does not converge"};
    }
    return result;
}

/// x(u), logarithmic above `softest` and linear below, so that 1/x becomes flat.
class EnergyMap {
public:
    explicit EnergyMap(double softest) : softest_{softest}, range_{std::log1p(1.0 / softest)} {}

    /// function(x) dx/du.
    [[nodiscard]] double weight(const Function& function, double u) const {
        const double energy = x(u);
        return function(energy) * range_ * (energy + softest_);
    }

    /// Never quite 0, where differences over x are 0/0, nor 1.
    [[nodiscard]] double x(double u) const {
        return std::clamp(softest_ * std::expm1(u * range_), 1e-10 * softest_, 1.0 - 0x1p-53);
    }

    /// Over x; zero unless low < high.
    [[nodiscard]] double integral(const Function& function, double low, double high) const {
        constexpr int panels = 4;
        const double first = std::log1p(low / softest_) / range_;
        const double width = (std::log1p(high / softest_) / range_ - first) / panels;
        double sum = 0.0;
        for (int panel = 0; width > 0.0 && panel < panels; ++panel) {
            sum += cquad([&](double u) { return weight(function, u); }, first + panel * width,
                         first + (panel + 1) * width)
                       .value;
        }
        return sum;
    }

private:
    double softest_;
    double range_;
};

/// The integral from `low` up to any point. Steps are found once, so that a look-up is one rule.
class Antiderivative {
public:
    Antiderivative(Function function, double low, double high, int panels)
        : function_{std::move(function)}, knots_{low}, values_{0.0} {
        for (int panel = 1; panel <= panels; ++panel) {
            extend(std::lerp(low, high, static_cast<double>(panel) / panels));
        }
    }

    /// `t` is at least `low`.
    [[nodiscard]] double operator()(double t) const {
        const auto knot =
            static_cast<std::size_t>(std::ranges::upper_bound(knots_, t) - knots_.begin() - 1);
        return values_[knot] + kronrod(knots_[knot], t);
    }

private:
    [[nodiscard]] double kronrod(double low, double high) const {
        Callback callback{function_};
        const gsl_function f = callback.for_gsl();
        double value = 0.0;
        double error = 0.0;
        double absolute = 0.0;
        double deviation = 0.0;
        gsl_integration_qk15(&f, low, high, &value, &error, &absolute, &deviation);
        callback.rethrow();
        return value;
    }

    void extend(double high) {
        constexpr std::size_t first_rule = 33;
        const double low = knots_.back();
        const Quadrature panel = cquad(function_, low, high);
        if (panel.evaluations > first_rule && high - low > 1e-11) {
            extend(0.5 * (low + high));
            extend(high);
        } else {
            knots_.push_back(high);
            values_.push_back(values_.back() + panel.value);
        }
    }

    Function function_;
    std::vector<double> knots_;
    std::vector<double> values_;
};

}  // namespace mcnlo::detail::toy_model
