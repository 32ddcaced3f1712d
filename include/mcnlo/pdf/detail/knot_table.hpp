#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/detail/transpose.hpp"

namespace mcnlo::detail {

inline constexpr std::size_t parton_count = std::tuple_size_v<decltype(Partons<double>::values)>;

/// x f of all partons at the nodes of a grid, and their weighted sums over 4 x 4 nodes.
/// A node's first eight partons fill a cache line; the other three lie in a second array. x runs
/// fastest, since a process keeps to a narrow band of scales.
class KnotTable {
public:
    /// `values` is [mu][x][parton].
    KnotTable(const std::vector<double>& values, std::size_t x_nodes)
        : heads_(values.size() / parton_count), tails_(heads_.size()), row_{x_nodes} {
        for (std::size_t node = 0; node < heads_.size(); ++node) {
            const double* partons = &values[node * parton_count];
            std::copy(partons, partons + head_size, heads_[node].values.begin());
            std::copy(partons + head_size, partons + parton_count, tails_[node].values.begin());
        }
    }

    [[nodiscard, gnu::always_inline]] Partons<double> sum(
        std::size_t x_cell, std::size_t mu_cell, const std::array<double, 4>& x_weights,
        const std::array<double, 4>& mu_weights) const {
        const std::size_t first = mu_cell * row_ + x_cell;
        const auto x_weight = [&](std::size_t i) { return x_weights[i]; };
        const auto mu_weight = [&](std::size_t i) { return mu_weights[i]; };
        Partons<double> result;
#pragma GCC unroll 6
        for (std::size_t at = 0; at < parton_count; at += narrow_lanes) {
            const auto part =
                at < head_size
                    ? weighted<NarrowRegister>(&heads_[first], at, x_weight, mu_weight)
                    : weighted<NarrowRegister>(&tails_[first], at - head_size, x_weight, mu_weight);
            std::memcpy(&result.values[at], &part,
                        std::min(narrow_lanes, parton_count - at) * sizeof(double));
        }
        return result;
    }

    /// Each lane is summed with partons side by side in a register, and the sums are transposed.
    [[gnu::always_inline]] void sum(const std::array<std::size_t, lanes>& x_cells,
                                    const std::array<std::size_t, lanes>& mu_cells,
                                    const std::array<Pack, 4>& x_weights,
                                    const std::array<Pack, 4>& mu_weights,
                                    Partons<Pack>& result) const {
        std::array<std::array<Register, lanes>, head_size / lanes> heads;
        std::array<Tail, lanes> tails;
#pragma GCC unroll 1
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::size_t first = mu_cells[lane] * row_ + x_cells[lane];
            const auto x_weight = [&](std::size_t i) { return x_weights[i][lane]; };
            const auto mu_weight = [&](std::size_t i) { return mu_weights[i][lane]; };
#pragma GCC unroll 4
            for (std::size_t at = 0; at < head_size; at += lanes) {
                heads[at / lanes][lane] =
                    weighted<Register>(&heads_[first], at, x_weight, mu_weight);
            }
#pragma GCC unroll 2
            for (std::size_t at = 0; at < tail_size; at += narrow_lanes) {
                const auto part = weighted<NarrowRegister>(&tails_[first], at, x_weight, mu_weight);
                std::memcpy(&tails[lane].values[at], &part, sizeof part);
            }
        }
#pragma GCC unroll 4
        for (std::size_t at = 0; at < head_size; at += lanes) {
            transpose(heads[at / lanes]);
#pragma GCC unroll 8
            for (std::size_t parton = 0; parton < lanes; ++parton) {
                result.values[at + parton] = Pack{heads[at / lanes][parton]};
            }
        }
        const auto rest = four_columns([&](std::size_t lane) { return tails[lane].values.data(); });
#pragma GCC unroll 3
        for (std::size_t parton = head_size; parton < parton_count; ++parton) {
            result.values[parton] = rest[parton - head_size];
        }
    }

private:
    static constexpr std::size_t head_size = 8;
    static constexpr std::size_t tail_size = 4;
    template <std::size_t Size>
    struct alignas(Size * sizeof(double)) Part {
        std::array<double, Size> values;
    };
    using Head = Part<head_size>;
    using Tail = Part<tail_size>;

    template <class Vector, class Node, class XWeight, class MuWeight>
    [[nodiscard, gnu::always_inline]] Vector weighted(const Node* first, std::size_t parton,
                                                      const XWeight& x_weight,
                                                      const MuWeight& mu_weight) const {
        const auto along_x = [&](const Node* row) __attribute__((always_inline)) {
            const auto term = [&](std::size_t i) __attribute__((always_inline)) {
                return x_weight(i) * load_vector<Vector>(&row[i].values[parton]);
            };
            return term(0) + term(1) + term(2) + term(3);
        };
        return mu_weight(0) * along_x(first) + mu_weight(1) * along_x(first + row_) +
               mu_weight(2) * along_x(first + 2 * row_) + mu_weight(3) * along_x(first + 3 * row_);
    }

    std::vector<Head> heads_;
    std::vector<Tail> tails_;
    std::size_t row_;
};

}  // namespace mcnlo::detail
