#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/sampling/detail/cells.hpp"

namespace mcnlo::detail::sampling {

/// Uniform points of the mapped cube, and their weights.
struct TrainingPoints {
    std::size_t axes = 0;
    std::vector<float> coordinates{};  ///< Point after point.
    std::vector<double> weights{};
    std::size_t held_out = 0;  ///< So many of the last have no say in the shape of the cells.
};

/// How a weight compares with the height that its cell would have had without it.
struct HeldOutPoint {
    double ratio;
    double contribution;  ///< To the integral.
};

/// Cuts the cube into cells in which the weight varies little, and gives each a height: the
/// fourth root of the mean fourth power, which follows the largest weights with little noise.
class CellLearner {
public:
    std::vector<int> splits;
    std::vector<double> heights;
    std::vector<HeldOutPoint> held_out;

    /// No height is below `floor`, so that no region is ever left out.
    CellLearner(const TrainingPoints& points, double floor)
        : points_{&points}, floor_{floor}, box_(points.axes) {
        std::vector<Entry> entries(points.weights.size());
        for (std::size_t i = 0; i < entries.size(); ++i) {
            entries[i] = {i, square(square(points.weights[i] / floor))};
        }
        const std::size_t shaping = entries.size() - points.held_out;
        grow(std::span{entries}.first(shaping), std::span{entries}.subspan(shaping), {}, 0);
    }

private:
    static constexpr std::size_t fewest_points = 12;
    /// A cell's mean counts its parent's as this many points: few points may all miss a peak.
    static constexpr double prior_points = 1.0;

    struct Entry {
        std::size_t index;
        double power;
    };
    struct Moment {
        double mean = 0.0;
        double leverage = 0.0;  ///< The derivative of the mean by the power of one of its points.
    };
    struct Sum {
        double power = 0.0;
        std::size_t count = 0;
    };

    static double root(double power) { return std::sqrt(std::sqrt(power)); }

    [[nodiscard]] double height(double mean) const { return floor_ * root(std::max(mean, 1.0)); }

    [[nodiscard]] int step_of(const Entry& entry, std::size_t axis) const {
        const double u = points_->coordinates[entry.index * points_->axes + axis];
        return std::clamp(static_cast<int>((u - box_[axis].low) * cut_steps / box_[axis].width), 0,
                          cut_steps - 1);
    }

    void grow(std::span<Entry> shaping, std::span<Entry> testing, const Moment& parent,
              std::size_t depth) {
        const auto add = [](double sum, const Entry& entry) { return sum + entry.power; };
        const double power = std::accumulate(shaping.begin(), shaping.end(), 0.0, add) +
                             std::accumulate(testing.begin(), testing.end(), 0.0, add);
        const double count = static_cast<double>(shaping.size() + testing.size()) + prior_points;
        const Moment own{(power + prior_points * parent.mean) / count,
                         (1.0 + prior_points * parent.leverage) / count};
        const int split = depth < max_tree_depth && own.mean > 1.0 ? best_split(shaping) : leaf;
        splits.push_back(split);
        if (split == leaf) {
            heights.push_back(height(own.mean));
            for (const Entry& entry : testing) {
                const double weight = points_->weights[entry.index];
                held_out.push_back({weight / height(own.mean - own.leverage * entry.power),
                                    weight / static_cast<double>(points_->held_out)});
            }
            return;
        }
        const auto axis = static_cast<std::size_t>(split / cut_steps);
        const int step = split % cut_steps;
        const auto divide = [&](std::span<Entry> entries) {
            const auto upper = std::ranges::partition(
                entries, [&](const Entry& entry) { return step_of(entry, axis) < step; });
            return entries.size() - upper.size();
        };
        const std::size_t shaping_below = divide(shaping);
        const std::size_t testing_below = divide(testing);
        const Interval whole = box_[axis];
        box_[axis] = whole.below(step);
        grow(shaping.first(shaping_below), testing.first(testing_below), own, depth + 1);
        box_[axis] = whole.above(step);
        grow(shaping.subspan(shaping_below), testing.subspan(testing_below), own, depth + 1);
        box_[axis] = whole;
    }

    /// The cut that leaves the least volume under the heights. Even one that gains nothing is
    /// made: VEGAS has flattened each axis, so a correlation shows only after the first cut.
    [[nodiscard]] int best_split(std::span<const Entry> entries) const {
        int best = leaf;
        double least = HUGE_VAL;
        for (std::size_t axis = 0; axis < box_.size() && entries.size() >= 2 * fewest_points;
             ++axis) {
            std::array<Sum, cut_steps> slices{};
            for (const Entry& entry : entries) {
                Sum& slice = slices[static_cast<std::size_t>(step_of(entry, axis))];
                slice = {slice.power + entry.power, slice.count + 1};
            }
            for (int step = 1; step < cut_steps; ++step) {
                const double volume = volume_under(std::span{slices}.first(std::size_t(step))) +
                                      volume_under(std::span{slices}.subspan(std::size_t(step)));
                if (volume < least) {
                    least = volume;
                    best = static_cast<int>(axis) * cut_steps + step;
                }
            }
        }
        return least > 0.0 ? best : leaf;
    }

    static double volume_under(std::span<const Sum> slices) {
        Sum sum;
        for (const Sum& slice : slices) {
            sum = {sum.power + slice.power, sum.count + slice.count};
        }
        const auto count = static_cast<double>(sum.count);
        return sum.count < fewest_points ? HUGE_VAL : count * root(sum.power / count);
    }

    const TrainingPoints* points_;
    double floor_;
    std::vector<Interval> box_;
};

}  // namespace mcnlo::detail::sampling
