#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/sampling/detail/sobol.hpp"
#include "mcnlo/sampling/detail/term.hpp"
#include "mcnlo/sampling/options.hpp"
#include "mcnlo/sampling/ordered_map.hpp"

namespace mcnlo::detail::sampling {

/// Moves a term's grid onto the region that passes its cuts, by the cross-entropy method
/// (Rubinstein, Eur. J. Oper. Res. 99, 89): each round adapts to the points that came nearest. A
/// grid leaves no part of the cube out, so a poor search costs time and makes no bias.
class CutSearch {
public:
    CutSearch(Term& term, std::uint64_t seed, std::size_t position)
        : term_{term}, sequence_{term.dimensions, most_points}, seed_{seed}, position_{position} {
        assert(term.distance);
    }

    /// False if no point passed.
    [[nodiscard]] bool run() {
        bool has_passed = false;
        int idle_rounds = 0;
        double nearest = HUGE_VAL;
        double best_share = 0.0;
        for (round_ = 0; round_ < most_rounds && idle_rounds < patience; ++round_) {
            measure();
            const std::size_t passing = count_below(least_failing);
            has_passed = has_passed || passing > 0;
            if (passing >= points_ / 4) {
                break;
            }
            const double level = passing >= enough_points ? least_failing : eighth_nearest();
            // Distances that are all alike, as those of a yes or no, give no direction.
            const std::size_t nearer = count_below(level);
            if (nearer < enough_points && points_ < most_points) {
                points_ *= 4;
                continue;
            }
            if (nearer == 0) {
                break;
            }
            adapt_below(level);
            const double share = static_cast<double>(passing) / static_cast<double>(points_);
            const bool gains = share > 1.2 * best_share || level < 0.995 * nearest;
            idle_rounds = gains ? 0 : idle_rounds + 1;
            best_share = std::max(best_share, share);
            nearest = std::min(nearest, level);
            if (nearer > 8 * enough_points && points_ > fewest_points) {
                points_ /= 4;
            }
        }
        return has_passed;
    }

private:
    static constexpr std::size_t fewest_points = 1U << 12U;
    static constexpr std::size_t most_points = 1U << 20U;
    static constexpr std::size_t enough_points = 100;
    static constexpr std::uint64_t most_rounds = 80;
    static constexpr int patience = 4;
    static constexpr double least_failing = 1e-300;

    /// The same points throughout a round.
    [[nodiscard]] ScrambledSobol points() const {
        return {sequence_, term_.dimensions, {seed_, "cuts", round_, position_}, 0};
    }

    void measure() {
        distances_.resize(points_);
        double* next = distances_.data();
        term_.scan(points(), points_, [&](auto /*u*/, std::span<const Pack> x, Pack /*jacobian*/) {
            const Pack distance = term_.distance(x);
            select(distance >= 0.0, distance, HUGE_VAL).store(next);
            next += lanes;
        });
    }

    [[nodiscard]] std::size_t count_below(double level) const {
        return static_cast<std::size_t>(
            std::ranges::count_if(distances_, [level](double one) { return one < level; }));
    }

    [[nodiscard]] double eighth_nearest() const {
        std::vector<double> sorted = distances_;
        const auto place = sorted.begin() + std::ssize(sorted) / 8;
        std::nth_element(sorted.begin(), place, sorted.end());
        return *place;
    }

    void adapt_below(double level) {
        std::vector<double> sums(term_.grid.axes() * Grid::sums_per_axis);
        const double* next = distances_.data();
        term_.scan(points(), points_, [&](std::span<const Pack> u, auto /*x*/, Pack jacobian) {
            term_.grid.record(u, select(Pack::load(next) < level, jacobian, 0.0), sums);
            next += lanes;
        });
        term_.grid.adapt(sums, true);
    }

    Term& term_;
    SobolSequence sequence_;
    std::uint64_t seed_;
    std::size_t position_;
    std::uint64_t round_ = 0;
    std::size_t points_ = fewest_points;
    std::vector<double> distances_;
};

/// Prepares the grids of the terms that have cuts, and throws if these leave nothing of the sum.
inline void search_cuts(std::span<Term> terms, const SamplingOptions& options) {
    if (std::ranges::all_of(terms, [](const Term& term) { return term.cuts.empty(); })) {
        return;
    }
    bool has_room = false;
    ordered_map(
        terms.size(), options.threads,
        [&](std::size_t term) {
            return terms[term].cuts.empty() || CutSearch{terms[term], options.seed, term}.run();
        },
        [&](bool is_found) { has_room = has_room || is_found; });
    if (!has_room) {
        refuse_input({"the cuts leave no phase space: no point passes ", terms.front().cuts});
    }
}

}  // namespace mcnlo::detail::sampling
