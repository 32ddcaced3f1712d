#pragma once

#include <memory>
#include <utility>
#include <variant>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/matching/detail/event_damping.hpp"
#include "mcnlo/matching/detail/matched_event_class.hpp"
#include "mcnlo/matching/matched.hpp"

namespace mcnlo {

MCNLO_INLINE Matched::Matched(AnyProcess process, const Collider& collider, const AnyShower& shower,
                              Options options)
    : Matched{std::move(process), collider, shower, std::move(options), MatchingOptions{}} {}

MCNLO_INLINE Matched::Matched(AnyProcess process, const Collider& collider, const AnyShower& shower,
                              Options options, const MatchingOptions& matching)
    : Matched{AnyQcdProcess::of_singlet(std::move(process)), collider, shower, std::move(options),
              matching} {}

MCNLO_INLINE Matched::Matched(AnyQcdProcess process, const Collider& collider,
                              const AnyShower& shower, Options options,
                              const MatchingOptions& matching)
    : setup_{std::make_shared<const detail::MatchedSetup>(std::move(process), collider, shower,
                                                          std::move(options), matching)} {}

MCNLO_INLINE std::vector<detail::AnyEventClass<Event>> Matched::event_classes() const {
    const auto all = std::make_shared<const detail::MatchedClasses>(setup_);
    std::vector<detail::AnyEventClass<Event>> classes;
    for (const Role role : setup_->choice.has_bias() ? std::vector{Role::events, Role::integral}
                                                     : std::vector{Role::both}) {
        for (const auto& [events] : all->classes()) {
            std::visit(
                [&](const auto& held) {
                    classes.emplace_back(detail::MatchedEventClass{all, held, role});
                },
                events);
        }
    }
    return classes;
}

MCNLO_INLINE double Matched::damping(const Event& born, Leg leg, int parent,
                                     const Radiation<double>& radiation, double azimuth) const {
    return detail::event_damping(*setup_, born, leg, parent, radiation, azimuth);
}

MCNLO_INLINE Settings Matched::settings() const {
    return setup_->settings();
}

MCNLO_INLINE RunInfo Matched::run_info(const Integration& integration) const {
    RunInfo run = setup_->run_info();
    run.cross_section = integration.integral.value;
    run.cross_section_error = integration.integral.error;
    run.unit_weight = integration.absolute.value;
    run.seed = integration.seed;
    run.settings = settings();
    run.shower = setup_->shower.name();
    run.shower_commands = setup_->shower.commands({setup_->info(), setup_->makes_first_emission(),
                                                   setup_->topology.outgoing_emitters().size(),
                                                   setup_->topology.partons().size()});
    return run;
}

}  // namespace mcnlo
