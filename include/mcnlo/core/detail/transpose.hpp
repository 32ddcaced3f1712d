#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <utility>

#include "mcnlo/core/pack.hpp"

// Tables hold a short row of numbers for each point, and kernels want a pack for each column.
// These shuffles are several times cheaper than gather instructions.
namespace mcnlo::detail {

/// The widest register that a row of four doubles fills.
inline constexpr std::size_t narrow_lanes = lanes < 4 ? lanes : 4;
using NarrowRegister = double __attribute__((vector_size(narrow_lanes * sizeof(double))));

template <class Vector>
[[nodiscard, gnu::always_inline]] inline Vector load_vector(const double* source) {
    Vector vector;
    std::memcpy(&vector, source, sizeof vector);
    return vector;
}

/// Swaps the off-diagonal blocks of side `Side` between two rows.
template <std::size_t Side, std::size_t... Lane>
[[gnu::always_inline]] inline void swap_blocks(Register& upper, Register& lower,
                                               std::index_sequence<Lane...> /*lanes*/) {
    const Register first = upper;
    upper = __builtin_shufflevector(first, lower, (Lane & Side ? lanes + Lane - Side : Lane)...);
    lower = __builtin_shufflevector(first, lower, (Lane & Side ? lanes + Lane : Lane + Side)...);
}

/// Transposes each square of `Rows` by `Rows` numbers.
template <std::size_t Side = 1, std::size_t Rows>
[[gnu::always_inline]] inline void transpose(std::array<Register, Rows>& rows) {
    if constexpr (Side < Rows) {
#pragma GCC unroll 8
        for (std::size_t row = 0; row < Rows; ++row) {
            if ((row & Side) == 0) {
                swap_blocks<Side>(rows[row], rows[row | Side], std::make_index_sequence<lanes>{});
            }
        }
        transpose<2 * Side>(rows);
    }
}

template <std::size_t... Lane>
[[nodiscard, gnu::always_inline]] inline Register joined(NarrowRegister low, NarrowRegister high,
                                                         std::index_sequence<Lane...> /*lanes*/) {
    return __builtin_shufflevector(low, high, Lane...);
}

/// The columns of the rows of four doubles at `row(0)` to `row(lanes - 1)`.
template <class RowOfLane>
[[nodiscard, gnu::always_inline]] inline std::array<Pack, 4> four_columns(const RowOfLane& row) {
    std::array<Pack, 4> columns;
#pragma GCC unroll 2
    for (std::size_t first = 0; first < 4; first += narrow_lanes) {
        std::array<Register, narrow_lanes> block;
#pragma GCC unroll 4
        for (std::size_t lane = 0; lane < narrow_lanes; ++lane) {
            block[lane] =
                joined(load_vector<NarrowRegister>(row(lane) + first),
                       load_vector<NarrowRegister>(row((lane + narrow_lanes) % lanes) + first),
                       std::make_index_sequence<lanes>{});
        }
        transpose(block);
#pragma GCC unroll 4
        for (std::size_t column = 0; column < narrow_lanes; ++column) {
            columns[first + column] = Pack{block[column]};
        }
    }
    return columns;
}

}  // namespace mcnlo::detail
