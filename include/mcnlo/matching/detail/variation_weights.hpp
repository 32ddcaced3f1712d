#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/matching/detail/setup.hpp"

// Events follow the nominal weight, so a variation's weight is a ratio to it, which has no bound
// where a channel's nominal weight passes through zero or vanishes. What exceeds a limit is
// therefore moved, never dropped: from the channel to all channels at the same point, and from
// there to all events of the run.
namespace mcnlo::detail {

/// The most that the other channels at a point add to a variation weight, over the nominal one.
inline constexpr double greatest_pooled_ratio = 20.0;

[[nodiscard]] inline Pack within(const Pack& value, const Pack& limit) {
    return max(min(value, limit), -limit);
}

/// The channels' weights at a point, nominal and varied.
struct VariedWeights {
    std::span<const Pack> nominal;
    std::span<const Pack> varied;

    struct Pool {
        Pack ratio;   ///< Goes to every channel, times the size of its nominal weight.
        Pack excess;  ///< Is left for the whole run.
    };

    /// What a channel keeps of its own varied weight.
    [[nodiscard]] Pack own(std::size_t channel) const {
        return within(varied[channel], greatest_channel_ratio * abs(nominal[channel]));
    }

    [[nodiscard]] Pool pool() const {
        Pack pooled = 0.0;
        Pack magnitude = 0.0;
        for (std::size_t channel = 0; channel < nominal.size(); ++channel) {
            pooled += varied[channel] - own(channel);
            magnitude += abs(nominal[channel]);
        }
        const Pack taken = within(pooled, greatest_pooled_ratio * magnitude);
        return {select(magnitude == 0.0, 0.0, taken / magnitude), pooled - taken};
    }
};

/// Sets the channels' weights at a point for a list of weightings, of which the first is nominal.
template <class W>
concept Weigher = std::invocable<const W&, std::span<const Weighting>, std::span<ChannelWeights>>;

/// Calls `visit(position, weights)` for each variation that is not in a MemberRun.
template <Weigher Weigh, std::invocable<std::size_t, const VariedWeights&> Visit>
void for_each_variation(const MatchedSetup& setup, std::size_t channels, const Weigh& weigh,
                        const Visit& visit) {
    // A few at a time, each time after the nominal one.
    constexpr std::size_t batch = max_weightings - 1;
    std::array<Weighting, max_weightings> weightings{setup.nominal};
    if (setup.plan.singles().empty()) {
        return;
    }
    std::array<ChannelWeights, max_weightings> weights;
    for (ChannelWeights& each : weights) {
        each.resize(channels);
    }
    for (const VariationPlan::Stretch& stretch : setup.plan.singles()) {
        auto left = std::span{setup.variations.weightings}.subspan(stretch.first, stretch.count);
        for (std::size_t done = stretch.first; !left.empty(); done += batch) {
            const std::size_t count = std::min(batch, left.size());
            // The central scale variation is the nominal weighting itself.
            const std::size_t first = left.front() == setup.nominal ? 0 : 1;
            std::copy_n(left.data(), count, &weightings[first]);
            weigh(std::span<const Weighting>{weightings.data(), first + count}, std::span{weights});
            for (std::size_t which = 0; which < count; ++which) {
                visit(done + which, {weights[0].values(), weights[first + which].values()});
            }
            left = left.subspan(count);
        }
    }
}

/// Sets the events' variation weights, but for the excess.
template <Weigher Weigh>
void write_variations(const MatchedSetup& setup, std::size_t channels, const Weigh& weigh,
                      const AcceptedPoints& accepted, std::span<Event* const> events) {
    for_each_variation(
        setup, channels, weigh, [&](std::size_t which, const VariedWeights& weights) {
            Pack nominal = 1.0;
            Pack own = 1.0;
            for (std::size_t lane = 0; lane < events.size(); ++lane) {
                const std::size_t channel = chosen_channel(accepted, lane);
                nominal.set(lane, weights.nominal[channel][lane]);
                own.set(lane, weights.own(channel)[lane]);
            }
            const auto [pooled, excess] = weights.pool();
            // The limits must not hide a weight that is not finite.
            const Pack ratio = finite_weight((own + pooled * abs(nominal)) / nominal +
                                             0.0 * finite_weight(excess));
            for (std::size_t lane = 0; lane < events.size(); ++lane) {
                events[lane]->variations[which] = ratio[lane] * events[lane]->weight;
            }
        });
}

/// Sets each variation's excess at a point, in pb over the sampled volume.
template <Weigher Weigh>
void find_excess(const MatchedSetup& setup, std::size_t channels, const Weigh& weigh,
                 const Pack& measure, std::span<Pack> excess) {
    for_each_variation(
        setup, channels, weigh, [&](std::size_t which, const VariedWeights& weights) {
            excess[which] = finite_weight(times_measure(measure, weights.pool().excess));
        });
}

}  // namespace mcnlo::detail
