#pragma once

#include <gsl/gsl_integration.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <future>
#include <memory>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo {

namespace detail::density_checks {

// Each check returns the first fault that it finds, or nothing.

[[nodiscard]] inline std::string at(double x, double mu) {
    return " at x = " + to_text(x) + ", mu = " + to_text(mu);
}

[[nodiscard]] inline bool agree(double a, double b) {
    return std::abs(a - b) <= 1e-11 * (1.0 + std::abs(a));
}

/// Wherever a collider of up to 100 TeV may ask, x beyond 1 included.
[[nodiscard]] inline std::string values(const AnyDensity& density) {
    RandomStream random{1, "check_density"};
    const auto log_uniform = [&](double low, double high) {
        return lane_by_lane(
            [&](double /*lane*/) { return low * std::pow(high / low, random.uniform()); }, Pack{});
    };
    for (std::size_t point = 0; point < 2000; point += lanes) {
        std::array<Pack, 2> x{log_uniform(1e-8, 1.0), log_uniform(0.05, 2.0)};
        x[1].set(0, point == 0 ? 1.0 : x[1][0]);
        const Pack mu = log_uniform(1.0, 1e5);
        std::array<Partons<Pack>, 2> together{};
        density.xf(x, mu, together);
        for (std::size_t i = 0; i < x.size() * lanes; ++i) {
            const std::size_t lane = i % lanes;
            const double fraction = x[i / lanes][lane];
            const Partons<double> one = density.xf(fraction, mu[lane]);
            const Partons<Pack> pack = density.xf(x[i / lanes], mu);
            for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
                if (!std::isfinite(one[id])) {
                    return "xf is not finite" + at(fraction, mu[lane]);
                }
                if (fraction >= 1.0 && (one[id] != 0.0 || pack[id][lane] != 0.0)) {
                    return "xf is not zero" + at(fraction, mu[lane]);
                }
                if (!agree(one[id], pack[id][lane]) ||
                    !agree(one[id], together[i / lanes][id][lane])) {
                    return "xf differs between calls for a point and for a pack" +
                           at(fraction, mu[lane]);
                }
            }
        }
    }
    return {};
}

[[nodiscard]] inline std::string coupling(const AnyDensity& density) {
    double previous = 1.0;
    for (int step = 0; step < 60; ++step) {
        const double mu = 2.0 * std::pow(1.2, step);
        const double value = density.alpha_s(mu);
        if (!(value > 0.0 && value <= previous * (1.0 + 1e-12))) {
            return "alpha_s must be below 1, positive and falling, but is " + to_text(value) +
                   " at mu = " + to_text(mu);
        }
        if (!agree(value, density.alpha_s(Pack{mu})[lanes - 1])) {
            return "alpha_s differs between a point and a pack at mu = " + to_text(mu);
        }
        previous = value;
    }
    const double at_mz = density.alpha_s(91.1876);
    return at_mz > 0.09 && at_mz < 0.15
               ? ""
               : "alpha_s(mZ) is " + to_text(at_mz) + ": is its argument mu, and not mu^2?";
}

[[nodiscard]] inline std::string sum_rules(const AnyDensity& density, double tolerance) {
    constexpr std::size_t points = 256;
    const std::unique_ptr<gsl_integration_glfixed_table, void (*)(gsl_integration_glfixed_table*)>
        rule{gsl_integration_glfixed_table_alloc(points), gsl_integration_glfixed_table_free};
    for (const double mu : {10.0, 100.0, 1000.0}) {
        double momentum = 0.0;
        double quarks = 0.0;
        for (std::size_t i = 0; i < points; ++i) {
            double log_x = 0.0;
            double weight = 0.0;
            gsl_integration_glfixed_point(std::log(1e-7), 0.0, i, &log_x, &weight, rule.get());
            const Partons<double> xf = density.xf(std::exp(log_x), mu);
            for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
                momentum += weight * std::exp(log_x) * xf[id];
                quarks += log_x > std::log(1e-4) ? weight * std::clamp(id, -1, 1) * xf[id] : 0.0;
            }
        }
        // Grids do not reach the whole of the valence sum, so only its bulk can be tested.
        if (!(std::abs(momentum - 1.0) <= tolerance && std::abs(quarks - 3.0) <= 0.5)) {
            return "the momentum fractions add up to " + to_text(momentum) +
                   " and the valence quarks to " + to_text(quarks) + " at mu = " + to_text(mu) +
                   ", not to 1 and 3: does xf return x f(x), by PDG code?";
        }
    }
    return {};
}

/// Can only find a race that happens. ThreadSanitizer makes this check a sure one.
[[nodiscard]] inline std::string threads(const AnyDensity& density) {
    // Nothing is summed, since two inlined copies of a sum may round differently.
    const auto results = [&] {
        std::vector<std::uint64_t> all;
        for (int i = 1; i < 20'000; ++i) {
            const double mu = 5.0 + i % 997;
            all.push_back(std::bit_cast<std::uint64_t>(density.xf(i / 20'000.0, mu)[gluon]));
            all.push_back(std::bit_cast<std::uint64_t>(density.alpha_s(mu)));
        }
        return all;
    };
    const auto alone = results();
    auto other = std::async(std::launch::async, results);
    const auto beside = results();
    return other.get() == alone && beside == alone
               ? ""
               : "results depend on earlier calls, or on calls from another thread";
}

}  // namespace detail::density_checks

/// Tests what the library relies on in a PartonDensity, and returns a line for each kind of fault.
/// Some leading-order sets break the momentum sum rule on purpose, and need a wider tolerance.
[[nodiscard]] inline std::vector<std::string> check_density(const AnyDensity& density,
                                                            double momentum_tolerance = 0.02) {
    using namespace detail::density_checks;
    std::vector<std::string> faults{values(density), coupling(density),
                                    sum_rules(density, momentum_tolerance), threads(density)};
    std::erase(faults, "");
    return faults;
}

}  // namespace mcnlo
