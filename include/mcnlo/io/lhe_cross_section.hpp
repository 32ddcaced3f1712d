#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

#include "mcnlo/io/detail/lhe_preamble.hpp"

namespace mcnlo {

/// What a Les Houches file says of its cross section.
struct LheCrossSection {
    double value = std::numeric_limits<double>::quiet_NaN();  ///< pb.
    double error = std::numeric_limits<double>::quiet_NaN();  ///< pb.
    double weight_factor = 1.0;  ///< The mean of this times the weight is `value`.
    std::string missing{};       ///< Why there is none. Empty if there is one.
};

namespace detail::lhe {

/// The mean and the spread of weights, by Welford's updates.
struct WeightSums {
    std::uint64_t count = 0;
    double mean = 0.0;
    double spread = 0.0;

    void add(double weight) {
        const double step = weight - mean;
        mean += step / static_cast<double>(++count);
        spread += step * (weight - mean);
    }
};

[[nodiscard]] inline LheCrossSection cross_section_of(const Preamble& file,
                                                      const WeightSums& sums) {
    const RunInfo& run = file.run;
    const std::string idwtup = "IDWTUP is " + std::to_string(file.strategy);
    if (file.strategy == 0 || file.strategy < -4 || file.strategy > 4) {
        return {.missing = idwtup + ", and the accord defines only 1 to 4 and their negatives"};
    }
    if (sums.count == 0) {
        return {.missing = "there are no events"};
    }
    const bool is_in_pb = std::abs(file.strategy) == 1 || std::abs(file.strategy) == 4;
    if (file.event_norm == "sum" || (is_in_pb && file.event_norm != "unity")) {
        const auto count = static_cast<double>(sums.count);
        const double factor = file.event_norm == "sum" ? count : 1.0;
        const double error = factor * std::sqrt(sums.spread / (count * std::max(count - 1.0, 1.0)));
        // Equal weights have no spread, but they have the error of the integration.
        return {factor * sums.mean, std::max(error, run.cross_section_error), factor};
    }
    const bool is_placeholder = std::ranges::all_of(file.subprocesses, [](const Subprocess& line) {
        return line.cross_section == 0.0 ||
               (std::abs(line.cross_section) == 1.0 && std::abs(line.error) == 1.0);
    });
    if (is_placeholder) {
        return {.missing = idwtup + ", so it should be XSECUP, which holds only a placeholder"};
    }
    if (sums.mean == 0.0) {
        return {.missing = "the weights add up to zero"};
    }
    return {run.cross_section, run.cross_section_error, run.cross_section / sums.mean};
}

}  // namespace detail::lhe
}  // namespace mcnlo
