#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/event/collider.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/sampling/integrator.hpp"
#include "mcnlo/subtraction/fixed_order.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo {
namespace detail {

/// A density whose negative values are set to zero.
struct ClippedDensity {
    AnyDensity density;

    template <Number T>
    [[nodiscard]] Partons<T> xf(const T& x, const T& mu) const {
        Partons<T> partons = density.xf(x, mu);
        for (T& value : partons.values) {
            value = max(value, T{0.0});
        }
        return partons;
    }
    template <Number T>
    [[nodiscard]] T alpha_s(const T& mu) const {
        return density.alpha_s(mu);
    }
};

/// Both terms are taken at the same points, so the difference is zero where no density is negative.
struct ClippingDifference {
    FixedOrderIntegrand plain;
    FixedOrderIntegrand clipped;

    [[nodiscard]] std::size_t dimensions() const { return plain.dimensions(); }
    [[nodiscard]] std::string cuts() const { return plain.cuts(); }
    [[nodiscard]] Pack distance(std::span<const Pack> u) const { return plain.distance(u); }
    [[nodiscard]] Pack evaluate(std::span<const Pack> u) const {
        const Sample<Pack> with = plain.evaluate(u);
        const Pack difference = with.value - clipped.evaluate(u).value;
        // The sampler must not chase rounding.
        return select(abs(difference) > 1e-9 * with.magnitude, difference, 0.0);
    }
};

}  // namespace detail

/// What a cross section owes to negative values of the parton densities.
struct NegativeDensityEffect {
    Estimate shift{};      ///< In pb: the cross section, minus that with those values set to zero.
    bool matters = false;  ///< The shift is significant, and above both 1% and the result's error.
};

/// For the `cross_section` that a Matched or FixedOrder calculation with these arguments gave.
/// Fits leave densities negative where no data constrain them, as for antiquarks at large x. A
/// result for which this `matters` is no prediction: compare it with that of a set that stays
/// positive.
template <class P>
    requires std::constructible_from<FixedOrder, const P&, Collider>
[[nodiscard]] NegativeDensityEffect negative_density_effect(const P& process,
                                                            const Collider& collider,
                                                            Options options,
                                                            const Estimate& cross_section,
                                                            unsigned threads = 0) {
    options.scale_variations = options.nine_scale_variations = false;
    options.pdf_variations.clear();
    options.pdf_2_variations.clear();
    options.other_pdfs.clear();
    const auto plain = FixedOrder{process, collider, options}.integrands();
    options.pdf = detail::ClippedDensity{options.pdf};
    if (options.pdf_2) {
        options.pdf_2 = detail::ClippedDensity{*options.pdf_2};
    }
    const auto clipped = FixedOrder{process, collider, std::move(options)}.integrands();
    std::vector<detail::ClippingDifference> differences;
    differences.reserve(plain.size());
    for (std::size_t term = 0; term < plain.size(); ++term) {
        differences.push_back({plain[term], clipped[term]});
    }

    const double tolerated = std::max(0.01 * std::abs(cross_section.value), cross_section.error);
    const auto estimate = [&](std::uint64_t evaluations) {
        return integrate(differences, {.threads = threads,
                                       .precision = 0.03,
                                       .absolute_precision = 0.1 * tolerated,
                                       .max_evaluations = evaluations});
    };
    // A glance settles the usual case, in which nothing comes near.
    Integration result = estimate(4'000 * differences.size());
    if (result.absolute.value + 3.0 * result.absolute.error > 0.5 * tolerated) {
        result = estimate(50'000 * differences.size());
    }
    const Estimate& shift = result.integral;
    return {shift, std::abs(shift.value) > std::max(tolerated, 3.0 * shift.error)};
}

}  // namespace mcnlo
