#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/process/detail/boson_pair_phase_space.hpp"
#include "mcnlo/process/detail/channels.hpp"
#include "mcnlo/process/detail/couplings.hpp"
#include "mcnlo/process/detail/decaying_boson.hpp"
#include "mcnlo/process/detail/one_loop/exchange.hpp"
#include "mcnlo/process/detail/quark_states.hpp"
#include "mcnlo/process/detail/tau_helicity.hpp"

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

/// Two lepton pairs of different flavours from one quark line.
///
/// `Model` has the `flavours` of its amplitudes, its `couplings`, and
/// `for_each_helicity(pairs, s, singly_resonant, visit)`. That calls `visit` with each LeptonSide
/// and a function from the charges of the near parton to the factors of both orders of exchange.
/// Visit n has a left-handed fermion in the first pair if n/2 is 0, and in the second if n is even.
template <class Model>
class FourLeptonProcess {
public:
    template <Number T>
    using Values = std::array<T, std::tuple_size_v<decltype(Model::flavours)>>;

    [[nodiscard]] ProcessInfo info() const { return info_; }

    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t map, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        return phase_space_(map, point, max_mass, outgoing);
    }

    template <Number T>
    [[nodiscard]] Values<T> born(Momenta<T> p) const {
        const auto pairs = pairs_of(p);
        return summed(pairs, BornStates<T>{p, pairs});
    }

    template <Number T>
    [[nodiscard]] Values<T> one_loop(Momenta<T> p) const {
        const auto pairs = pairs_of(p);
        const ExchangeRemainder<T> remainder{pairs[0].boson().momentum, pairs[0].virtuality(),
                                             pairs[1].boson().momentum, pairs[1].virtuality()};
        return summed(pairs, BornStates<T>{p, pairs}, &remainder);
    }

    template <Number T>
    [[nodiscard]] Values<T> real(Momenta<T> p, Initial initial) const {
        const auto pairs = pairs_of(p);
        return summed(pairs, RealStates<T>{radiating_line(p, initial), pairs});
    }

    /// Draws the helicities of taus. Only one of the pairs can hold them.
    void finish(std::span<Event* const> events, RandomStream& random) const {
        if (!info_.sets_tau_helicities) {
            return;
        }
        const std::size_t pair = std::abs(info_.outgoing[0].id) >= 15 ? 0 : 1;
        const Pack left_share =
            info_.resonances[pair].id == 23 ? left_handed_share(events, pair) : Pack{1.0};
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            line_of(*events[lane]).polarise(2 * pair, random.uniform() < left_share[lane]);
        }
    }

protected:
    struct Definition {
        std::string name;
        std::vector<Channel> channels;
        Model model;
        std::array<DecayingBoson, 2> bosons;
        LineShape s_channel;
        std::vector<std::size_t> radiators;  ///< As in BosonPairPhaseSpace.
    };

    FourLeptonProcess(const Definition& definition, Diagrams diagrams)
        : model_{definition.model},
          singly_resonant_{diagrams == Diagrams::all},
          phase_space_{layout(definition)},
          info_{quark_line_info(definition.name, definition.channels,
                                model_.couplings.parameters())} {
        const auto& [first, second] = definition.bosons;
        const std::string leptons = sentence({name_of(first.lepton), " ", name_of(second.lepton)});
        if (first.lepton == second.lepton) {
            refuse_input({"leptons must be two different flavours for ", definition.name, ", not ",
                          leptons});
        }
        info_.settings.push_back({"leptons", leptons});
        info_.settings.push_back({"diagrams", singly_resonant_ ? "all" : "doubly-resonant"});
        first.describe(info_);
        second.describe(info_);
        phase_space_.describe(info_);
    }

