#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/matching/detail/event_damping.hpp"
#include "mcnlo/matching/detail/h_events.hpp"
#include "mcnlo/matching/detail/s_events.hpp"
#include "mcnlo/matching/matching_options.hpp"
#include "mcnlo/process/any_process.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/shower/shower.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo {

/// An EventClass of a Matched calculation: S events, or one kind of H events.
class MatchedEventClass {
public:
    using event_type = Event;

    [[nodiscard]] std::string name() const { return events_.index() == 0 ? "S" : "H"; }
    [[nodiscard]] std::size_t dimensions() const {
        return std::visit([](const auto& events) { return events.dimensions(); }, events_);
    }
    [[nodiscard]] std::size_t adaptive_dimensions() const {
        return std::visit([](const auto& events) { return events.adaptive_dimensions(); }, events_);
    }
    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> point) const {
        return std::visit([&](const auto& events) { return events.evaluate(point); }, events_);
    }
    void fill(const AcceptedPoints& accepted, RandomStream& random,
              std::span<Event* const> targets) const {
        std::visit([&](const auto& events) { events.fill(accepted, random, targets); }, events_);
    }

private:
    friend class Matched;
    using Events = std::variant<detail::SEvents, detail::HEvents>;

    MatchedEventClass(std::shared_ptr<const detail::MatchedSetup> setup, Events events)
        : setup_{std::move(setup)}, events_{std::move(events)} {}

    std::shared_ptr<const detail::MatchedSetup> setup_;  ///< Keeps alive what `events_` points to.
    Events events_;
};

/// A process at NLO, matched to a shower: the model that a Generator makes events of.
class Matched {
public:
    Matched(AnyProcess process, const Collider& collider, const AnyShower& shower,
            Options options = {}, MatchingOptions matching = {})
        : setup_{std::make_shared<const detail::MatchedSetup>(
              std::move(process), collider, shower, std::move(options), std::move(matching))} {}

    [[nodiscard]] std::vector<MatchedEventClass> event_classes() const {
        std::vector<MatchedEventClass> classes;
        for (std::size_t map = 0; map < setup_->info().maps; ++map) {
            classes.push_back({setup_, detail::SEvents{*setup_, map}});
            for (const Initial initial : detail::all_initials) {
                if (setup_->at_nlo() && !setup_->flavours.real(initial).empty()) {
                    classes.push_back({setup_, detail::HEvents{*setup_, map, initial}});
                }
            }
        }
        return classes;
    }

    /// Q: the probability with which a shower is to keep a first emission off an S event, in which
    /// `parent` splits into the parton on `leg`. `azimuth` is the emitted parton's, in radians.
    /// It is 1 under additive matching.
    [[nodiscard]] double damping(const Event& born, Leg leg, int parent,
                                 const Radiation<double>& radiation, double azimuth) const {
        return detail::event_damping(*setup_, born, leg, parent, radiation, azimuth);
    }

    /// Everything that the cross section and the events depend on.
    [[nodiscard]] Settings settings() const { return setup_->settings(); }

    [[nodiscard]] RunInfo run_info(const Integration& integration) const {
        RunInfo run = setup_->run_info();
        run.cross_section = integration.integral.value;
        run.cross_section_error = integration.integral.error;
        run.unit_weight = integration.absolute.value;
        run.seed = integration.seed;
        run.settings = settings();
        run.shower = setup_->shower.name;
        run.shower_commands = setup_->shower.commands;
        return run;
    }

private:
    std::shared_ptr<const detail::MatchedSetup> setup_;
};

}  // namespace mcnlo
