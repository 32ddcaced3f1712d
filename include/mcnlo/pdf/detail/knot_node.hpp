#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/pdf/parton_density.hpp"

namespace mcnlo::detail {

inline constexpr std::size_t parton_count = std::tuple_size_v<decltype(Partons<double>::values)>;

/// x f at a node of a grid, in two cache lines: the first eight partons; the other three, of this
/// node and of the next. A sum then reads the second line of every other node only.
struct alignas(64) KnotNode {
    static constexpr std::size_t head = 8;
    static constexpr std::size_t tail = 4;

    std::array<double, head + 2 * tail> values;
};

}  // namespace mcnlo::detail
