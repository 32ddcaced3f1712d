#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

namespace mcnlo::detail::sampling {

/// Independent randomisations of the first `points` (a power of two) of Sobol's sequence.
struct SampleSize {
    static constexpr std::uint64_t max_points = 1U << 22U;

    std::uint64_t points = 0;
    std::uint64_t replicates = 0;

    [[nodiscard]] std::uint64_t total() const { return points * replicates; }
};

/// A term's sample while it is planned, and the variance to expect from it.
struct Forecast {
    SampleSize size;
    double variance;          ///< Of one replicate, in units of the sum's target.
    double cost;              ///< Of one point.
    double gain = 0.0;        ///< Doubling the points divides the variance by this.
    std::uint64_t merge = 0;  ///< So many replicates give way to half as many, twice as long.

    [[nodiscard]] double mean_variance() const {
        return variance / static_cast<double>(size.replicates);
    }

    /// The fall in variance for each unit of time, from further points.
    [[nodiscard]] double benefit() const {
        return mean_variance() / (cost * static_cast<double>(size.total()));
    }

    void grow(std::uint64_t replicates) {
        size.replicates += replicates;
        if (size.replicates == merge && size.points < SampleSize::max_points) {
            size = {2 * size.points, merge / 2};
            variance /= gain;
        }
    }
};

/// Enlarges the samples where that pays best, until the sum's variance is expected to be safely
/// below its target, or `spare` further evaluations are spent.
inline void plan(std::span<Forecast> forecasts, std::uint64_t spare) {
    constexpr double aim = 0.85;
    while (true) {
        double variance = 0.0;
        Forecast* leader = forecasts.data();
        for (Forecast& forecast : forecasts) {
            variance += forecast.mean_variance();
            leader = forecast.benefit() > leader->benefit() ? &forecast : leader;
        }
        Forecast& best = *leader;
        const std::uint64_t step =
            std::min(1 + best.size.replicates / 64, spare / best.size.points);
        if (variance <= aim || step == 0) {
            return;
        }
        spare -= step * best.size.points;
        best.grow(step);
    }
}

}  // namespace mcnlo::detail::sampling
