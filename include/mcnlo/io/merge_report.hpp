#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "mcnlo/event/run_info.hpp"

namespace mcnlo {

/// What a merged file holds, and what was amiss in its inputs.
struct MergeReport {
    std::uint64_t events = 0;                   ///< How many were written.
    std::uint64_t negative = 0;                 ///< How many of them have a negative weight.
    RunInfo run{};                              ///< As in the new header.
    std::vector<std::string> missing_shards{};  ///< A line for each run that is not whole.
    std::vector<std::string> warnings{};  ///< Where the inputs contradict themselves or each other.
};

/// Is given the share of the work that is done, or -1 while events are counted. It may throw.
using MergeProgress = std::function<void(double)>;

}  // namespace mcnlo
