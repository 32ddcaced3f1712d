#pragma once

#include <array>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "mcnlo/process/detail/couplings.hpp"
#include "mcnlo/process/detail/decay_sum.hpp"
#include "mcnlo/process/detail/one_loop/exchange.hpp"
#include "mcnlo/process/detail/quark_states.hpp"

namespace mcnlo::detail {

/// What the quark line sees of four leptons of given helicities.
template <Number T>
struct LeptonSide {
    std::array<VectorCurrent<T>, 2> decays;  ///< For quark exchange, without couplings.
    /// All diagrams with one boson on the quark line, for a quark of unit charge or unit isospin.
    VectorCurrent<T> per_charge{};
    VectorCurrent<T> per_isospin{};

    /// Adds a diagram whose current `v` is reached by a neutral boson.
    void add(const NeutralExchange<T>& exchange, const Complex<T>& factor,
             const VectorCurrent<T>& v) {
        per_charge += (factor * exchange.per_charge) * v;
        per_isospin += (factor * exchange.per_isospin) * v;
    }
};

/// The vertex of three bosons with two conserved currents. With this sign, its high-energy growth
/// cancels that of quark exchange with the first boson at the near end.
template <Number T>
[[nodiscard]] VectorCurrent<T> triple_vertex(const std::array<LeptonPair<T>, 2>& pairs,
                                             const std::array<VectorCurrent<T>, 2>& e) {
    const auto as_current = [](const FourVector<T>& q) {
        return VectorCurrent<T>{{q.e, 0.0}, {q.x, 0.0}, {q.y, 0.0}, {q.z, 0.0}};
    };
    const VectorCurrent<T> q0 = as_current(pairs[0].boson().momentum);
    const VectorCurrent<T> q1 = as_current(pairs[1].boson().momentum);
    return dot(e[0], e[1]) * (q0 - q1) + (T{2.0} * dot(e[0], q1)) * e[1] -
           (T{2.0} * dot(e[1], q0)) * e[0];
}

/// Which amplitudes a model is asked for. Helicity n has a left-handed fermion in the first pair if
/// n/2 is 0, and in the second if n is even.
struct AmplitudeChoice {
    const DecayClass& decay;
    bool singly_resonant;
    std::size_t step = 1;  ///< From one helicity to the next.
};

/// The step between the helicities that both pairs have alike. Only those interfere.
inline constexpr std::size_t equal_helicities = 3;

/// The helicity amplitudes of a quark line with two fermion pairs, at one point.
///
/// `Model` has the `flavours` of its amplitudes, its `couplings`, the number of `helicities`, and
/// `for_each_helicity(pairs, s, choice, visit)`. That calls `visit` with each helicity, its
/// LeptonSide, and a function from the near parton's charges to the factors of both orders of
/// exchange. `Line` is BornStates or RealStates.
template <class Model, Number T, class Line, bool AtOneLoop>
class FourFermionAmplitudes {
    static constexpr std::size_t flavours = std::tuple_size_v<decltype(Model::flavours)>;
    static constexpr std::size_t states =
        std::tuple_size_v<std::remove_cvref_t<decltype(std::declval<Line>().states())>>;

public:
    /// The tree, and at one loop what the loop has beyond the quark form factor times the tree.
    using Amplitude = std::array<Complex<T>, AtOneLoop ? 2 : 1>;
    /// By the leptons' helicities, the partons' flavours, and the partons' helicities.
    using Table =
        std::array<std::array<std::array<Amplitude, states>, flavours>, Model::helicities>;

    /// `partons` is what `Line` is made of.
    template <class Partons>
    FourFermionAmplitudes(const Model& model, const Partons& partons, Momenta<T> fermions)
        : model_{model},
          pairs_{LeptonPair<T>{fermions[0], fermions[1]}, LeptonPair<T>{fermions[2], fermions[3]}},
          line_{partons, pairs_},
          remainder_{pairs_[0].boson().momentum, virtuality(0), pairs_[1].boson().momentum,
                     virtuality(1)} {}

