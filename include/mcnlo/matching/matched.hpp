#pragma once

#include <memory>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/matching/matching_options.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/sampling/detail/any_event_class.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace mcnlo {

/// A process at NLO, matched to a shower: the model that a Generator makes events of.
class Matched {
public:
    Matched(AnyProcess process, const Collider& collider, const AnyShower& shower,
            Options options = {});

    Matched(AnyProcess process, const Collider& collider, const AnyShower& shower, Options options,
            const MatchingOptions& matching);

    /// A process with outgoing coloured particles needs a QcdShower.
    Matched(AnyQcdProcess process, const Collider& collider, const AnyShower& shower,
            Options options = {}, const MatchingOptions& matching = {});

    /// A range of EventClass, of an unspecified type: S events, and each kind of H events. With
    /// a bias each comes twice, for the events and for the cross section.
    [[nodiscard]] std::vector<detail::AnyEventClass<Event>> event_classes() const;

    /// Q: the probability with which a shower is to keep a first emission off an S event, in which
    /// `parent` splits into the parton on `leg`. `azimuth` is the emitted parton's, in radians.
    /// It is 1 under additive matching.
    [[nodiscard]] double damping(const Event& born, Leg leg, int parent,
                                 const Radiation<double>& radiation, double azimuth) const;

    /// Everything that the cross section and the events depend on.
    [[nodiscard]] Settings settings() const;

    /// The header of an event file, with the cross section of this integration.
    [[nodiscard]] RunInfo run_info(const Integration& integration) const;

private:
    std::shared_ptr<const detail::MatchedSetup> setup_;
};

}  // namespace mcnlo

#ifndef MCNLO_COMPILED
#include "mcnlo/matching/matched-inl.hpp"
#endif
