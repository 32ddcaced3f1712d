#pragma once

#include <cmath>
#include <span>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/sampling/integrator.hpp"
#include "mcnlo/toy/detail/quadrature.hpp"
#include "mcnlo/toy/model.hpp"
#include "mcnlo/toy/scheme.hpp"

namespace mcnlo::detail::toy_model {

inline double checked_cutoff(std::string_view name, double value) {
    return checked(name, value, value >= 1e-12 && value < 1.0, "at least 1e-12 and below 1");
}

/// Real emission above `cutoff`.
[[nodiscard]] inline Function real_above(const toy::Parameters& p, double cutoff) {
    return [=](double x) { return x > cutoff ? p.a * p.R(x) / x : 0.0; };
}

}  // namespace mcnlo::detail::toy_model

namespace mcnlo::toy {

/// NLO without a shower. Below `rho` an event and its counter-event are merged, so that they can
/// be unweighted; the total and every bin above `rho` stay exact.
struct NloSubtraction {
    double rho = 1e-3;  ///< A photon's energy, between 0 and 1.

    /// The weights of events without and with a photon.
    [[nodiscard]] Recipe recipe(const Model& model) const {
        const Parameters& p = model.parameters();
        const double cut = detail::toy_model::checked_cutoff("rho", rho);
        return {.s_weight =
                    [=](double x) {
                        return p.B + p.a * p.V + p.a * ((x > cut ? 0.0 : p.R(x)) - p.B) / x;
                    },
                .h_weight = detail::toy_model::real_above(p, cut),
                .softest = cut};
    }
};

/// NLO without a shower, up to terms of order `delta`.
struct NloSlicing {
    double delta = 1e-4;  ///< Photons below this energy are not resolved.

    /// The weights of events without and with a photon.
    [[nodiscard]] Recipe recipe(const Model& model) const {
        const Parameters& p = model.parameters();
        const double cut = detail::toy_model::checked_cutoff("delta", delta);
        const double soft = p.B + p.a * (p.V + p.B * std::log(cut));
        return {.s_weight = [=](double /*x*/) { return soft; },
                .h_weight = detail::toy_model::real_above(p, cut),
                .softest = cut};
    }
};

/// The NLO prediction for an observable O(x) by subtraction, with no cutoff (equation 3.13).
[[nodiscard]] inline Integration nlo_by_subtraction(const Model& model, const Function& observable,
                                                    const SamplingOptions& options = {}) {
    const Parameters& p = model.parameters();
    const double born = observable(0.0);
    const Function weight = [&](double x) {
        return born * (p.B + p.a * p.V) + p.a * (observable(x) * p.R(x) - born * p.B) / x;
    };
    const detail::toy_model::EnergyMap map{p.x_0};
    return integrate([&](std::span<const double> u) { return map.weight(weight, u[0]); }, 1,
                     options);
}

/// The same by slicing, up to terms of order `delta` (equation 3.9).
[[nodiscard]] inline Integration nlo_by_slicing(const Model& model, const Function& observable,
                                                double delta, const SamplingOptions& options = {}) {
    const Recipe recipe = NloSlicing{delta}.recipe(model);
    const double born = observable(0.0);
    const Function weight = [&](double x) {
        return born * recipe.s_weight(x) + observable(x) * recipe.h_weight(x);
    };
    const detail::toy_model::EnergyMap map{delta};
    return integrate([&](std::span<const double> u) { return map.weight(weight, u[0]); }, 1,
                     options);
}

}  // namespace mcnlo::toy
