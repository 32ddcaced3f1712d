#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

#include "mcnlo/sampling/integration.hpp"

// Whether the weights of a file can be a sample of the cross section that it states.
namespace mcnlo::detail {

/// The mean and the spread of weights, by Welford's updates.
struct WeightSums {
    std::uint64_t count = 0;
    std::uint64_t negative = 0;
    double mean = 0.0;
    double spread = 0.0;
    double mean_size = 0.0;
    double least_size = std::numeric_limits<double>::infinity();  ///< Of those that are not zero.
    double greatest_size = 0.0;

    void add(double weight) {
        const double size = std::abs(weight);
        const double step = weight - mean;
        const double share = 1.0 / static_cast<double>(++count);
        mean += step * share;
        spread += step * (weight - mean);
        mean_size += (size - mean_size) * share;
        negative += weight < 0.0 ? 1U : 0U;
        least_size = size > 0.0 ? std::min(least_size, size) : least_size;
        greatest_size = std::max(greatest_size, size);
    }

    [[nodiscard]] double events() const { return static_cast<double>(count); }
    [[nodiscard]] double sum() const { return mean * events(); }
    [[nodiscard]] double sum_of_squares() const { return spread + mean * sum(); }
    /// Of the mean.
    [[nodiscard]] double error() const {
        return std::sqrt(spread / (std::max(events(), 1.0) * std::max(events() - 1.0, 1.0)));
    }
    /// But for signs, zeros and the rounding of a file.
    [[nodiscard]] bool are_equal() const { return greatest_size <= 1.001 * least_size; }
};

/// Five digits, for a message.
[[nodiscard]] inline std::string rounded(double value) {
    std::array<char, 32> text{};
    const auto format = std::chars_format::general;
    return {text.data(), std::to_chars(text.begin(), text.end(), value, format, 5).ptr};
}

/// How far an honest result may be from a stated one. Generators correct their weights for
/// overweight points, or state the result of an earlier stage, by about a per cent.
[[nodiscard]] inline double allowance(const Estimate& stated, double own_error = 0.0) {
    return 5.0 * std::hypot(stated.error, own_error) + 0.02 * std::abs(stated.value);
}

/// What else a file says of its weights, in their unit.
struct WeightClaims {
    bool may_be_negative = true;
    double greatest = 0.0;  ///< 0 if it is not stated.
    bool is_ours = false;
    bool are_biased = false;  ///< Then they have no bound, and the largest are rare.
};

/// Weights of one size tell their mean by their signs, whose count is binomial. This also holds
/// where a short file has no negative weight, and so no spread.
[[nodiscard]] inline bool signs_contradict(const WeightSums& sums, double mean,
                                           const WeightClaims& claims) {
    const double size = sums.mean_size;
    const double expected = 0.5 * (1.0 - mean / size);
    if (!claims.may_be_negative || !(expected > 0.0 && expected < 1.0) ||
        (claims.greatest > 0.0 && size > 1.01 * claims.greatest)) {
        return true;
    }
    // In a few events a wrong unit or a factor of two is likelier than so many negative weights.
    if (!claims.is_ours && expected > (sums.negative == 0 ? 0.225 : 0.49)) {
        return true;
    }
    const double seen = 0.5 * (1.0 - sums.mean / size);
    const auto term = [](double p, double q) { return p > 0.0 ? p * std::log(p / q) : 0.0; };
    // By Chernoff's bound, an honest file gets here with a chance below 2e-5.
    return sums.events() * (term(seen, expected) + term(1.0 - seen, 1.0 - expected)) > 11.0;
}

/// Whether the mean of the weights cannot be `stated`, which is in their unit.
[[nodiscard]] inline bool contradicts(const WeightSums& sums, const Estimate& stated,
                                      const WeightClaims& claims) {
    const double slack = allowance(stated);
    const double nearest = std::clamp(sums.mean, stated.value - slack, stated.value + slack);
    if (sums.count == 0 || nearest == sums.mean) {
        return false;
    }
    if (claims.are_biased) {
        // Most samples lack the largest weights, so only a long one with too high a mean tells.
        return sums.count >= 100 && sums.mean - nearest > 5.0 * sums.error();
    }
    const bool has_zeros = sums.mean_size < 0.999 * sums.least_size;
    if (sums.are_equal() && !has_zeros) {
        return signs_contradict(sums, nearest, claims);
    }
    if (sums.negative == 0 && !has_zeros && sums.least_size > 2.0 * std::abs(nearest)) {
        return true;
    }
    double error = sums.error();
    if (std::abs(sums.mean) < std::abs(nearest)) {
        // A sample that has missed the largest weights has too small a spread as well.
        const double variance = std::abs(nearest) * (claims.greatest - std::abs(nearest));
        error = std::max(error * std::min(std::abs(nearest / sums.mean), 10.0),
                         std::sqrt(std::max(variance, 0.0) / sums.events()));
    }
    return std::abs(sums.mean - nearest) > 5.0 * error;
}

}  // namespace mcnlo::detail
