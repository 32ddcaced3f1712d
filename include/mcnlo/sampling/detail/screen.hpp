#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/core/math.hpp"

// Rejection in two stages. Where a multiple of a term's cheap estimate lies below the bound of its
// cell, that takes the bound's place: a trial first passes with their ratio, and only then is the
// integrand computed. The events' distribution is the same for any estimate.
namespace mcnlo::detail::sampling {

/// The chance to pass. `ratio` is that multiple of the estimate over the bound. Some trials pass
/// everywhere, since the estimate may vanish where the integrand does not.
template <Number T>
[[nodiscard]] T chance_to_pass(const T& ratio) {
    constexpr double least = 0.05;
    return select(abs(ratio) < 1.0 - least, least + abs(ratio), 1.0);
}

/// A training point.
struct ScreenedPoint {
    double weight;
    double estimate;
    double bound;
};

/// The least factor on the estimate that leaves no more than `excess` of the mean weight above the
/// lowered bounds, beyond what was above the cells'. It is 0 if screening would spare too little.
[[nodiscard]] inline double screen_factor(std::span<const ScreenedPoint> points, double excess) {
    double weights = 0.0;
    double estimates = 0.0;
    double bounds = 0.0;
    for (const auto& [weight, estimate, bound] : points) {
        weights += weight;
        estimates += estimate;
        bounds += bound;
    }
    const double mean_ratio = weights / estimates;
    for (double factor = mean_ratio; factor > 0.0 && factor < 10.0 * mean_ratio; factor *= 1.04) {
        double passing = 0.0;
        double added = 0.0;
        for (const auto& [weight, estimate, bound] : points) {
            const double lowered = bound * chance_to_pass(factor * estimate / bound);
            passing += lowered;
            added += max(min(weight, bound) - lowered, 0.0);
        }
        if (passing > 0.75 * bounds) {
            break;
        }
        if (added <= excess * static_cast<double>(points.size())) {
            return factor;
        }
    }
    return 0.0;
}

/// The trials that have passed, until they fill a pack.
class Survivors {
public:
    /// Forgets all. A trial has so many numbers.
    void start(std::size_t width) {
        width_ = width + 1;
        rows_.resize(2 * lanes * width_);
        size_ = 0;
        gap_ = 0.0;
    }

    [[nodiscard]] bool is_full() const { return size_ >= lanes; }

    /// Without a branch: a trial that fails is overwritten by the next.
    void offer(std::span<const Pack> trials, const Mask& passes) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            double* row = &rows_[size_ * width_];
            for (const Pack& field : trials) {
                *row++ = field[lane];
            }
            *row = gap_;
            gap_ = passes[lane] ? 0.0 : gap_ + 1.0;
            size_ += static_cast<std::size_t>(passes[lane]);
        }
    }

    /// Hands out the first pack, and returns how many trials failed just before each of them.
    [[nodiscard]] Pack take(std::span<Pack> trials) {
        const auto field = [&](std::size_t which) {
            return pack_of([&](std::size_t lane) { return rows_[lane * width_ + which]; });
        };
        for (std::size_t which = 0; which < trials.size(); ++which) {
            trials[which] = field(which);
        }
        const Pack gaps = field(trials.size());
        size_ -= lanes;
        std::copy_n(&rows_[lanes * width_], size_ * width_, rows_.begin());
        return gaps;
    }

private:
    std::vector<double> rows_;
    std::size_t width_ = 0;
    std::size_t size_ = 0;
    double gap_ = 0.0;
};

}  // namespace mcnlo::detail::sampling
