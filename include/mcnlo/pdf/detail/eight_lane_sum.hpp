#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "mcnlo/core/detail/lane_access.hpp"
#include "mcnlo/core/detail/transpose.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/pdf/detail/knot_node.hpp"
#include "mcnlo/pdf/parton_density.hpp"

#if defined(__AVX512F__)

namespace mcnlo::detail {

/// The sums over 4 x 4 nodes with AVX-512. They wait for the second-level cache, so the loads for
/// one lane take turns with the arithmetic and the shuffles of the lanes before it.
class EightLaneSum {
public:
    using Weights = std::array<Pack, 4>;

    /// `first` is the corner of each lane's nodes, and `row` the step from one scale to the next.
    [[gnu::always_inline]] EightLaneSum(const std::array<const KnotNode*, lanes>& first,
                                        std::size_t row, const Weights& x, const Weights& mu) {
        Columns previous{};
#pragma GCC unroll 9
        for (std::size_t lane = 0; lane <= lanes; ++lane) {
            Columns columns{};
            const KnotNode* nodes = first[lane % lanes];
#pragma GCC unroll 4
            for (std::size_t step = 0; step < 4; ++step) {
                if (lane < lanes) {
                    nodes = step == 0 ? nodes : computed_here(nodes + row);
                    add_row(columns, step, nodes, load_lane<double>(mu[step], lane));
                }
                if (lane > 0) {
                    add_column(lane - 1, step, previous, x);
                }
            }
            if (lane > 0) {
                transpose_up_to(lane - 1);
            }
            previous = columns;
        }
    }

    [[gnu::always_inline]] void store(Partons<Pack>& result) {
        std::array<Register, KnotNode::tail> tails{tails_[0], tails_[1], tails_[4], tails_[5]};
        transpose<4>(heads_);
        transpose(tails);
#pragma GCC unroll 11
        for (std::size_t parton = 0; parton < parton_count; ++parton) {
            result.values[parton] = Pack{parton < lanes ? heads_[parton] : tails[parton - lanes]};
        }
    }

private:
    /// Sums along the scale: the heads of four nodes, and their tails in pairs.
    using Columns = std::array<Register, 6>;

    /// Compilers keep such values in the order of the source.
    [[gnu::always_inline]] static void in_turn(Register& value) {
        __asm__ volatile("" : "+v"(value));
    }

    [[gnu::always_inline]] static void accumulate(Register& sum, bool starts, Register term) {
        sum = starts ? term : sum + term;
        in_turn(sum);
    }

    [[gnu::always_inline]] static void add_row(Columns& columns, std::size_t step,
                                               const KnotNode* nodes, double weight) {
#pragma GCC unroll 6
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const double* values =
                i < 4 ? nodes[i].values.data() : &nodes[2 * (i - 4)].values[KnotNode::head];
            accumulate(columns[i], step == 0, weight * load_vector<Register>(values));
        }
    }

    [[gnu::always_inline]] void add_column(std::size_t lane, std::size_t step,
                                           const Columns& columns, const Weights& x) {
        const Register weight = load_lane<double>(x[step], lane) - Register{};
        accumulate(heads_[lane], step == 0, weight * columns[step]);
        if (step % 2 == 1) {
            const Register before = load_lane<double>(x[step - 1], lane) - Register{};
            const Register pair = Register{0, 1, 2, 3, 4, 5, 6, 7} < 4.0 ? before : weight;
            accumulate(tails_[lane], step == 1, pair * columns[4 + step / 2]);
        }
    }

    /// The shuffles that became possible with `lane`. The halves of each tail are added up.
    [[gnu::always_inline]] void transpose_up_to(std::size_t lane) {
        if (lane % 2 == 1) {
            deal_in_turn<1>(heads_[lane - 1], heads_[lane]);
        }
        if (lane % 4 == 3) {
            deal_in_turn<2>(heads_[lane - 3], heads_[lane - 1]);
            deal_in_turn<2>(heads_[lane - 2], heads_[lane]);
        }
        if (lane % 4 >= 2) {
            deal_in_turn<4>(tails_[lane - 2], tails_[lane]);
            accumulate(tails_[lane - 2], false, tails_[lane]);
        }
    }

    template <std::size_t Run>
    [[gnu::always_inline]] static void deal_in_turn(Register& upper, Register& lower) {
        deal<Run>(upper, lower, std::make_index_sequence<lanes>{});
        in_turn(upper);
        in_turn(lower);
    }

    std::array<Register, lanes> heads_{};
    std::array<Register, lanes> tails_{};
};

}  // namespace mcnlo::detail

#endif
