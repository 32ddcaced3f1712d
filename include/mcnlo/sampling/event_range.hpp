#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "mcnlo/core/error.hpp"

namespace mcnlo {

/// The events of a run from number `first` up to, but without, `last`.
struct EventRange {
    std::uint64_t first = 0;  ///< Counted from 0.
    std::uint64_t last = 0;   ///< The first that is not included.

    EventRange() = default;
    /// The first `count` events.
    EventRange(std::uint64_t count) : EventRange{0, count} {}
    EventRange(std::uint64_t from, std::uint64_t to) : first{from}, last{to} {
        // Larger numbers are negative ones in disguise.
        if (from > to || to > (std::uint64_t{1} << 63U)) {
            throw InputError{"events must satisfy 0 <= first <= last <= 2^63, not first = " +
                             std::to_string(from) + " and last = " + std::to_string(to)};
        }
    }

    /// How many events there are.
    [[nodiscard]] std::uint64_t size() const { return last - first; }

    friend bool operator==(const EventRange&, const EventRange&) = default;
};

/// Part `index` (from 0) of `count` nearly equal parts of a run of `total` events.
[[nodiscard]] inline EventRange shard(std::uint64_t total, std::uint64_t index,
                                      std::uint64_t count) {
    if (index >= count) {
        throw InputError{"a shard I/N needs I from 0 to N - 1, not " + std::to_string(index) + "/" +
                         std::to_string(count)};
    }
    const auto start = [&](std::uint64_t i) {
        return i * (total / count) + std::min(i, total % count);
    };
    return {start(index), start(index + 1)};
}

}  // namespace mcnlo
