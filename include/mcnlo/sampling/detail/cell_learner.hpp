#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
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
    std::size_t held_out = 0;  ///< So many of the last only test the result.
};

/// A held-out point whose weight is above the height of its cell.
struct Overshoot {
    double ratio;   ///< Weight over height.
    double volume;  ///< Its share of the volume under the heights.
};

/// Cuts the cube into cells in which the weight varies little, and gives each a height: the
/// eighth root of the mean eighth power, which follows the largest weight with less noise.
class CellLearner {
public:
    std::vector<int> splits;
    std::vector<double> heights;
    double volume = 0.0;  ///< Under the heights.
    std::vector<Overshoot> overshoots;

    /// No height is below `floor`, so that no region is ever left out.
    CellLearner(const TrainingPoints& points, double floor)
        : points_{&points}, floor_{floor}, box_(points.axes) {
        std::vector<Entry> entries(points.weights.size());
        for (std::size_t i = 0; i < entries.size(); ++i) {
            entries[i] = {points.coordinates.data() + i * points.axes,
                          square(points.weights[i] / floor)};
        }
        const auto shaping = std::span{entries}.first(entries.size() - points.held_out);
        grow(shaping, std::span{entries}.last(points.held_out), own_height(shaping), 0);
    }

    /// Largest first.
    void sort_overshoots() {
        std::ranges::stable_sort(overshoots, std::greater{}, &Overshoot::ratio);
    }

private:
    static constexpr double fewest_points = 24.0;

    struct Entry {
        const float* point;
        double square;  ///< Of the weight over the floor.
    };
    struct Sum {
        double squares = 0.0;
        double count = 0.0;

        /// In proportion to the volume under the root mean square.
        [[nodiscard]] double volume() const { return std::sqrt(std::max(squares, 0.0) * count); }
    };

    static double own_height(std::span<const Entry> entries) {
        double sum = 0.0;
        for (const Entry& entry : entries) {
            sum += square(square(entry.square));
        }
        return std::sqrt(std::sqrt(std::sqrt(sum / static_cast<double>(entries.size()))));
    }

    [[nodiscard]] auto step_along(std::size_t axis) const {
        return [axis, low = box_[axis].low, scale = cut_steps / box_[axis].width](const Entry& e) {
            return std::clamp(static_cast<int>((e.point[axis] - low) * scale), 0, cut_steps - 1);
        };
    }

    void grow(std::span<Entry> shaping, std::span<Entry> testing, double parent_height,
              std::size_t depth) {
        const auto count = static_cast<double>(shaping.size());
        // The parent's height counts as so many points, since the cell's own few may all miss a
        // peak.
        const double prior_points = std::max(32.0, 10.0 * static_cast<double>(box_.size()));
        const double height =
            std::lerp(own_height(shaping), parent_height, prior_points / (count + prior_points));
        const bool divisible = depth < max_tree_depth && height > 1.0 && count >= 2 * fewest_points;
        const int split = splits.emplace_back(divisible ? best_split(shaping) : leaf);
        if (split == leaf) {
            add_leaf(std::max(height, 1.0), testing);
            return;
        }
        const auto axis = static_cast<std::size_t>(split / cut_steps);
        const int step = split % cut_steps;
        const auto divide = [&](std::span<Entry> entries) {
            // Without a branch, which the processor could not predict.
            const auto step_of = step_along(axis);
            std::size_t below = 0;
            for (Entry& entry : entries) {
                const bool is_below = step_of(entry) < step;
                std::swap(entry, entries[below]);
                below += static_cast<std::size_t>(is_below);
            }
            return below;
        };
        const std::size_t shaping_below = divide(shaping);
        const std::size_t testing_below = divide(testing);
        const Interval whole = box_[axis];
        box_[axis] = whole.below(step);
        grow(shaping.first(shaping_below), testing.first(testing_below), height, depth + 1);
        box_[axis] = whole.above(step);
        grow(shaping.subspan(shaping_below), testing.subspan(testing_below), height, depth + 1);
        box_[axis] = whole;
    }

    void add_leaf(double height, std::span<const Entry> testing) {
        volume += heights.emplace_back(floor_ * height) * volume_of(box_);
        for (const Entry& entry : testing) {
            if (entry.square > square(height)) {
                overshoots.push_back({std::sqrt(entry.square) / height,
                                      floor_ * height / static_cast<double>(points_->held_out)});
            }
        }
    }

    /// The cut that saves most volume, with a liking for even ones. It is made even if it saves
    /// none: VEGAS has flattened each axis, so a correlation shows only after the first cut.
    [[nodiscard]] int best_split(std::span<const Entry> entries) const {
        int best = leaf;
        double most = -HUGE_VAL;
        for (std::size_t axis = 0; axis < box_.size(); ++axis) {
            std::array<Sum, cut_steps> slices{};
            Sum all{0.0, static_cast<double>(entries.size())};
            const auto step_of = step_along(axis);
            for (const Entry& entry : entries) {
                Sum& slice = slices[static_cast<std::size_t>(step_of(entry))];
                slice = {slice.squares + entry.square, slice.count + 1.0};
                all.squares += entry.square;
            }
            Sum below;
            for (std::size_t step = 1; step < cut_steps; ++step) {
                below = {below.squares + slices[step - 1].squares,
                         below.count + slices[step - 1].count};
                const Sum above{all.squares - below.squares, all.count - below.count};
                const double merit = (1.000001 * all.volume() - below.volume() - above.volume()) *
                                     below.count * above.count;
                if (std::min(below.count, above.count) >= fewest_points && merit > most) {
                    most = merit;
                    best = static_cast<int>(axis * cut_steps + step);
                }
            }
        }
        return most > 0.0 ? best : leaf;
    }

    const TrainingPoints* points_;
    double floor_;
    std::vector<Interval> box_;
};

}  // namespace mcnlo::detail::sampling
