#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/sampling/integration.hpp"

namespace mcnlo {

/// How the unweighting went, for the classes of one name or for all.
struct EventCounts {
    std::string name{};          ///< Such as "S" or "H".
    std::uint64_t events = 0;    ///< How many were made.
    std::uint64_t negative = 0;  ///< How many have a negative weight.
    std::uint64_t repeated = 0;  ///< Further events from a trial whose weight was above its bound.
    double trials = 0.0;         ///< A block that is used in part counts in proportion.
    std::uint64_t most_copies = 0;  ///< The most events that one trial gave.

    /// Events for each trial.
    [[nodiscard]] double efficiency() const {
        return trials > 0.0 ? static_cast<double>(events) / trials : 0.0;
    }
    /// The share f of negative weights. Errors grow by 1/(1 - 2 f).
    [[nodiscard]] double negative_fraction() const { return share(negative); }
    /// The share of events that repeat a trial.
    [[nodiscard]] double overweight_share() const { return share(repeated); }
    /// Whether errors that take the events as independent are too small: if over 1% are repeats, or
    /// if one trial gave more than 5, and more than the error of a bin with 1e-4 of the events.
    [[nodiscard]] bool repeats_matter() const {
        const auto copies = static_cast<double>(most_copies);
        return (repeated > 10 && overweight_share() > 0.01) ||
               (most_copies > 5 && copies * copies > 1e-4 * static_cast<double>(events));
    }

private:
    [[nodiscard]] double share(std::uint64_t count) const {
        return events > 0 ? static_cast<double>(count) / static_cast<double>(events) : 0.0;
    }
};

/// How the unweighting went.
struct RunStatistics {
    EventCounts total{};                 ///< Of all classes together.
    std::vector<EventCounts> classes{};  ///< One for each name.

    /// Zero if no class has this name.
    [[nodiscard]] EventCounts of(std::string_view name) const {
        return detail::find_named(classes, name);
    }
};

}  // namespace mcnlo
