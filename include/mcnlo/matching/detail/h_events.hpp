#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/matching/detail/real_colours.hpp"
#include "mcnlo/matching/detail/soft_blend.hpp"
#include "mcnlo/matching/detail/variation_weights.hpp"

namespace mcnlo::detail {

/// Real emission minus the shower's terms, for one group of channels in one map.
/// The coordinates are those of a real point, and then one for the flavours.
class HEvents {
public:
    HEvents(const MatchedSetup& setup, std::size_t map, std::size_t group)
        : setup_{&setup}, map_{map}, group_{group} {}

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
        const Pack start =
            setup_->shower.h_scale(point.mass, point.radiation, randoms.start, point.hardness);
        RealColours colours{*setup_, point};
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            Event& event = *events[lane];
            const RealChannel& channel = channels()[chosen_channel(accepted, lane)];
            record.write(lane, channel, colours.draw(channel, lane, randoms.bits[lane]), event);
            event.process = h_event;
            event.weight = signed_weight(accepted, lane);
            event.shower_scale = start[lane];
        }
        write_variations(
            *setup_, channels().size(), [&](auto... lists) { weigh(point, lists...); }, accepted,
            events);
    }

    void find_excess(std::span<const Pack> u, std::span<Pack> excess) const {
        const RealPoint point = sample_real_point(*setup_, map_, u);
        detail::find_excess(
            *setup_, channels().size(), [&](auto... lists) { weigh(point, lists...); },
            point.measure, excess);
    }

private:
    [[nodiscard]] const std::vector<RealChannel>& channels() const {
        return setup_->topology.real(group_);
    }

    /// The channels' weights for each weighting.
    void weigh(const RealPoint& point, std::span<const Weighting> weightings,
               std::span<ChannelWeights> weights) const {
        const EmissionTerms emission{*setup_, point, {&group_, 1}};
        const SoftBlend blend{*setup_, 1.0 - point.radiation.x};
        emission.for_each(
            weightings, [&](std::size_t which, const auto& nominal, const auto& varied) {
                std::size_t index = 0;
                for (const RealChannel& channel : channels()) {
                    const Pack real = emission.real(channel, varied);
                    // Where damping makes the two equal, what is left is rounding.
                    const Pack difference = real - emission.kept(channel, nominal, varied);
                    weights[which][index++] = select(abs(difference) < 1e-14 * abs(real), 0.0,
                                                     blend.of(channel) * difference);
                }
            });
    }

    const MatchedSetup* setup_;
    std::size_t map_;
    std::size_t group_;
};

}  // namespace mcnlo::detail
