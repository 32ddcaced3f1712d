#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>

#include "mcnlo/core/pack.hpp"

// A load fetches one lane more cheaply than a shuffle does. The empty assembly statements stop the
// compiler from undoing that choice.
namespace mcnlo::detail {

/// Keeps an index or a pointer from being vectorised with its neighbours, or folded into a load.
template <std::regular T>
[[nodiscard, gnu::always_inline]] inline T computed_here(T value) {
    __asm__("" : "+r"(value));
    return value;
}

/// The lane's number or its bits.
template <std::regular T>
    requires(sizeof(T) == sizeof(double))
[[nodiscard, gnu::always_inline]] inline T load_lane(const Pack& pack, std::size_t lane) {
    T value;
    std::memcpy(&value, reinterpret_cast<const char*>(&pack) + lane * sizeof value, sizeof value);
    return value;
}

[[gnu::always_inline]] inline void store_for_lanes(const std::array<Pack, 4>& packs,
                                                   std::array<Pack, 4>& memory) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < packs.size(); ++i) {
        memory[i] = packs[i];
    }
    __asm__("" : "+m"(memory));
}

[[nodiscard, gnu::always_inline]] inline std::array<double, 4> load_lanes(
    const std::array<Pack, 4>& memory, std::size_t lane) {
    return {load_lane<double>(memory[0], lane), load_lane<double>(memory[1], lane),
            load_lane<double>(memory[2], lane), load_lane<double>(memory[3], lane)};
}

}  // namespace mcnlo::detail
