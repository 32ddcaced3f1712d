#pragma once

#include <array>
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
    return {times_measure(measure, sum), times_measure(abs(measure), magnitude), label};
}

[[nodiscard]] inline std::size_t chosen_channel(const AcceptedPoints& accepted, std::size_t lane) {
    return static_cast<std::size_t>(abs(accepted.sample.label[lane])) - 1;
}

[[nodiscard]] inline double signed_weight(const AcceptedPoints& accepted, std::size_t lane) {
    return accepted.sample.label[lane] < 0.0 ? -accepted.unit_weight : accepted.unit_weight;
}

/// The random numbers that an accepted point needs to become an event.
struct EventRandoms {
    EventRandoms(RandomStream& random, std::size_t events) {
        std::array<std::uint64_t, lanes> halves{};
        for (std::size_t lane = 0; lane < events; ++lane) {
            halves[lane] = random.bits();
            bits[lane] = random.bits();
        }
        turns = pack_of([&](std::size_t lane) { return uniform_of(halves[lane]); });
        start = pack_of([&](std::size_t lane) { return uniform_of(halves[lane] >> 32U); });
    }

    /// For the choice of a Born flow.
    [[nodiscard]] double flow(std::size_t lane) const { return uniform_of(bits[lane] >> 32U); }

    /// In (0, 1), from the lower 32 bits.
    [[nodiscard]] static double uniform_of(std::uint64_t word) {
        return (static_cast<std::uint32_t>(word) + 0.5) * 0x1p-32;
    }

    Pack turns;  ///< The azimuth of the whole.
    Pack start;  ///< For the shower's starting scale.
    std::array<std::uint64_t, lanes> bits{};
};

}  // namespace mcnlo::detail
