#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/sampling/detail/plan.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace mcnlo::detail::sampling {

/// The results of one term's replicates.
struct Tally {
    std::uint64_t points = 0;         ///< In each replicate.
    unsigned tempering = 0;           ///< Square roots taken of each term of `bin_squares`.
    std::vector<double> integrals{};  ///< Each replicate's estimate of I.
    std::vector<double> absolutes{};  ///< And of J.
    double value_squares = 0.0;       ///< Over all points.
    double magnitude_squares = 0.0;
    std::vector<double> bin_squares{};  ///< For Grid::adapt, if the series is `adapting`.
    std::vector<double> weights{};  ///< Else the first `kept` magnitudes of the first replicates.
    std::uint64_t kept = std::min(points, max_weights / 16);

    static constexpr std::uint64_t max_weights = 1U << 18U;

    [[nodiscard]] SampleSize size() const { return {points, integrals.size()}; }
    [[nodiscard]] Estimate integral() const { return mean_of(integrals); }
    [[nodiscard]] Estimate absolute() const { return mean_of(absolutes); }

    /// Makes each replicate the first part of a longer one.
    void lengthen(std::uint64_t longer) {
        for (std::size_t replicate = 0; replicate < integrals.size(); ++replicate) {
            integrals[replicate] *= static_cast<double>(points) / static_cast<double>(longer);
            absolutes[replicate] *= static_cast<double>(points) / static_cast<double>(longer);
        }
        points = longer;
    }

    /// How many points of equal weight the sample is worth.
    [[nodiscard]] double effective_points() const {
        const double sum = absolute().value * static_cast<double>(size().total());
        return magnitude_squares > 0.0 ? square(sum) / magnitude_squares : 0.0;
    }

    /// The p for which the variance has fallen as points^-p, from that of a single point.
    [[nodiscard]] double convergence_rate() const {
        const auto [mean, error] = integral();
        const double one = value_squares / static_cast<double>(size().total()) - square(mean);
        const double all = square(error) * static_cast<double>(integrals.size());
        return one > all && all > 0.0
                   ? std::clamp(std::log(one / all) / std::log(static_cast<double>(points)), 1.0,
                                3.0)
                   : 1.0;
    }

private:
    static Estimate mean_of(std::span<const double> values) {
        if (values.size() < 2) {
            return {};
        }
        const auto count = static_cast<double>(values.size());
        const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
        double squares = 0.0;
        for (const double value : values) {
            squares += square(value - mean);
        }
        return {mean, std::sqrt(squares / (count * (count - 1.0)))};
    }
};

}  // namespace mcnlo::detail::sampling
