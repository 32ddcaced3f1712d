#pragma once

#include <cstdint>
#include <vector>

#include "mcnlo/core/settings.hpp"

namespace mcnlo {

/// Consecutive events of one run.
struct RunPart {
    std::uint64_t seed = 0;    ///< Of the run.
    std::uint64_t first = 0;   ///< The first event's position in the run, from 0.
    std::uint64_t events = 0;  ///< How many there are.
    std::uint64_t shard = 0;   ///< From 0.
    std::uint64_t shards = 1;  ///< Into how many the run was split.

    friend bool operator==(const RunPart&, const RunPart&) = default;
};

/// Which events a file holds, and how to make them again.
struct Provenance {
    Settings options{};            ///< The card's keys that are not physics, such as "events".
    std::vector<RunPart> parts{};  ///< In the order of the file. Empty if not known beforehand.
};

}  // namespace mcnlo
