#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/bound_tree.hpp"
#include "mcnlo/sampling/detail/walk.hpp"

namespace mcnlo::detail::sampling {

/// Raises bounds in corners too small for the training points to have seen. Chains climb the ratio
/// of weight to bound, and wherever it gets large, a small cell around the spot gets a new bound.
class TailSearch {
public:
    /// `total` is J, of all terms.
    TailSearch(const Term& term, BoundTree& tree, double total)
        : term_{&term}, tree_{&tree}, total_{total} {}

    /// Stops early once the volume under the bounds has grown by `budget`.
    void run(std::span<const Site> starts, double budget, RandomStream random) {
        constexpr std::size_t chains = 32;
        constexpr int steps = 32;
        const auto density = [&](const Site& site) {
            const double ratio = site.weight / tree_->bound_at(site.u);
            return site.weight * ratio * ratio * ratio;
        };
        for (std::size_t first = 0; first < starts.size() && added_ < budget; first += chains) {
            const auto batch = starts.subspan(first, std::min(chains, starts.size() - first));
            Walk walk{*term_, {batch.begin(), batch.end()}};
            for (int step = 0; step < steps; ++step) {
                walk.step(step % 2 == 0 ? 1.0 : 0.4, density, random);
                for (const Site& site : walk.sites()) {
                    if (site.weight > large_ratio * tree_->bound_at(site.u) && added_ < budget) {
                        cover(site);
                    }
                }
            }
        }
    }

private:
    static constexpr double large_ratio = 2.5;
    /// A point that comes twice does no harm, and a lower bound can cover a wider cell.
    static constexpr double ratio_left = 2.0;
    /// The most that one new bound may add to the volume under all bounds, over J.
    static constexpr double volume_each = 3e-4;

    /// The weight in each slice of a cell, along one axis through a site.
    using Profile = std::array<double, cut_steps>;

    void cover(const Site& site) {
        BoundTree::Cell cell = tree_->cell_at(site.u);
        const double height = site.weight / ratio_left;
        const double rise = height - tree_->bound_at(site.u);
        std::vector<Profile> profiles(cell.box.size());
        std::vector<bool> is_known(cell.box.size());
        while (rise * volume_of(cell.box) > volume_each * total_) {
            for (std::size_t axis = 0; axis < profiles.size(); ++axis) {
                if (!is_known[axis]) {
                    profiles[axis] = profile(site, axis, cell.box[axis]);
                    is_known[axis] = true;
                }
            }
            const int split = best_split(site, cell.box, profiles);
            if (split == leaf || cell.depth == max_tree_depth) {
                return;
            }
            tree_->cut(cell, split, site.u);
            is_known[static_cast<std::size_t>(split / cut_steps)] = false;
        }
        tree_->set_bound(cell, height);
        added_ += rise * volume_of(cell.box);
    }

    [[nodiscard]] Profile profile(const Site& site, std::size_t axis, const Interval& side) const {
        std::vector<Site> probes(cut_steps, site);
        for (std::size_t slice = 0; slice < probes.size(); ++slice) {
            probes[slice].u[axis] =
                side.low + side.width * (static_cast<double>(slice) + 0.5) / cut_steps;
        }
        weigh(*term_, probes);
        Profile weights{};
        std::ranges::transform(probes, weights.begin(), &Site::weight);
        return weights;
    }

    /// The cut that takes from the site's cell the most volume with the lowest weights.
    [[nodiscard]] static int best_split(const Site& site, std::span<const Interval> box,
                                        std::span<const Profile> profiles) {
        int best = leaf;
        double most = 0.0;
        for (std::size_t axis = 0; axis < box.size(); ++axis) {
            const std::span<const double> weights = profiles[axis];
            for (std::size_t step = 1; step < cut_steps; ++step) {
                const bool is_below = site.u[axis] < box[axis].above(static_cast<int>(step)).low;
                const auto taken = is_below ? weights.subspan(step) : weights.first(step);
                const double fall = 1.0 - std::ranges::max(taken) / site.weight;
                const double merit = static_cast<double>(taken.size()) *
                                     square(square(square(std::max(fall, 0.01))));
                if (merit > most) {
                    most = merit;
                    best = static_cast<int>(axis * cut_steps + step);
                }
            }
        }
        return best;
    }

    const Term* term_;
    BoundTree* tree_;
    double total_;
    double added_ = 0.0;
};

}  // namespace mcnlo::detail::sampling
