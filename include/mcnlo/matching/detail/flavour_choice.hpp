#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "mcnlo/event/event.hpp"
#include "mcnlo/sampling/event_class.hpp"
#include "mcnlo/subtraction/detail/born_terms.hpp"
#include "mcnlo/subtraction/detail/event_record.hpp"

namespace mcnlo::detail {

/// Sums the channels, and draws one by the size of its own weight. The label is its position
/// counted from 1, with its sign.
[[nodiscard]] inline Sample<Pack> choose_flavours(std::span<const Pack> weights,
                                                  const Pack& measure, const Pack& random) {
    Pack sum = 0.0;
    Pack magnitude = 0.0;
    for (const Pack& weight : weights) {
        sum += weight;
        magnitude += abs(weight);
    }
    const Pack threshold = random * magnitude;
    Pack passed = 0.0;
    Pack position = 0.0;
    Pack label = 1.0;
    for (const Pack& weight : weights) {
        position += 1.0;
        label = select(passed <= threshold && weight != 0.0,
                       select(measure * weight < 0.0, -position, position), label);
        passed += abs(weight);
    }
    return {measured(measure, sum), measured(abs(measure), magnitude), label};
}

[[nodiscard]] inline std::size_t chosen_channel(const AcceptedPoints& accepted, std::size_t lane) {
    return static_cast<std::size_t>(abs(accepted.sample.label[lane])) - 1;
}

[[nodiscard]] inline double signed_weight(const AcceptedPoints& accepted, std::size_t lane) {
    return accepted.sample.label[lane] < 0.0 ? -accepted.unit_weight : accepted.unit_weight;
}

/// Sets the events' further weights. `weigh` sets the channels' weights for a list of weightings.
template <std::invocable<std::span<const Weighting>, std::span<ChannelWeights>> Weigh>
void write_variations(const Calculation& calculation, const AcceptedPoints& accepted,
                      std::span<Event* const> events, const Weigh& weigh) {
    std::span<const Weighting> left = calculation.variations.weightings;
    // A few at a time, each time after the nominal one, so that the weights stay in the cache.
    constexpr std::size_t batch = 7;
    std::array<Weighting, batch + 1> weightings{calculation.nominal};
    std::array<ChannelWeights, batch + 1> weights;
    for (std::size_t done = 0; !left.empty(); done += batch) {
        const std::size_t count = std::min(batch, left.size());
        // The central scale variation is the nominal weighting itself.
        const std::size_t first = left.front() == calculation.nominal ? 0 : 1;
        std::copy_n(left.data(), count, &weightings[first]);
        weigh(std::span<const Weighting>{weightings.data(), first + count}, std::span{weights});
        for (std::size_t which = 0; which < count; ++which) {
            Pack ratio = 1.0;
            for (std::size_t lane = 0; lane < events.size(); ++lane) {
                const std::size_t channel = chosen_channel(accepted, lane);
                ratio.set(lane, weights[first + which][channel][lane] / weights[0][channel][lane]);
            }
            ratio = finite_weight(ratio);
            for (std::size_t lane = 0; lane < events.size(); ++lane) {
                events[lane]->variations[done + which] = ratio[lane] * events[lane]->weight;
            }
        }
        left = left.subspan(count);
    }
}

/// The random numbers that an accepted point needs to become an event.
struct EventRandoms {
    EventRandoms(RandomStream& random, std::size_t events) {
        for (std::size_t lane = 0; lane < events; ++lane) {
            turns.set(lane, random.uniform());
            start.set(lane, random.uniform());
            bits[lane] = random.bits();
        }
    }

    [[nodiscard]] bool reversed_colours(std::size_t lane) const { return (bits[lane] & 1U) != 0; }

    Pack turns = 0.5;  ///< The azimuth of the whole.
    Pack start = 0.5;  ///< For the shower's starting scale.
    std::array<std::uint64_t, lanes> bits{};
};

}  // namespace mcnlo::detail
