#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/shower/detail/builtin/parameters.hpp"

namespace mcnlo::detail::angular {

/// HERWIG's two-loop coupling. Its argument is about pT/sqrt(2), and its Lambda is rescaled so
/// that it is the coupling of Catani, Marchesini and Webber at pT.
class Coupling {
public:
    static constexpr double z_mass = 91.1876;

    /// From the logarithm of the five-flavour MSbar Lambda, which may be too small for a double.
    explicit Coupling(double log_lambda) : values_(knots) {
        constexpr double k = qcd::c_a * (67.0 / 18.0 - pi * pi / 6.0) - 25.0 / 9.0;
        const double log_rescaled = log_lambda + k / (4.0 * pi * b(5)) - 0.5 * std::numbers::ln2;
        const auto at = [&](int flavours, double log_scale) {
            return inverse(flavours, max(2.0 * (log_scale - log_rescaled), 1e-3));
        };
        for (std::size_t knot = 0; knot < knots; ++knot) {
            // Below each heavy quark's mass, 1/alpha_s goes on with one flavour less.
            const double log_scale = first_knot + static_cast<double>(knot) / knots_per_unit;
            double sum = at(5, log_scale);
            for (const int heavy : {5, 4}) {
                if (const double log_mass = std::log(parton_mass(heavy)); log_scale < log_mass) {
                    sum += at(heavy - 1, log_scale) - at(heavy - 1, log_mass) -
                           (at(heavy, log_scale) - at(heavy, log_mass));
                }
            }
            values_[knot] = 1.0 / max(sum, 1.0);
        }
    }

    /// The logarithm of the MSbar Lambda that gives `alpha_s` at the Z mass.
    [[nodiscard]] static double log_lambda_for(double alpha_s) {
        double rho = 1.0 / (b(5) * alpha_s);
        for (int step = 0; step < 20; ++step) {
            rho /= alpha_s * inverse(5, rho);
        }
        return std::log(z_mass) - 0.5 * rho;
    }

    /// Never rises with the scale, and is frozen at 1 short of the Landau pole.
    [[nodiscard]] double operator()(double log_scale) const {
        const double spot = std::clamp((log_scale - first_knot) * knots_per_unit, 0.0, knots - 1.5);
        const int whole = static_cast<int>(spot);
        const double* const below = values_.data() + whole;
        return below[0] + (spot - whole) * (below[1] - below[0]);
    }

private:
    // From 0.1 GeV to 1 PeV.
    static constexpr double first_knot = -2.25;
    static constexpr double knots_per_unit = 64.0;
    static constexpr std::size_t knots = 1025;

    static constexpr double b(int flavours) { return (33.0 - 2.0 * flavours) / (12.0 * pi); }

    /// 1/alpha_s at rho = ln(scale^2/Lambda^2).
    static double inverse(int flavours, double rho) {
        const double c = (153.0 - 19.0 * flavours) / (24.0 * pi * pi * square(b(flavours)));
        return b(flavours) * rho * rho / (rho - c * std::log(rho));
    }

    std::vector<double> values_;
};

}  // namespace mcnlo::detail::angular
