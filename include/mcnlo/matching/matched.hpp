#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/matching/detail/event_damping.hpp"
#include "mcnlo/matching/detail/matched_event_class.hpp"
#include "mcnlo/matching/matching_options.hpp"
#include "mcnlo/process/any_process.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo {

/// A process at NLO, matched to a shower: the model that a Generator makes events of.
class Matched {
public:
    Matched(AnyProcess process, const Collider& collider, const AnyShower& shower,
            Options options = {})
        : setup_{std::make_shared<const detail::MatchedSetup>(
              std::move(process), collider, shower, std::move(options), MatchingOptions{})} {}

    Matched(AnyProcess process, const Collider& collider, const AnyShower& shower, Options options,
            MatchingOptions matching)
        : setup_{std::make_shared<const detail::MatchedSetup>(
              std::move(process), collider, shower, std::move(options), std::move(matching))},
          steps_{detail::OptionalSteps::all()} {}

    /// A range of EventClass, of an unspecified type: S events, and each kind of H events.
    [[nodiscard]] std::vector<detail::MatchedEventClass> event_classes() const {
        std::vector<detail::MatchedEventClass> classes;
        for (std::size_t map = 0; map < setup_->info().maps; ++map) {
            classes.push_back({setup_, map, steps_, std::nullopt});
            for (const Initial initial : detail::all_initials) {
                if (setup_->at_nlo() && !setup_->flavours.real(initial).empty()) {
                    classes.push_back({setup_, map, steps_, initial});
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
        run.shower = setup_->shower.name();
        run.shower_commands =
            setup_->shower.commands({setup_->info(), setup_->makes_first_emission()});
        return run;
    }

private:
    std::shared_ptr<const detail::MatchedSetup> setup_;
    detail::OptionalSteps steps_;
};

}  // namespace mcnlo
