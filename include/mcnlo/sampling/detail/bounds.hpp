#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/sampling/detail/adaptive_sum.hpp"
#include "mcnlo/sampling/detail/cell_learner.hpp"
#include "mcnlo/sampling/detail/screen.hpp"
#include "mcnlo/sampling/detail/tail_search.hpp"
#include "mcnlo/sampling/detail/training.hpp"
#include "mcnlo/sampling/ordered_map.hpp"
#include "mcnlo/sampling/state.hpp"

namespace mcnlo::detail::sampling {

/// The mean weight at a few fixed points.
[[nodiscard]] inline double fingerprint(const Term& term) {
    constexpr std::uint64_t points = 32;
    const SobolSequence sequence{term.dimensions, points};
    Pack sum = 0.0;
    term.scan({sequence, term.dimensions, {0, "fingerprint"}, 0}, points,
              [&](std::span<const Pack> /*u*/, std::span<const Pack> x, Pack jacobian) {
                  const Sample<Pack> sample = term.evaluate(x);
                  sum += (sample.magnitude + 0.5 * sample.value) * jacobian;
              });
    return lane_sum(sum) / points;
}

/// A factor on a class's heights, and the part of J that stays above them.
struct Headroom {
    double factor = 1.0;
    double excess = 0.0;
};

/// The factor that the share `chance` of a class's trials exceed. Overshoots come largest first.
[[nodiscard]] inline Headroom headroom(const CellLearner& cells, double chance) {
    // One stray weight says little about the rate of its like, so it must not raise all bounds.
    constexpr std::size_t strays = 2;
    const std::vector<Overshoot>& sorted = cells.overshoots;
    if (sorted.size() <= strays) {
        return {sorted.empty() ? 1.0 : sorted[sorted.size() - 1].ratio, 0.0};
    }
    double volume = 0.0;
    double integral = 0.0;
    for (const Overshoot& point : sorted) {
        const double ratio = std::min(point.ratio, sorted[strays].ratio);
        if (volume + point.volume > chance * cells.volume) {
            return {ratio, integral - ratio * volume};
        }
        volume += point.volume;
        integral += point.volume * ratio;
    }
    return {1.0, integral - volume};
}

/// For a given excess, trials take least time if each class's chance to exceed its bounds is the
/// same multiple of its cost. This finds that multiple.
[[nodiscard]] inline double chance_per_cost(std::span<const CellLearner> classes,
                                            std::span<const double> costs, double excess) {
    double high = 1.0 / std::ranges::min(costs);
    double low = 1e-9 * high;
    for (int step = 0; step < 12; ++step) {
        const double middle = std::sqrt(low * high);
        double sum = 0.0;
        for (std::size_t index = 0; index < classes.size(); ++index) {
            sum += headroom(classes[index], middle * costs[index]).excess;
        }
        (sum > excess ? high : low) = middle;
    }
    return low;
}

/// Coordinates were rounded to floats, which may have put them on a face.
[[nodiscard]] inline double within_faces(double coordinate) {
    return std::clamp(coordinate, 1e-7, 1.0 - 1e-7);
}

/// The training points that are highest for their bounds, and the highest first.
[[nodiscard]] inline std::vector<Site> highest_sites(const TrainingPoints& points,
                                                     const BoundTree& tree, std::size_t dimensions,
                                                     RandomStream random) {
    std::vector<double> u(dimensions);
    const auto load = [&](std::size_t point) {
        std::copy_n(points.coordinates.data() + point * points.axes, points.axes, u.begin());
    };
    std::vector<std::pair<double, std::size_t>> ranking;
    for (std::size_t point = 0; point < points.weights.size(); ++point) {
        load(point);
        ranking.emplace_back(points.weights[point] / tree.bound_at(u), point);
    }
    const auto count = std::ssize(ranking) / 48;
    std::ranges::partial_sort(ranking, ranking.begin() + count, std::greater{});
    std::vector<Site> sites;
    for (const auto& [ratio, point] : std::span{ranking.begin(), ranking.begin() + count}) {
        std::ranges::generate(u, [&] { return random.uniform(); });
        load(point);
        std::ranges::transform(u, u.begin(), within_faces);
        sites.push_back({u});
    }
    return sites;
}

/// The training points with the term's estimates.
[[nodiscard]] inline std::vector<ScreenedPoint> screened_points(const Term& term,
                                                                const TrainingPoints& points,
                                                                const BoundTree& tree) {
    std::vector<ScreenedPoint> result;
    std::vector<Pack> u(term.dimensions, 0.5);
    std::vector<Pack> x(term.dimensions);
    for (std::size_t first = 0; first + lanes <= points.weights.size(); first += lanes) {
        for (std::size_t axis = 0; axis < points.axes; ++axis) {
            u[axis] = pack_of([&](std::size_t lane) {
                return within_faces(points.coordinates[(first + lane) * points.axes + axis]);
            });
        }
        const Pack jacobian = term.grid.map(u, x);
        const Pack estimate = term.estimate(x) * jacobian;
        for_each_lane(u, lanes, [&](std::size_t lane, std::span<const double> one) {
            result.push_back({points.weights[first + lane], estimate[lane], tree.bound_at(one)});
        });
    }
    return result;
}

/// Learns the cells and their bounds. J must not be zero.
[[nodiscard]] inline SamplerState learn_state(const AdaptiveSum& sum) {
    const Integration& result = sum.result();
    const Training training{sum};
    const std::vector<Tally>& tallies = sum.tallies();
    std::vector<std::size_t> makers;  // The terms that make events.
    std::vector<double> costs;
    for (std::size_t term = 0; term < tallies.size(); ++term) {
        if (sum.terms()[term].role != Role::integral) {
            makers.push_back(term);
            costs.push_back(sum.terms()[term].cost);
        }
    }
    const auto learn = [&](std::size_t maker) {
        const std::size_t term = makers[maker];
        const double floor = 0.01 * tallies[term].absolute().value + 1e-4 * result.absolute.value;
        CellLearner cells{training.points(term), floor};
        cells.sort_overshoots();
        return cells;
    };
    std::vector<CellLearner> classes;
    ordered_map(makers.size(), sum.options().threads, learn,
                [&](CellLearner&& cells) { classes.push_back(std::move(cells)); });
    // Screens may use a quarter of the repeats, each in proportion to its class.
    const double repeats = sum.options().overweight_share * result.absolute.value;
    const bool has_screens =
        std::ranges::any_of(sum.terms(), [](const Term& term) { return bool{term.estimate}; });
    const double screened_share = has_screens ? 0.25 : 0.0;
    const double chance = chance_per_cost(classes, costs, (1.0 - screened_share) * repeats);
    SamplerState state{.seed = result.seed,
                       .evaluations = result.evaluations,
                       .outcome = result.outcome,
                       .precision = sum.options().precision,
                       .absolute_precision = sum.options().absolute_precision};
    // The tails may add 2% to the trials, and each class has an equal part of that.
    double budget = 0.0;
    for (std::size_t maker = 0; const CellLearner& cells : classes) {
        budget += 0.02 * headroom(cells, chance * costs[maker++]).factor * cells.volume /
                  static_cast<double>(classes.size());
    }
    const auto finish = [&](std::size_t term) {
        const Term& own = training.term(term);
        const Tally& tally = tallies[term];
        ClassState learnt{own.name,         own.dimensions,   tally.integral(),
                          tally.absolute(), fingerprint(own), own.grid.parameters()};
        if (own.role == Role::integral) {
            learnt.splits = {leaf};
            learnt.bounds = {1.0};
            return learnt;
        }
        CellLearner& cells =
            *(classes.begin() + (std::ranges::find(makers, term) - makers.begin()));
        const double factor = headroom(cells, chance * own.cost).factor;
        for (double& height : cells.heights) {
            height *= factor;
        }
        BoundTree tree{own.grid.axes(), cells.splits, cells.heights};
        const TrainingPoints points = training.points(term);
        const std::vector<Site> starts =
            highest_sites(points, tree, own.dimensions, {result.seed, "starts", 0, term});
        TailSearch{own, tree, result.absolute.value}.run(starts, budget,
                                                         {result.seed, "tails", 0, term});
        tree.write(learnt.splits, learnt.bounds);
        if (own.estimate) {
            learnt.screen = screen_factor(
                screened_points(own, points, tree),
                screened_share * sum.options().overweight_share * learnt.absolute.value);
        }
        return learnt;
    };
    ordered_map(tallies.size(), sum.options().threads, finish,
                [&](ClassState&& learnt) { state.classes.push_back(std::move(learnt)); });
    return state;
}

}  // namespace mcnlo::detail::sampling
