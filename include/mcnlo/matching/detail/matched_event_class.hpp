#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/core/detail/prefetch.hpp"
#include "mcnlo/matching/detail/h_events.hpp"
#include "mcnlo/matching/detail/s_events.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"

namespace mcnlo::detail {

/// One type for S and H events, which also keeps their setup alive.
class MatchedEventClass {
public:
    using event_type = Event;

    /// H events of the given incoming partons, or S events if there are none.
    MatchedEventClass(std::shared_ptr<const MatchedSetup> setup, std::size_t map,
                      const OptionalSteps& steps, std::optional<Initial> initial)
        : setup_{std::move(setup)},
          is_h_{initial.has_value()},
          s_{*setup_, map, steps},
          h_{*setup_, map, initial.value_or(Initial::quarks)} {}

    [[nodiscard]] std::string name() const { return is_h_ ? "H" : "S"; }
    [[nodiscard]] std::size_t dimensions() const {
        return is_h_ ? h_.dimensions() : s_.dimensions();
    }
    [[nodiscard]] std::size_t adaptive_dimensions() const {
        return is_h_ ? h_.adaptive_dimensions() : s_.adaptive_dimensions();
    }
    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> point) const {
        return is_h_ ? h_.evaluate(point) : s_.evaluate(point);
    }
    void fill(const AcceptedPoints& accepted, RandomStream& random,
              std::span<Event* const> events) const {
        // The events lie at random places in their block.
        for (const Event* event : events) {
            prefetch(event, 1);
            prefetch(event->particles.data(), event->particles.size());
        }
        if (is_h_) {
            h_.fill(accepted, random, events);
        } else {
            s_.fill(accepted, random, events);
        }
        setup_->process.finish(events, accepted.spare != nullptr ? *accepted.spare : random);
        for (Event* event : events) {
            give_lepton_masses(*event);
        }
    }

private:
    std::shared_ptr<const MatchedSetup> setup_;
    bool is_h_;
    SEvents s_;
    HEvents h_;
};

}  // namespace mcnlo::detail
