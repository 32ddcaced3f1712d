#pragma once

#include <algorithm>
#include <cmath>

#include "mcnlo/core/error.hpp"
#include "mcnlo/toy/detail/quadrature.hpp"
#include "mcnlo/toy/fixed_order.hpp"
#include "mcnlo/toy/model.hpp"
#include "mcnlo/toy/scheme.hpp"

namespace mcnlo::toy {

/// The shower alone, with the Born rate (equation 3.18).
struct McAtLo {
    /// The weights of S and H events, and their shower.
    [[nodiscard]] static Recipe recipe(const Model& model) {
        return {.s_weight = [born = model.parameters().B](double /*x*/) { return born; },
                .shower = model};
    }
};

/// NLO events and counter-events, showered as they are (equation 3.19).
/// It counts the first emission twice.
struct NaiveSubtraction {
    double rho = 1e-3;  ///< As in NloSubtraction. Spectra depend on it at order rho.

    /// The weights of S and H events, and their shower.
    [[nodiscard]] Recipe recipe(const Model& model) const {
        Recipe result = NloSubtraction{rho}.recipe(model);
        result.shower = model;
        return result;
    }
};

/// MC@NLO: the shower's first emission is taken out of H and added to S (equation 3.20).
struct ModifiedSubtraction {
    /// The weights of S and H events, and their shower.
    [[nodiscard]] static Recipe recipe(const Model& model) {
        const Parameters& p = model.parameters();
        return {.s_weight = [=](double x) { return p.B + p.a * (p.V + p.B * (p.Q(x) - 1.0) / x); },
                .h_weight = [=](double x) { return p.a * (p.R(x) - p.B * p.Q(x)) / x; },
                .shower = model};
    }
};

/// MC@NLO with Q damped where the shower would exceed R, and with x integrated out of S.
struct PositiveMatching {
    Function damping{};  ///< The factor on Q. Unless set, min(1, R/(B Q)), which keeps H positive.

    /// The weights of S and H events, and their shower.
    [[nodiscard]] Recipe recipe(const Model& model) const {
        const Parameters& p = model.parameters();
        Parameters damped = p;
        if (damping) {
            damped.Q = [q = p.Q, factor = detail::toy_model::guarded_rate("damping", damping)](
                           double x) { return x > 0.0 ? q(x) * factor(x) : 1.0; };
        } else {
            damped.Q = [=](double x) {
                return x > 0.0 ? std::clamp(p.R(x) / p.B, 0.0, p.Q(x)) : 1.0;
            };
        }
        damped.R = [=](double x) { return x > 0.0 ? p.R(x) : p.B; };
        Recipe result = ModifiedSubtraction::recipe(Model{damped});
        const double s_total =
            detail::toy_model::EnergyMap{1.0}.integral(result.s_weight, 0.0, 1.0);
        result.s_weight = [=](double /*x*/) { return s_total; };
        return result;
    }
};

/// MC@NLO on the slicing method (appendix C), right up to terms of order `delta`.
struct SlicedMatching {
    double delta = 1e-4;  ///< There are no H events below this energy.
    /// Up to here 1/x is integrated analytically. The value `delta` gives the plain form.
    double x_th = 0.6;

    /// The weights of S and H events, and their shower.
    [[nodiscard]] Recipe recipe(const Model& model) const {
        const Parameters& p = model.parameters();
        const double cut = detail::toy_model::checked_cutoff("delta", delta);
        const double threshold =
            detail::checked("x_th", x_th, x_th >= cut && x_th <= 1.0, "from delta to 1");
        const double soft = p.B + p.a * (p.V + p.B * std::log(threshold));
        const Function hard = ModifiedSubtraction::recipe(model).h_weight;
        return {.s_weight =
                    [=](double x) {
                        const double step = x < threshold ? 1.0 : 0.0;
                        return soft + (x > cut ? p.a * p.B * (p.Q(x) - step) / x : 0.0);
                    },
                .h_weight = [=](double x) { return x > cut ? hard(x) : 0.0; },
                .shower = model,
                .softest = threshold};
    }
};

/// The Phi-space veto (appendix C): slicing at the delta_0 where the soft term vanishes. Real
/// emission below `delta_ps` goes to S events, whose shower starts there.
struct PhiSpaceVeto {
    double delta_ps = 0.6;  ///< Between delta_0 and 1.

    /// The weights of S and H events, and their shower.
    [[nodiscard]] Recipe recipe(const Model& model) const {
        const Parameters& p = model.parameters();
        const double log_delta_0 = -(p.B + p.a * p.V) / (p.a * p.B);
        const double delta_0 = std::exp(log_delta_0);
        detail::checked("delta_ps", delta_ps, delta_ps > delta_0 && delta_ps < 1.0,
                        "between delta_0 = " + detail::to_text(delta_0) + " and 1");
        // The logarithm is taken apart, since delta_0 underflows at small coupling.
        const double s_total =
            p.a * p.B * (std::log(delta_ps) - log_delta_0) +
            detail::toy_model::EnergyMap{1.0}.integral(
                [&](double x) { return p.a * (p.R(x) - p.B) / x; }, delta_0, delta_ps);
        return {.s_weight = [=](double /*x*/) { return s_total; },
                .h_weight = detail::toy_model::real_above(p, delta_ps),
                .s_start = delta_ps,
                .shower = model,
                .softest = delta_ps};
    }
};

}  // namespace mcnlo::toy
