#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <span>
#include <string>
#include <vector>

namespace support {

/// A function on the unit cube whose integral is known in closed form.
struct KnownIntegral {
    std::string name;
    std::size_t dimensions;
    double exact;
    std::function<double(std::span<const double>)> function;
    bool finite_variance = true;
};

/// The usual trials of an integrator: smooth, peaked, with kinks, with a step, and singular.
inline std::vector<KnownIntegral> known_integrals() {
    using Point = std::span<const double>;
    using std::numbers::pi;
    const auto sum = [](Point x, const auto& term) {
        double total = 0.0;
        for (const double one : x) {
            total += term(one);
        }
        return total;
    };
    const auto same = [](double x) { return x; };
    const auto gaussian = [=](Point x, double centre) {
        return std::exp(-100.0 * sum(x, [=](double t) { return (t - centre) * (t - centre); }));
    };
    const auto gaussian_integral = [](double centre) {
        return std::sqrt(pi) / 20.0 * (std::erf(10.0 * centre) + std::erf(10.0 - 10.0 * centre));
    };
    return {
        {"oscillatory", 5, std::cos(2.5) * std::pow(2.0 * std::sin(0.5), 5),
         [=](Point x) { return std::cos(sum(x, same)); }},
        {"product_peak", 6, std::pow(0.2 * (std::atan(1.5) + std::atan(3.5)), 6),
         [](Point x) {
             double product = 1.0;
             for (const double t : x) {
                 product *= 1.0 + 25.0 * (t - 0.3) * (t - 0.3);
             }
             return 1.0 / product;
         }},
        {"corner_peak", 4, 1.0 / 120.0, [=](Point x) { return std::pow(1.0 + sum(x, same), -5); }},
        {"kink", 8, std::pow((2.0 - std::exp(-1.2) - std::exp(-1.8)) / 3.0, 8),
         [=](Point x) {
             return std::exp(-3.0 * sum(x, [](double t) { return std::abs(t - 0.4); }));
         }},
        {"simplex", 3, 1.0 / 6.0, [=](Point x) { return sum(x, same) < 1.0 ? 1.0 : 0.0; }},
        {"gaussian", 4, std::pow(gaussian_integral(0.5), 4),
         [=](Point x) { return gaussian(x, 0.5); }},
        {"two_gaussians", 4, 2.0 * std::pow(gaussian_integral(1.0 / 3.0), 4),
         [=](Point x) { return gaussian(x, 1.0 / 3.0) + gaussian(x, 2.0 / 3.0); }},
        {"singular_edges", 3, 2.0,
         [](Point x) { return -std::log(x[0]) * (x[2] + 0.5) / std::sqrt(1.0 - x[1]); }},
        {"random_walk", 3, std::pow(std::tgamma(0.25), 4) / (4.0 * pi * pi * pi),
         [](Point x) {
             return 1.0 / (1.0 - std::cos(pi * x[0]) * std::cos(pi * x[1]) * std::cos(pi * x[2]));
         },
         false},
        {"discontinuous", 4, std::expm1(0.6) * std::expm1(0.45) * std::pow(std::expm1(1.0), 2),
         [=](Point x) { return x[0] < 0.6 && x[1] < 0.45 ? std::exp(sum(x, same)) : 0.0; }}};
}

}  // namespace support
