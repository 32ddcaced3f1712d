#pragma once

#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/first_emission.hpp"
#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/matching/detail/flavour_pool.hpp"
#include "mcnlo/matching/detail/radiation_integral.hpp"
#include "mcnlo/matching/detail/s_correction.hpp"

namespace mcnlo::detail {

/// The steps of S that only some MatchingOptions need. They are reached through pointers, so that a
/// program without such options does not compile them.
struct OptionalSteps {
    void (*correct)(const MatchedSetup&, const Point& born, std::span<const Pack> shift,
                    std::span<const Weighting>, std::span<ChannelWeights>) = nullptr;
    void (*emit)(const MatchedSetup&, const Point& born, const AcceptedPoints&, const EventRandoms&,
                 std::span<Event* const>) = nullptr;

    [[nodiscard]] static OptionalSteps all() {
        return {[](const MatchedSetup& setup, const Point& born, auto... rest) {
                    SCorrection{setup}.add(born, rest...);
                },
                [](const MatchedSetup& setup, const Point& born, const AcceptedPoints& accepted,
                   const EventRandoms& randoms, std::span<Event* const> events) {
                    FirstEmission{setup, born, accepted, randoms, events}.run();
                }};
    }
};

/// Everything with Born kinematics, in one map. The coordinates are those of a Born point, then
/// the shifts of the folding, and then one for the flavours.
class SEvents {
public:
    SEvents(const MatchedSetup& setup, std::size_t map, const OptionalSteps& steps)
        : setup_{&setup}, map_{map}, steps_{steps} {}

    [[nodiscard]] std::size_t adaptive_dimensions() const { return born_dimensions(*setup_); }
    [[nodiscard]] std::size_t dimensions() const {
        return adaptive_dimensions() + (setup_->at_nlo() ? 2 : 0) + (setup_->corrects_s() ? 1 : 0) +
               1;
    }

    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const {
        const Point point = sample_born_point(*setup_, map_, u);
        ChannelWeights all;
        weigh(point, u, {&setup_->nominal, 1}, {&all, 1});
        return choose_flavours({all.data(), setup_->flavours.born().size()}, point.measure,
                               u[dimensions() - 1]);
    }

    void fill(const AcceptedPoints& accepted, RandomStream& random,
              std::span<Event* const> events) const {
        const Point point = sample_born_point(*setup_, map_, accepted.point);
        const EventRandoms randoms{random, events.size()};
        const EventRecord record{*setup_, point, angle_of_turns(randoms.turns)};
        const Pack start = setup_->shower.s_scale(point.mass, randoms.start);
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            Event& event = *events[lane];
            record.write(lane, setup_->flavours.born()[chosen_channel(accepted, lane)], false,
                         event);
            event.process = s_event;
            event.weight = signed_weight(accepted, lane);
            event.shower_scale = start[lane];
        }
        if (setup_->makes_first_emission()) {
            steps_.emit(*setup_, point, accepted, randoms, events);
        }
        write_variations(*setup_, accepted, events, [&](auto weightings, auto weights) {
            weigh(point, accepted.point, weightings, weights);
        });
    }

private:
    /// The Born channels' weights for each weighting. The first is the nominal one.
    void weigh(const Point& point, std::span<const Pack> u, std::span<const Weighting> weightings,
               std::span<ChannelWeights> weights) const {
        const std::span<const Pack> shift = u.subspan(adaptive_dimensions());
        const BornTerms terms{*setup_, point};
        DressedLegs legs;
        dress(legs, point, weightings[0], shift);
        const FlavourPool pool{setup_->flavours.born(), legs};
        for (std::size_t which = 0; which < weightings.size(); ++which) {
            const Weighting& weighting = weightings[which];
            if (which > 0 && !weighting.same_densities(weightings[which - 1])) {
                dress(legs, point, weighting, shift);
            }
            terms.weigh(legs, weighting, weights[which]);
        }
        if (setup_->corrects_s()) {
            steps_.correct(*setup_, point, shift, weightings, weights);
        }
        pool.share_out(weights.first(weightings.size()));
    }

    void dress(DressedLegs& legs, const Point& point, const Weighting& weighting,
               std::span<const Pack> shift) const {
        legs.set_bare(*setup_, weighting, point);
        if (setup_->at_nlo()) {
            integrate_radiation(*setup_, point, weighting, shift, legs);
        }
    }

    const MatchedSetup* setup_;
    std::size_t map_;
    OptionalSteps steps_;
};

}  // namespace mcnlo::detail
