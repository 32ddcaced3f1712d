#pragma once

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>

#include "mcnlo/core/math.hpp"

namespace mcnlo::detail {

inline constexpr double zeta3 = 1.2020569031595942854;

/// The MSbar running of alpha_s at a fixed number of flavours.
class BetaFunction {
public:
    static constexpr int max_loops = 5;

    /// Four loops: van Ritbergen, Vermaseren and Larin; five: Baikov, Chetyrkin and Kuehn.
    BetaFunction(int loops, int flavours) : loops_{loops} {
        const double n = flavours;
        b_ = {11.0 - 2.0 / 3.0 * n, 102.0 - 38.0 / 3.0 * n,
              2857.0 / 2.0 + n * (-5033.0 / 18.0 + n * 325.0 / 54.0),
              149753.0 / 6.0 + 3564.0 * zeta3 +
                  n * (-(1078361.0 / 162.0 + 6508.0 / 27.0 * zeta3) +
                       n * (50065.0 / 162.0 + 6472.0 / 81.0 * zeta3 + n * 1093.0 / 729.0)),
              537147.67 + n * (-186161.95 + n * (17567.758 + n * (-231.2777 - n * 1.842474)))};
        for (int i = 0; i < max_loops; ++i) {
            b_.at(static_cast<std::size_t>(i)) *= i < loops ? std::pow(4.0 * pi, -(i + 1)) : 0.0;
        }
    }

    /// alpha_s at `to`, given `alpha_s` at `from`. Infinite once the Landau pole is near.
    [[nodiscard]] double evolve(double alpha_s, double from, double to) const {
        const std::unique_ptr<gsl_odeiv2_step, void (*)(gsl_odeiv2_step*)> stepper{
            gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, 1), gsl_odeiv2_step_free};
        Coefficients b = b_;
        const gsl_odeiv2_system system{slope_of_inverse, nullptr, 1, &b};
        const double span = 2.0 * (std::log(to) - std::log(from));
        const int steps = 1 + static_cast<int>(std::abs(span) / 0.1);
        double inverse = 1.0 / alpha_s;
        double error = 0.0;
        for (int step = 0; step < steps && inverse > 0.5; ++step) {
            gsl_odeiv2_step_apply(stepper.get(), 0.0, span / steps, &inverse, &error, nullptr,
                                  nullptr, &system);
        }
        return inverse > 0.5 ? 1.0 / inverse : std::numeric_limits<double>::infinity();
    }

    /// The expansion in 1/ln(mu^2/Lambda^2), to four loops at most.
    [[nodiscard]] double expansion(double mu, double lambda) const {
        const double t = 2.0 * std::log(mu / lambda);
        const double l = std::log(t);
        const double a = 1.0 / (b_[0] * t);
        const double c1 = b_[1] / b_[0];
        const double c2 = b_[2] / b_[0];
        const double c3 = b_[3] / b_[0];
        const double third = c1 * c1 * (l * l - l - 1.0) + c2;
        const double fourth =
            0.5 * c3 - 3.0 * c1 * c2 * l - c1 * c1 * c1 * (((l - 2.5) * l - 2.0) * l + 0.5);
        return a * (1.0 + a * (-c1 * l +
                               a * ((loops_ > 2 ? third : 0.0) + a * (loops_ > 3 ? fourth : 0.0))));
    }

private:
    /// d alpha_s / d ln mu^2 = -(b0 alpha_s^2 + b1 alpha_s^3 + ...).
    using Coefficients = std::array<double, max_loops>;

    /// 1/alpha_s is nearly linear in ln mu^2, so fixed steps reach the last digit.
    static int slope_of_inverse(double /*log_mu2*/, const double* inverse, double* slope,
                                void* coefficients) {
        const auto& b = *static_cast<const Coefficients*>(coefficients);
        const double a = 1.0 / *inverse;
        *slope = b[0] + a * (b[1] + a * (b[2] + a * (b[3] + a * b[4])));
        return GSL_SUCCESS;
    }

    int loops_;
    Coefficients b_{};
};

/// alpha_s just below a quark's MSbar mass over alpha_s just above it, to the order that goes with
/// running at `loops` (Chetyrkin, Kniehl and Steinhauser; Schroeder and Steinhauser).
[[nodiscard]] inline double decoupling(double alpha_s_above, int loops, int light_flavours) {
    const double a = alpha_s_above / pi;
    const double n = light_flavours;
    const double second = loops > 2 ? 11.0 / 72.0 : 0.0;
    const double third =
        loops > 3 ? 564731.0 / 124416.0 - 82043.0 / 27648.0 * zeta3 - 2633.0 / 31104.0 * n : 0.0;
    const double fourth = loops > 4 ? 5.17035 - n * (1.00993 + n * 0.0219784) : 0.0;
    return 1.0 + a * a * (second + a * (third + a * fourth));
}

}  // namespace mcnlo::detail