private:
    /// The sum of the squared amplitudes after each visit of the leptons' helicities.
    template <Number T>
    using RunningSums = std::array<Values<T>, 4>;

    [[nodiscard]] static QuarkLineEvent line_of(Event& event) { return {event, 2, 4}; }

    /// For each event, the probability that the fermion of `pair` is left-handed. A first emission
    /// makes events of several kinds in one pack, and each kind has amplitudes of its own.
    [[nodiscard]] Pack left_handed_share(std::span<Event* const> events, std::size_t pair) const {
        Pack shares = 1.0;
        std::array<bool, lanes> done{};
        for (std::size_t first = 0; first < events.size(); ++first) {
            if (done[first]) {
                continue;
            }
            const QuarkLineEvent kind = line_of(*events[first]);
            const auto is_alike = [&](std::size_t lane) {
                return lane < events.size() &&
                       line_of(*events[lane]).has_parton() == kind.has_parton() &&
                       line_of(*events[lane]).initial() == kind.initial();
            };
            std::array<FourVector<Pack>, 7> p{};
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                const QuarkLineEvent line = is_alike(lane) ? line_of(*events[lane]) : kind;
                for (std::size_t i = 0; i < p.size(); ++i) {
                    const auto& [e, x, y, z] = line.momentum(i);
                    p[i].e.set(lane, e);
                    p[i].x.set(lane, x);
                    p[i].y.set(lane, y);
                    p[i].z.set(lane, z);
                }
            }
            const RunningSums<Pack> sums = running_sums(p, kind);
            for (std::size_t lane = first; lane < events.size(); ++lane) {
                if (is_alike(lane)) {
                    const std::size_t i = line_of(*events[lane]).amplitude(model_.flavours);
                    const Pack left = pair == 0 ? sums[1][i] : sums[0][i] + sums[2][i] - sums[1][i];
                    shares.set(lane, left[lane] / sums[3][i][lane]);
                    done[lane] = true;
                }
            }
        }
        return shares;
    }

    [[nodiscard]] RunningSums<Pack> running_sums(Momenta<Pack> p,
                                                 const QuarkLineEvent& kind) const {
        const auto pairs = pairs_of(p);
        RunningSums<Pack> sums;
        if (kind.has_parton()) {
            const RealStates<Pack> line{radiating_line(p, kind.initial()), pairs};
            static_cast<void>(summed<Pack>(pairs, line, nullptr, sums));
        } else {
            static_cast<void>(summed<Pack>(pairs, BornStates<Pack>{p, pairs}, nullptr, sums));
        }
        return sums;
    }

    [[nodiscard]] static BosonPairPhaseSpace::Layout layout(const Definition& definition) {
        constexpr double least_mass = 5.0;  // A technical limit, in GeV.
        const auto& [first, second] = definition.bosons;
        return {.bosons = {{{first.shape, first.window}, {second.shape, second.window}}},
                .s_channel = definition.s_channel,
                .radiators = definition.radiators,
                .least_mass = least_mass};
    }

    template <Number T>
    [[nodiscard]] static std::array<LeptonPair<T>, 2> pairs_of(Momenta<T> p) {
        return {LeptonPair<T>{p[2], p[3]}, LeptonPair<T>{p[4], p[5]}};
    }

    /// The square of the tree, or with a `remainder` its interference with the loop. `running`
    /// is set to the RunningSums.
    template <Number T, class Line>
    [[nodiscard]] Values<T> summed(const std::array<LeptonPair<T>, 2>& pairs, const Line& line,
                                   const ExchangeRemainder<T>* remainder = nullptr,
                                   std::span<Values<T>> running = {}) const {
        Values<T> values{};
        const auto add_helicity = [&](const LeptonSide<T>& leptons, const auto& exchange_factors) {
            const auto& e = leptons.decays;
            for (const QuarkState<T>& state : line.states()) {
                const NeutralExchange<T> s_channel{dot(state.current, leptons.per_charge),
                                                   dot(state.current, leptons.per_isospin)};
                std::array<Complex<T>, 2> trees;
                std::array<Complex<T>, 2> loops{};
                for (std::size_t boson = 0; boson < 2; ++boson) {
                    trees[boson] = line.exchange(state, boson, e);
                    if (remainder != nullptr) {
                        loops[boson] =
                            (*remainder)(boson, state.near == 0, state.current, e[0], e[1]);
                    }
                }
                for (std::size_t i = 0; i < values.size(); ++i) {
                    const WeakCharges parton =
                        weak_charges(model_.flavours[i][state.near], state.left_handed);
                    const std::array<Complex<T>, 2> c = exchange_factors(parton);
                    const Complex<T> tree = s_channel(parton) + c[0] * trees[0] + c[1] * trees[1];
                    T square = norm(tree);
                    if (remainder != nullptr) {
                        square = quark_form_factor * square +
                                 2.0 * (conj(tree) * (c[0] * loops[0] + c[1] * loops[1])).re;
                    }
                    values[i] += state.weight * square;
                }
            }
            if (!running.empty()) {
                std::ranges::fill(running, values);
                running = running.subspan(1);
            }
        };
        const T s = pairs[0].virtuality() + pairs[1].virtuality() +
                    2.0 * dot(pairs[0].boson().momentum, pairs[1].boson().momentum);
        model_.for_each_helicity(pairs, s, singly_resonant_, add_helicity);
        return values;
    }

    Model model_;
    bool singly_resonant_;
    BosonPairPhaseSpace phase_space_;
    ProcessInfo info_;
};

}  // namespace mcnlo::detail