    [[nodiscard]] const T& virtuality(std::size_t pair) const { return pairs_[pair].virtuality(); }

    /// Sets the entries of the helicities chosen.
    void compute(const AmplitudeChoice& choice, Table& table) {
        const auto add_helicity = [&](std::size_t helicity, const LeptonSide<T>& leptons,
                                      const auto& exchange_factors) {
            const auto& e = leptons.decays;
            const bool has_trees = std::exchange(has_trees_[helicity], true);
            for (std::size_t n = 0; n < states; ++n) {
                const QuarkState<T>& state = line_.states()[n];
                const NeutralExchange<T> s_channel{dot(state.current, leptons.per_charge),
                                                   dot(state.current, leptons.per_isospin)};
                std::array<Complex<T>, 2>& trees = trees_[helicity][n];
                std::array<Complex<T>, 2> loops{};
                for (std::size_t boson = 0; boson < 2; ++boson) {
                    if (!has_trees) {
                        trees[boson] = line_.exchange(state, boson, e);
                    }
                    if constexpr (AtOneLoop) {
                        loops[boson] = remainder_(boson, state.near == 0, state.current, e[0], e[1],
                                                  choice.decay.is_conjugate);
                    }
                }
                for (std::size_t i = 0; i < flavours; ++i) {
                    const WeakCharges parton =
                        weak_charges(model_.flavours[i][state.near], state.left_handed);
                    const std::array<Complex<T>, 2> c = exchange_factors(parton);
                    Amplitude& amplitude = table[helicity][i][n];
                    amplitude[0] = s_channel(parton) + c[0] * trees[0] + c[1] * trees[1];
                    if constexpr (AtOneLoop) {
                        amplitude[1] = c[0] * loops[0] + c[1] * loops[1];
                    }
                }
            }
        };
        const T s = virtuality(0) + virtuality(1) +
                    2.0 * dot(pairs_[0].boson().momentum, pairs_[1].boson().momentum);
        model_.for_each_helicity(pairs_, s, choice, add_helicity);
    }

    /// The square of the tree, or at one loop its interference with the loop, summed over the
    /// partons' helicities.
    [[nodiscard]] T squared(const std::array<Amplitude, states>& amplitudes) const {
        T sum = 0.0;
        for (std::size_t n = 0; n < states; ++n) {
            T term = norm(amplitudes[n][0]);
            if constexpr (AtOneLoop) {
                term =
                    quark_form_factor * term + 2.0 * (conj(amplitudes[n][0]) * amplitudes[n][1]).re;
            }
            sum += line_.states()[n].weight * term;
        }
        return sum;
    }

    /// The same for identical leptons, where `crossed` has two of them exchanged. The two pairings
    /// share the point as their squared trees do. That share has the limits of the real terms, and
    /// leaves each pairing with its own peaks alone.
    [[nodiscard]] T interfering(std::array<Amplitude, states> amplitudes,
                                const std::array<Amplitude, states>& crossed) const {
        T own = 0.0;
        T other = 0.0;
        for (std::size_t n = 0; n < states; ++n) {
            own += line_.states()[n].weight * norm(amplitudes[n][0]);
            other += line_.states()[n].weight * norm(crossed[n][0]);
            for (std::size_t order = 0; order < crossed[n].size(); ++order) {
                amplitudes[n][order] -= crossed[n][order];
            }
        }
        return select(own == 0.0, 0.0, own / (own + other)) * squared(amplitudes);
    }

private:
    struct NoRemainder {
        explicit NoRemainder(const auto&... /*bosons*/) {}
    };

    const Model& model_;
    std::array<LeptonPair<T>, 2> pairs_;
    Line line_;
    std::conditional_t<AtOneLoop, ExchangeRemainder<T>, NoRemainder> remainder_;
    // Quark exchange has no couplings in it, so all classes of decays share it.
    std::array<bool, Model::helicities> has_trees_{};
    std::array<std::array<std::array<Complex<T>, 2>, states>, Model::helicities> trees_;
};

}  // namespace mcnlo::detail
