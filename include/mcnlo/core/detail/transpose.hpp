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

/// Deals out runs of `Run` numbers: the even runs to `upper`, the odd ones to `lower`. Single
/// numbers stay within their pair. Each of these patterns is one instruction.
template <std::size_t Run, std::size_t... Lane>
[[gnu::always_inline]] inline void deal(Register& upper, Register& lower,
                                        std::index_sequence<Lane...> /*lanes*/) {
    constexpr auto source = [](std::size_t lane) {
        return Run == 1 ? lane + lane % 2 * (lanes - 1) : lane + lane / Run * Run;
    };
    const Register first = upper;
    upper = __builtin_shufflevector(first, lower, source(Lane)...);
    lower = __builtin_shufflevector(first, lower, (source(Lane) + Run)...);
}

/// Turns rows into columns. With half as many rows as lanes, each register holds two of them:
/// those of the lanes first_lane(row) and two further on.
template <std::size_t Step = 1, std::size_t Rows>
[[gnu::always_inline]] inline void transpose(std::array<Register, Rows>& rows) {
    if constexpr (Step < Rows) {
#pragma GCC unroll 8
        for (std::size_t row = 0; row < Rows; ++row) {
            if ((row & Step) == 0) {
                deal<Step == 1 ? 1 : 2>(rows[row], rows[row | Step],
                                        std::make_index_sequence<lanes>{});
            }
        }
        transpose<2 * Step>(rows);
    }
}

[[nodiscard]] constexpr std::size_t first_lane(std::size_t row) {
    return lanes > narrow_lanes ? row + (row & 2U) : row;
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
        for (std::size_t i = 0; i < narrow_lanes; ++i) {
            block[i] = joined(load_vector<NarrowRegister>(row(first_lane(i)) + first),
                              load_vector<NarrowRegister>(row((first_lane(i) + 2) % lanes) + first),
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
