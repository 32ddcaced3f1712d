#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <vector>

#include "mcnlo/core/detail/transpose.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/detail/log_axis.hpp"

namespace mcnlo::detail {

inline constexpr std::size_t parton_count = std::tuple_size_v<decltype(Partons<double>::values)>;

/// x f of all partons at the nodes of a grid, and their weighted sums over 4 x 4 nodes, with the
/// partons side by side in a register. x runs fastest, since a process keeps to a band of scales.
class KnotTable {
public:
    /// `values` is [mu][x][parton].
    KnotTable(const std::vector<double>& values, std::size_t x_nodes)
        : nodes_(values.size() / parton_count), row_{x_nodes} {
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            const double* partons = &values[node * parton_count];
            std::copy_n(partons, parton_count, nodes_[node].values.begin());
            if (node > 0) {
                std::copy(partons + head, partons + parton_count,
                          &nodes_[node - 1].values[head + tail]);
            }
        }
    }

    /// Narrow registers only: the widest ones would lower the clock of the scalar code around.
    [[gnu::always_inline]] void sum(const LogAxis::Stencil<double>& x,
                                    const LogAxis::Stencil<double>& mu,
                                    Partons<double>& result) const {
        const auto store = [&](std::size_t at, NarrowRegister part) __attribute__((always_inline)) {
            if (at + narrow_lanes <= parton_count) {
                std::memcpy(&result.values[at], &part, sizeof part);
            } else {
#pragma GCC unroll 3
                for (std::size_t parton = at; parton < parton_count; ++parton) {
                    result.values[parton] = part[parton - at];
                }
            }
        };
        sum_point<NarrowRegister>(
            &nodes_[mu.cell * row_ + x.cell], [&](std::size_t i) { return x.weights[i]; },
            [&](std::size_t i) { return mu.weights[i]; }, store, store);
    }

    /// Sums lane by lane, and transposes.
    [[gnu::always_inline]] void sum(const LogAxis::Stencil<Pack>& x,
                                    const LogAxis::Stencil<Pack>& mu, Partons<Pack>& result) const {
        std::array<std::array<Register, lanes>, head / lanes> heads;
        alignas(Register) std::array<std::array<double, tail>, lanes> tails;
#pragma GCC unroll 1
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            sum_point<Register>(
                &nodes_[mu.cell[lane] * row_ + x.cell[lane]],
                [&](std::size_t i) { return x.weights[i][lane]; },
                [&](std::size_t i) { return mu.weights[i][lane]; },
                [&](std::size_t at, Register part) { heads[at / lanes][lane] = part; },
                [&](std::size_t at, NarrowRegister part) {
                    std::memcpy(&tails[lane][at - head], &part, sizeof part);
                });
        }
#pragma GCC unroll 4
        for (std::size_t at = 0; at < head; at += lanes) {
            transpose(heads[at / lanes]);
#pragma GCC unroll 8
            for (std::size_t parton = 0; parton < lanes; ++parton) {
                result.values[at + parton] = Pack{heads[at / lanes][parton]};
            }
        }
        const auto rest = four_columns([&](std::size_t lane) { return tails[lane].data(); });
#pragma GCC unroll 3
        for (std::size_t parton = head; parton < parton_count; ++parton) {
            result.values[parton] = rest[parton - head];
        }
    }

private:
    static constexpr std::size_t head = 8;
    static constexpr std::size_t tail = 4;

    /// Two cache lines: the first eight partons; the other three, of this node and of the next.
    /// A sum then reads the second line of every other node only.
    struct alignas(64) Node {
        std::array<double, head + 2 * tail> values;
    };

    template <class Vector, class XWeight, class MuWeight, class StoreHead, class StoreTail>
    [[gnu::always_inline]] void sum_point(const Node* first, const XWeight& x_weight,
                                          const MuWeight& mu_weight, const StoreHead& store_head,
                                          const StoreTail& store_tail) const {
        constexpr std::size_t width = sizeof(Vector) / sizeof(double);
        const std::array<const Node*, 4> rows{first, first + row_, first + 2 * row_,
                                              first + 3 * row_};
        const auto along_mu = [&](std::size_t node, std::size_t at) __attribute__((always_inline)) {
            return mu_weight(0) * load_vector<Vector>(&rows[0][node].values[at]) +
                   mu_weight(1) * load_vector<Vector>(&rows[1][node].values[at]) +
                   mu_weight(2) * load_vector<Vector>(&rows[2][node].values[at]) +
                   mu_weight(3) * load_vector<Vector>(&rows[3][node].values[at]);
        };
        const auto along_x = [&](auto a, auto b, auto c, auto d) __attribute__((always_inline)) {
            return x_weight(0) * a + x_weight(1) * b + x_weight(2) * c + x_weight(3) * d;
        };
#pragma GCC unroll 4
        for (std::size_t at = 0; at < head; at += width) {
            store_head(at,
                       along_x(along_mu(0, at), along_mu(1, at), along_mu(2, at), along_mu(3, at)));
        }
        if constexpr (width == 2 * tail) {
            const Vector near = along_mu(0, head);
            const Vector far = along_mu(2, head);
            store_tail(head, along_x(__builtin_shufflevector(near, near, 0, 1, 2, 3),
                                     __builtin_shufflevector(near, near, 4, 5, 6, 7),
                                     __builtin_shufflevector(far, far, 0, 1, 2, 3),
                                     __builtin_shufflevector(far, far, 4, 5, 6, 7)));
        } else {
#pragma GCC unroll 2
            for (std::size_t at = head; at < head + tail; at += width) {
                store_tail(at, along_x(along_mu(0, at), along_mu(0, at + tail), along_mu(2, at),
                                       along_mu(2, at + tail)));
            }
        }
    }

    std::vector<Node> nodes_;
    std::size_t row_;
};

}  // namespace mcnlo::detail
