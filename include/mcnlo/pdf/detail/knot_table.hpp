#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <vector>

#include "mcnlo/core/detail/transpose.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/pdf/detail/knot_node.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/detail/log_axis.hpp"

namespace mcnlo::detail {

/// x f of all partons at the nodes of a grid, and their weighted sums over 4 x 4 nodes, with the
/// partons side by side in a register. x runs fastest, since a process keeps to a band of scales.
class KnotTable {
    static constexpr std::size_t head = KnotNode::head;
    static constexpr std::size_t tail = KnotNode::tail;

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

    [[nodiscard]] std::size_t nodes() const { return nodes_.size(); }
    /// `slot` is a position in Partons::values.
    [[nodiscard]] double at(std::size_t node, std::size_t slot) const {
        return nodes_[node].values[slot];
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
        sum_point(&nodes_[mu.cell * row_ + x.cell], x.weights, mu.weights, store);
    }

    /// Sums lane by lane, and transposes.
    [[gnu::always_inline]] void sum(const LogAxis::Stencil<Pack>& x,
                                    const LogAxis::Stencil<Pack>& mu, Partons<Pack>& result) const {
        if constexpr (lanes == head) {
            sum_by_cache_lines(x, mu, result);
            return;
        }
        std::array<std::array<Register, lanes>, (parton_count + lanes - 1) / lanes> blocks{};
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const auto in_lane = [lane](const std::array<Pack, 4>& packs) {
                return std::array{packs[0][lane], packs[1][lane], packs[2][lane], packs[3][lane]};
            };
            sum_point(&nodes_[mu.cell[lane] * row_ + x.cell[lane]], in_lane(x.weights),
                      in_lane(mu.weights), [&](std::size_t at, NarrowRegister part) {
                          std::memcpy(
                              reinterpret_cast<double*>(&blocks[at / lanes][lane]) + at % lanes,
                              &part, sizeof part);
                      });
        }
#pragma GCC unroll 6
        for (std::size_t at = 0; at < parton_count; at += lanes) {
            auto& block = blocks[at / lanes];
            transpose(block);
#pragma GCC unroll 8
            for (std::size_t column = 0; column < lanes; ++column) {
                if (at + column < parton_count) {
                    result.values[at + column] = Pack{block[column]};
                }
            }
        }
    }

private:
    /// Where a register holds a whole cache line, half as many loads will do.
    [[gnu::always_inline]] void sum_by_cache_lines(const LogAxis::Stencil<Pack>& x,
                                                   const LogAxis::Stencil<Pack>& mu,
                                                   Partons<Pack>& result) const {
        const Mask is_own_tail =
            pack_of([](std::size_t at) { return at < tail ? 1.0 : 0.0; }) > 0.0;
        std::array<Register, lanes> heads;
        std::array<Register, lanes> tails;
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const KnotNode* first = &nodes_[mu.cell[lane] * row_ + x.cell[lane]];
            const auto along_mu = [&](std::size_t node,
                                      std::size_t at) __attribute__((always_inline)) {
                return mu.weights[0][lane] * Pack::load(&first[node].values[at]) +
                       mu.weights[1][lane] * Pack::load(&first[node + row_].values[at]) +
                       mu.weights[2][lane] * Pack::load(&first[node + 2 * row_].values[at]) +
                       mu.weights[3][lane] * Pack::load(&first[node + 3 * row_].values[at]);
            };
            const std::array<Pack, 4> w{x.weights[0][lane], x.weights[1][lane], x.weights[2][lane],
                                        x.weights[3][lane]};
            heads[lane] = (w[0] * along_mu(0, 0) + w[1] * along_mu(1, 0) + w[2] * along_mu(2, 0) +
                           w[3] * along_mu(3, 0))
                              .values;
            tails[lane] = (select(is_own_tail, w[0], w[1]) * along_mu(0, head) +
                           select(is_own_tail, w[2], w[3]) * along_mu(2, head))
                              .values;
        }
        transpose(heads);
        transpose(tails);
#pragma GCC unroll 11
        for (std::size_t parton = 0; parton < parton_count; ++parton) {
            const std::size_t column = parton % lanes;
            result.values[parton] = Pack{
                parton < head ? heads[column] : tails[column] + tails[(column + tail) % lanes]};
        }
    }

    template <class Store>
    [[gnu::always_inline]] void sum_point(const KnotNode* first, const std::array<double, 4>& x,
                                          const std::array<double, 4>& mu,
                                          const Store& store) const {
        const std::array rows{first, first + row_, first + 2 * row_, first + 3 * row_};
        const auto along_mu = [&](std::size_t node, std::size_t at) __attribute__((always_inline)) {
            return mu[0] * load_vector<NarrowRegister>(&rows[0][node].values[at]) +
                   mu[1] * load_vector<NarrowRegister>(&rows[1][node].values[at]) +
                   mu[2] * load_vector<NarrowRegister>(&rows[2][node].values[at]) +
                   mu[3] * load_vector<NarrowRegister>(&rows[3][node].values[at]);
        };
#pragma GCC unroll 4
        for (std::size_t at = 0; at < head; at += narrow_lanes) {
            store(at, x[0] * along_mu(0, at) + x[1] * along_mu(1, at) + x[2] * along_mu(2, at) +
                          x[3] * along_mu(3, at));
        }
#pragma GCC unroll 2
        for (std::size_t at = head; at < head + tail; at += narrow_lanes) {
            store(at, x[0] * along_mu(0, at) + x[1] * along_mu(0, at + tail) +
                          x[2] * along_mu(2, at) + x[3] * along_mu(2, at + tail));
        }
    }

    std::vector<KnotNode> nodes_;
    std::size_t row_;
};

}  // namespace mcnlo::detail
