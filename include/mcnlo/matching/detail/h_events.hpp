#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/flavour_choice.hpp"

namespace mcnlo::detail {

/// Real emission minus the shower's terms, for one kind of incoming partons in one map.
/// The coordinates are those of a real point, and then one for the flavours.
class HEvents {
public:
    HEvents(const MatchedSetup& setup, std::size_t map, Initial initial)
        : setup_{&setup}, map_{map}, initial_{initial} {}

    [[nodiscard]] std::size_t adaptive_dimensions() const { return born_dimensions(*setup_) + 3; }
    [[nodiscard]] std::size_t dimensions() const { return adaptive_dimensions() + 1; }

    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> u) const {
        const RealPoint point = sample_real_point(*setup_, map_, u);
        ChannelWeights all;
        weigh(point, {&setup_->nominal, 1}, {&all, 1});
        return choose_flavours({all.data(), channels().size()}, point.measure, u[dimensions() - 1]);
    }

    void fill(const AcceptedPoints& accepted, RandomStream& random,
              std::span<Event* const> events) const {
        const RealPoint point = sample_real_point(*setup_, map_, accepted.point);
        const EventRandoms randoms{random, events.size()};
        const EventRecord record{*setup_, point, angle_of_turns(randoms.turns)};
        const Pack start = setup_->shower.h_scale(point.mass, point.radiation, randoms.start);
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            Event& event = *events[lane];
            record.write(lane, channels()[chosen_channel(accepted, lane)],
                         randoms.reversed_colours(lane), event);
            event.process = h_event;
            event.weight = signed_weight(accepted, lane);
            event.shower_scale = start[lane];
        }
        write_variations(*setup_, accepted, events,
                         [&](auto weightings, auto weights) { weigh(point, weightings, weights); });
    }

private:
    [[nodiscard]] const std::vector<RealChannel>& channels() const {
        return setup_->flavours.real(initial_);
    }

    /// The channels' weights for each weighting.
    void weigh(const RealPoint& point, std::span<const Weighting> weightings,
               std::span<ChannelWeights> weights) const {
        const EmissionTerms emission{*setup_, point, {&initial_, 1}};
        emission.for_each(weightings,
                          [&](std::size_t which, const auto& nominal, const auto& varied) {
                              subtract(emission, nominal, varied, weights[which]);
                          });
    }

    void subtract(const EmissionTerms& emission, const EmissionLuminosities& nominal,
                  const EmissionLuminosities& varied, ChannelWeights& result) const {
        std::size_t index = 0;
        for (const RealChannel& channel : channels()) {
            const Pack real = emission.real(channel, varied);
            const auto [first, second] = emission.subtracted(channel, nominal, varied);
            // Where damping makes the two equal, what is left is rounding.
            const Pack difference = real - (first + second);
            result[index++] = select(abs(difference) < 1e-14 * abs(real), 0.0, difference);
        }
    }

    const MatchedSetup* setup_;
    std::size_t map_;
    Initial initial_;
};

}  // namespace mcnlo::detail
