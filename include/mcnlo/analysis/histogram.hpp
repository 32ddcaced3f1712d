#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"

namespace mcnlo {

struct Bin {
    double value = 0.0;          ///< The cross section in pb, not divided by the width.
    double error = 0.0;          ///< Statistical; one standard deviation.
    double first_moment = 0.0;   ///< As `value`, with each weight times the observable,
    double second_moment = 0.0;  ///< and times its square.
    std::uint64_t entries = 0;

    friend bool operator==(const Bin&, const Bin&) = default;
};

/// The result for one observable and one of the events' weights.
struct Histogram {
    Binning binning;
    std::vector<Bin> bins;
    Bin underflow;
    Bin overflow;
    Bin total;  ///< Underflow and overflow included. Its error knows that bins are correlated.

    friend bool operator==(const Histogram&, const Histogram&) = default;
};

/// How variations make an uncertainty. For a set of densities, its ErrorType says which.
enum class BandRule {
    envelope,           ///< The least and the greatest, as for scales.
    replicas,           ///< The standard deviation.
    hessian,            ///< Pairs of members along each eigenvector, up and down apart.
    symmetric_hessian,  ///< One member for each eigenvector.
};

/// The edges of a band in each bin, in pb.
struct Band {
    std::vector<double> low;
    std::vector<double> high;
};

namespace detail::analysis {

struct Spread {
    double down = 0.0;
    double up = 0.0;
};

/// `shifts` are the members' differences from the central value.
[[nodiscard]] inline Spread spread_of(const std::vector<double>& shifts, BandRule rule) {
    Spread spread;
    if (rule == BandRule::envelope) {
        for (const double shift : shifts) {
            spread = {std::max(spread.down, -shift), std::max(spread.up, shift)};
        }
        return spread;
    }
    if (rule == BandRule::hessian) {
        if (shifts.size() % 2 != 0) {
            throw InputError{
                "a Hessian band needs an even number of members beside the central "
                "one, not " +
                std::to_string(shifts.size())};
        }
        for (std::size_t i = 0; i < shifts.size(); i += 2) {
            spread.down += square(std::min({shifts[i], shifts[i + 1], 0.0}));
            spread.up += square(std::max({shifts[i], shifts[i + 1], 0.0}));
        }
        return {std::sqrt(spread.down), std::sqrt(spread.up)};
    }
    const auto count = static_cast<double>(shifts.size());
    double sum = 0.0;
    double variance = 0.0;
    for (const double shift : shifts) {
        sum += shift;
        variance += shift * shift;
    }
    if (rule == BandRule::replicas) {
        if (shifts.size() < 2) {
            throw InputError{"a band of replicas needs two or more of them"};
        }
        variance = std::max(variance - sum * sum / count, 0.0) / (count - 1.0);
    }
    return {std::sqrt(variance), std::sqrt(variance)};
}

}  // namespace detail::analysis
}  // namespace mcnlo
