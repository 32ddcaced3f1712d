#pragma once

#include <gsl/gsl_randist.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace mcnlo::detail::sampling {

/// Draws an index in constant time, in proportion to its weight (Walker's method, from GSL).
class AliasTable {
public:
    /// The weights are finite and not negative, and at least one is positive.
    explicit AliasTable(std::span<const double> weights)
        : entries_(weights.size()), size_{static_cast<double>(weights.size())} {
        const std::unique_ptr<gsl_ran_discrete_t, decltype(&gsl_ran_discrete_free)> table{
            gsl_ran_discrete_preproc(weights.size(), weights.data()), gsl_ran_discrete_free};
        for (std::size_t own = 0; own < entries_.size(); ++own) {
            entries_[own] = {table->F[own], table->A[own] - own};
        }
    }

    /// As gsl_ran_discrete, but without its two unpredictable branches. `uniform` is below 1.
    [[nodiscard]] std::size_t draw(double uniform) const {
        const auto own = static_cast<std::size_t>(static_cast<std::int64_t>(uniform * size_));
        const auto& [threshold, to_alias] = entries_[own];
        return own + static_cast<std::size_t>(uniform >= threshold) * to_alias;
    }

private:
    struct Entry {
        double threshold;
        std::size_t to_alias;  ///< The step there, which may wrap around.
    };

    std::vector<Entry> entries_;
    double size_;
};

/// A binary tree of boxes is stored as a list of its nodes, each before its lower and then its
/// upper part. A leaf is 0; any other node is axis * cut_steps + the place of its cut.
inline constexpr int cut_steps = 8;
inline constexpr int leaf = 0;
inline constexpr std::size_t max_tree_depth = 48;

struct Interval {
    double low = 0.0;
    double width = 1.0;

    [[nodiscard]] Interval below(int step) const { return {low, width * step / cut_steps}; }
    [[nodiscard]] Interval above(int step) const {
        return {low + below(step).width, width - below(step).width};
    }
};

[[nodiscard]] inline double volume_of(std::span<const Interval> box) {
    double volume = 1.0;
    for (const Interval& side : box) {
        volume *= side.width;
    }
    return volume;
}

/// The leaves of such a tree, which tile the unit cube.
class Cells {
public:
    /// Nothing, if `splits` is not a tree on that many axes.
    [[nodiscard]] static std::optional<Cells> from(std::span<const int> splits, std::size_t axes) {
        Cells cells{axes};
        std::vector<Interval> box(axes);
        if (cells.read(splits, box, 0) && splits.empty()) {
            return cells;
        }
        return std::nullopt;
    }

    [[nodiscard]] const std::vector<double>& volumes() const { return volumes_; }
    /// The lower end and the width on each axis. An odd number of axes is followed by 0 and 1.
    [[nodiscard]] const double* box(std::size_t cell) const {
        return sides_.data() + cell * 2 * (axes_ + axes_ % 2);
    }

private:
    explicit Cells(std::size_t axes) : axes_{axes} {}

    bool read(std::span<const int>& splits, std::vector<Interval>& box, std::size_t depth) {
        if (splits.empty() || splits.front() < 0 || depth > max_tree_depth) {
            return false;
        }
        const int node = splits.front();
        splits = splits.subspan(1);
        if (node == leaf) {
            for (std::size_t axis = 0; axis < axes_ + axes_ % 2; ++axis) {
                const Interval side = axis < axes_ ? box[axis] : Interval{};
                sides_.push_back(side.low);
                sides_.push_back(side.width);
            }
            volumes_.push_back(volume_of(box));
            return true;
        }
        const auto axis = static_cast<std::size_t>(node / cut_steps);
        const int step = node % cut_steps;
        if (axis >= axes_ || step == 0) {
            return false;
        }
        const Interval whole = box[axis];
        box[axis] = whole.below(step);
        const bool lower = read(splits, box, depth + 1);
        box[axis] = whole.above(step);
        const bool both = lower && read(splits, box, depth + 1);
        box[axis] = whole;
        return both;
    }

    std::size_t axes_;
    std::vector<double> sides_;
    std::vector<double> volumes_;
};

}  // namespace mcnlo::detail::sampling
