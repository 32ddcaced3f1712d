#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/sampling/detail/pilot.hpp"
#include "mcnlo/sampling/detail/plan.hpp"
#include "mcnlo/sampling/detail/replicates.hpp"
#include "mcnlo/sampling/detail/tally.hpp"
#include "mcnlo/sampling/detail/term.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/sampling/options.hpp"

namespace mcnlo::detail::sampling {

/// Adds an independent term to the totals and to those of its name.
inline void add_term(Integration& sum, const NamedIntegral& term, Role role) {
    const auto add = [](Estimate& total, const Estimate& part) {
        total = {total.value + part.value, std::hypot(total.error, part.error)};
    };
    NamedIntegral& named = find_or_add_named(sum.classes, term.name);
    if (role != Role::events) {
        add(named.integral, term.integral);
        add(sum.integral, term.integral);
    }
    if (role != Role::integral) {
        add(named.absolute, term.absolute);
        add(sum.absolute, term.absolute);
    }
}

/// Integrates a sum of terms. Pilot samples adapt the grids and fix the size of the final sample;
/// they do not enter the result, which therefore has no bias from either.
class AdaptiveSum {
public:
    /// J sets the weight of events, so it must be precise too if there are any.
    enum class Goal { integral, events };

    AdaptiveSum(std::vector<Term> terms, SamplingOptions options, Goal goal);

    [[nodiscard]] const Integration& result() const { return result_; }
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] const std::vector<Tally>& tallies() const { return tallies_; }
    [[nodiscard]] const SamplingOptions& options() const { return options_; }
    [[nodiscard]] Series final_series() const { return {options_.seed, "integration"}; }

private:
    static constexpr std::uint64_t fewest_replicates = 8;
    static constexpr std::uint64_t fewest_replicates_alone = 24;

    void adapt() {
        std::vector<Pilot> pilots(terms_.size());
        for (unsigned round = 0;; ++round) {
            const std::vector<Forecast> planned = plan_final_sample();
            std::vector<std::size_t> active;
            std::uint64_t cost = 0;
            for (std::size_t term = 0; term < terms_.size(); ++term) {
                const double whole = terms_[term].role == Role::integral ? size_of_integral_
                                                                         : result_.absolute.value;
                const double share = whole > 0.0 ? tallies_[term].absolute().value / whole
                                                 : 1.0 / static_cast<double>(terms_.size());
                if (pilots[term].goes_on(share, planned[term].size.total())) {
                    active.push_back(term);
                    cost += pilots[term].points() * fewest_replicates;
                }
            }
            if (active.empty() || result_.evaluations + cost > options_.max_evaluations / 2) {
                return;
            }
            std::vector<SampleSize> sizes(terms_.size());
            for (const std::size_t term : active) {
                tallies_[term] = {.points = pilots[term].points(),
                                  .tempering = pilots[term].tempering(terms_[term].grid.axes())};
                sizes[term] = {pilots[term].points(), fewest_replicates};
            }
            sample(sizes, {options_.seed, sentence({"adaptation ", round}), true}, 0);
            for (const std::size_t term : active) {
                pilots[term].learn(tallies_[term], terms_[term].grid);
            }
        }
    }

