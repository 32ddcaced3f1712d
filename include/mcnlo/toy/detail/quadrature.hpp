#pragma once

#include <gsl/gsl_integration.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/quadrature.hpp"
#include "mcnlo/toy/model.hpp"

namespace mcnlo::detail::toy_model {

inline constexpr std::string_view weight_name = "a weight of the toy model";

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
            sum += quadrature([&](double u) { return weight(function, u); }, first + panel * width,
                              first + (panel + 1) * width, weight_name)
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
        GslCallback callback{function_, weight_name};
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
        const Quadrature panel = quadrature(function_, low, high, weight_name);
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