    /// From the latest pilot samples.
    [[nodiscard]] std::vector<Forecast> plan_final_sample() const {
        std::vector<Forecast> forecasts = present_forecasts();
        double sum_of_errors = 0.0;
        for (const auto& forecast : forecasts) {
            sum_of_errors += std::sqrt(forecast.variance * double(forecast.size.points));
        }
        const std::uint64_t affordable =
            std::bit_floor(spare() / (fewest_replicates_alone * terms_.size()));
        std::uint64_t cost = 0;
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            // The error of the sum should rest on enough replicates; few and long ones are faster.
            Forecast& forecast = forecasts[term];
            const double error = std::sqrt(forecast.variance * double(forecast.size.points));
            const double share = sum_of_errors > 0.0 ? error / sum_of_errors : 1.0;
            const std::uint64_t replicates = std::clamp(static_cast<std::uint64_t>(40.0 * share),
                                                        fewest_replicates, fewest_replicates_alone);
            const std::uint64_t points =
                std::max<std::uint64_t>(8, std::min(forecast.size.points, affordable));
            forecast.variance *= double(forecast.size.points) / double(points);
            forecast.size = {points, replicates};
            forecast.gain = std::exp2(tallies_[term].convergence_rate());
            forecast.merge = 2 * replicates;
            cost += forecast.size.total();
        }
        plan(forecasts, spare() - std::min(spare(), cost));
        return forecasts;
    }

    void integrate() {
        std::vector<Forecast> forecasts = plan_final_sample();
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            tallies_[term] = {.points = forecasts[term].size.points};
        }
        const std::uint64_t adaptation = result_.evaluations;
        while (true) {
            std::vector<SampleSize> sizes(terms_.size());
            for (std::size_t term = 0; term < terms_.size(); ++term) {
                sizes[term] = forecasts[term].size;
            }
            const std::uint64_t before = result_.evaluations;
            sample(sizes, final_series(), adaptation);
            if (result_.absolute.value > 0.0 && result_.absolute.value < 1e-140) {
                throw NumericalError{"the integrand is too small to square: scale it up"};
            }
            result_.outcome = outcome();
            if (result_.outcome != Outcome::evaluation_limit || result_.evaluations == before) {
                return;
            }
            // The forecast was too hopeful. One stray weight must not commit us to a long run.
            forecasts = present_forecasts();
            plan(forecasts, std::min(spare(), result_.evaluations - adaptation));
            prefer_longer_replicates(forecasts);
        }
    }

    /// Doubling the points of each replicate gains more than doubling their number.
    void prefer_longer_replicates(std::span<Forecast> forecasts) const {
        if (spare() < 2 * result_.evaluations) {
            return;
        }
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            const auto [points, replicates] = tallies_[term].size();
            if (2 * forecasts[term].size.replicates >= 3 * replicates &&
                points < SampleSize::max_points) {
                forecasts[term].size = {2 * points, replicates};
            }
        }
    }

    void sample(std::span<const SampleSize> sizes, const Series& series,
                std::uint64_t start_of_stage) {
        const std::uint64_t before = result_.evaluations;
        extend(tallies_, sizes, terms_, series, options_.threads,
               [&](std::uint64_t done, std::uint64_t total) {
                   result_.evaluations = before + done;
                   report(options_, {series.adapting ? Stage::adapting : Stage::integrating,
                                     before - start_of_stage + done,
                                     before - start_of_stage + total, result_.integral});
               });
        result_ = {.seed = options_.seed, .evaluations = result_.evaluations};
        size_of_integral_ = 0.0;
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            const Role role = terms_[term].role;
            add_term(result_,
                     {terms_[term].name, tallies_[term].integral(), tallies_[term].absolute()},
                     role);
            size_of_integral_ += role == Role::events ? 0.0 : tallies_[term].absolute().value;
        }
    }

    [[nodiscard]] std::vector<Forecast> present_forecasts() const {
        const double for_i = target(cancels() ? cancelled_scale() : result_.integral.value);
        const double for_j = target_for_j();
        const auto ratio = [](double error, double aim) { return aim > 0.0 ? error / aim : 0.0; };
        std::vector<Forecast> forecasts;
        forecasts.reserve(terms_.size());
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            const Tally& tally = tallies_[term];
            const Role role = terms_[term].role;
            const double error =
                std::max(role == Role::events ? 0.0 : ratio(tally.integral().error, for_i),
                         role == Role::integral ? 0.0 : ratio(tally.absolute().error, for_j));
            forecasts.push_back(
                {tally.size(), square(error) * double(tally.size().replicates), terms_[term].cost});
        }
        return forecasts;
    }

    [[nodiscard]] Outcome outcome() const {
        const auto& i = result_.integral;
        const auto& j = result_.absolute;
        if (size_of_integral_ == 0.0) {
            return Outcome::compatible_with_zero;
        }
        if (j.error > target_for_j()) {
            return Outcome::evaluation_limit;
        }
        if (i.error <= target(i.value)) {
            return Outcome::converged;
        }
        return cancels() && i.error <= target(cancelled_scale()) ? Outcome::compatible_with_zero
                                                                 : Outcome::evaluation_limit;
    }

    [[nodiscard]] double target(double value) const {
        return std::max(options_.precision * std::abs(value), options_.absolute_precision);
    }
    [[nodiscard]] double target_for_j() const {
        return goal_ == Goal::events ? target(result_.absolute.value) : HUGE_VAL;
    }
    [[nodiscard]] bool cancels() const {
        return std::abs(result_.integral.value) <=
               std::min(4.0 * result_.integral.error, cancelled_scale());
    }
    /// Stands in for I as the measure of precision while I cannot be told from zero.
    [[nodiscard]] double cancelled_scale() const { return 0.1 * size_of_integral_; }
    [[nodiscard]] std::uint64_t spare() const {
        return options_.max_evaluations - std::min(options_.max_evaluations, result_.evaluations);
    }

    std::vector<Term> terms_;
    SamplingOptions options_;
    Goal goal_;
    std::vector<Tally> tallies_;
    Integration result_;
    double size_of_integral_ = 0.0;  ///< What J would be for the terms that count in I.
};

}  // namespace mcnlo::detail::sampling

#ifndef MCNLO_COMPILED
#include "mcnlo/sampling/detail/adaptive_sum-inl.hpp"
#endif
