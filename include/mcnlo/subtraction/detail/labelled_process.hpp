#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/subtraction/detail/legs.hpp"

namespace mcnlo::detail {

/// A choice among the orders of three partons, for each of which a process is called.
using CallSet = std::bitset<6>;
inline constexpr CallSet all_calls{0b111111};

/// A process with its outgoing light partons in every order that the calculations need.
///
/// A real subprocess appears once for each flavour that a splitting can have emitted, which then
/// comes last; the FKS partition shares its matrix element out among these. Two Born partons appear
/// in both orders, with half the weight each. That also gives identical partons their 1/n!.
class LabelledProcess {
public:
    explicit LabelledProcess(AnyQcdProcess process) : process_{std::move(process)} {
        check_legs(process_);
        partons_ = count_partons(info());
        first_parton_ = 2 + info().outgoing.size() - partons_;
        const Subprocesses& given = process_.subprocesses();
        if (partons_ == 0) {
            subprocesses_ = given;
            born_legs_ = legs_of(subprocesses_.born);
            return;
        }
        require_each_once(given);
        subprocesses_.born =
            in_each_order(given.born, born_calls_, [](const auto&) { return true; });
        born_legs_ = legs_of(subprocesses_.born);
        for (const std::vector<Subprocess>& group : given.real) {
            subprocesses_.real.push_back(
                in_each_order(group, real_calls_.emplace_back(), [&](const std::vector<int>& ids) {
                    return has_singular_parton(ids, ids.size() - 1) || !is_singular(ids);
                }));
        }
    }

    [[nodiscard]] const ProcessInfo& info() const { return process_.info(); }
    [[nodiscard]] const Subprocesses& subprocesses() const { return subprocesses_; }
    /// For whatever does not depend on the order of the partons.
    [[nodiscard]] const AnyQcdProcess* operator->() const { return &process_; }

    /// Whether `emitter` can have emitted the parton on `leg` of a real subprocess.
    [[nodiscard]] bool can_emit(std::vector<int> ids, Emitter emitter, std::size_t leg) const {
        std::swap(ids[leg], ids.back());
        const auto born = before_emission(ids, emitter == ids.size() - 1 ? leg : emitter);
        return born && born_legs_.contains(*born);
    }

    /// Whether a real subprocess has any collinear singularity.
    [[nodiscard]] bool is_singular(const std::vector<int>& ids) const {
        for (std::size_t leg = first_parton_; leg < ids.size(); ++leg) {
            if (has_singular_parton(ids, leg)) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] Amplitudes born(Momenta<Pack> p) const {
        return at_born(p, [&](Momenta<Pack> q, const Order&) { return process_.born(q); });
    }
    [[nodiscard]] Amplitudes one_loop(Momenta<Pack> p) const {
        return at_born(p, [&](Momenta<Pack> q, const Order&) { return process_.one_loop(q); });
    }
    [[nodiscard]] Amplitudes colour_correlated(Momenta<Pack> p, Emitter i, Emitter j) const {
        return at_born(p, [&](Momenta<Pack> q, const Order& order) {
            return process_.colour_correlated(q, std::min(order[i], order[j]),
                                              std::max(order[i], order[j]));
        });
    }
    [[nodiscard]] Amplitudes spin_correlated(Momenta<Pack> p, Emitter leg,
                                             const FourVector<Pack>& direction) const {
        return at_born(p, [&](Momenta<Pack> q, const Order& order) {
            return process_.spin_correlated(q, order[leg], direction);
        });
    }
    [[nodiscard]] Amplitudes flow_weight(Momenta<Pack> p, std::size_t flow) const {
        return at_born(
            p, [&](Momenta<Pack> q, const Order&) { return process_.flow_weight(q, flow); });
    }
    /// The call that gives a real amplitude.
    [[nodiscard]] std::size_t call_of(std::size_t group, std::size_t amplitude) const {
        return partons_ == 0 ? 0 : amplitude / real_calls_[group].amplitudes;
    }
    /// The amplitudes of calls that are not `wanted` may be left at zero.
    [[nodiscard]] Amplitudes real(Momenta<Pack> p, std::size_t group,
                                  const CallSet& wanted = all_calls) const {
        if (partons_ == 0) {
            return process_.real(p, group);
        }
        return joined(
            real_calls_[group], p,
            [&](Momenta<Pack> q, const Order&) { return process_.real(q, group); }, wanted);
    }

private:
    /// For each leg, the position at which the process has it.
    using Order = std::array<std::size_t, max_born_legs + 1>;
    static constexpr Order same_order{0, 1, 2, 3, 4, 5, 6, 7, 8};

    /// The orders in which a list's matrix elements are asked for, and how many each call gives.
    struct Calls {
        std::vector<Order> orders;
        std::size_t amplitudes = 0;
    };

    [[nodiscard]] static std::set<std::vector<int>> legs_of(const std::vector<Subprocess>& list) {
        std::set<std::vector<int>> legs;
        for (const Subprocess& subprocess : list) {
            legs.insert(subprocess.ids);
        }
        return legs;
    }

    void require_each_once(const Subprocesses& given) const {
        std::set<std::vector<int>> seen;
        const auto require = [&](const std::vector<Subprocess>& list) {
            for (const Subprocess& subprocess : list) {
                std::vector<int> ids = subprocess.ids;
                std::ranges::sort(std::span{ids}.subspan(first_parton_));
                if (!seen.insert(ids).second) {
                    refuse_process(info(), {"lists ", describe(subprocess.ids),
                                            " twice; one order of the outgoing partons is enough"});
                }
            }
        };
        require(given.born);
        std::ranges::for_each(given.real, require);
    }

    [[nodiscard]] bool has_singular_parton(const std::vector<int>& ids, std::size_t leg) const {
        return std::ranges::any_of(coloured_legs(ids), [&](Emitter emitter) {
            return emitter != leg && can_emit(ids, emitter, leg);
        });
    }

    /// The list in each order of flavours that is `wanted`, with the calls that this takes.
    template <std::predicate<const std::vector<int>&> Wanted>
    [[nodiscard]] std::vector<Subprocess> in_each_order(const std::vector<Subprocess>& list,
                                                        Calls& calls, const Wanted& wanted) const {
        for (const Subprocess& subprocess : list) {
            calls.amplitudes = std::max(calls.amplitudes, subprocess.amplitude + 1);
        }
        std::vector<Subprocess> result;
        for (const Subprocess& subprocess : list) {
            std::set<std::vector<int>> seen;
            Order order = same_order;
            const auto partons =
                std::span{order}.first(subprocess.ids.size()).subspan(first_parton_);
            for (bool more = true; more; more = std::ranges::next_permutation(partons).found) {
                Subprocess reordered = in_order(subprocess, order);
                if (seen.insert(reordered.ids).second && wanted(reordered.ids)) {
                    const auto call = std::ranges::find(calls.orders, order) - calls.orders.begin();
                    if (std::cmp_equal(call, calls.orders.size())) {
                        calls.orders.push_back(order);
                    }
                    reordered.amplitude += static_cast<std::size_t>(call) * calls.amplitudes;
                    result.push_back(std::move(reordered));
                }
            }
        }
        return result;
    }

    [[nodiscard]] Subprocess in_order(const Subprocess& given, const Order& order) const {
        Subprocess result = given;
        result.factor /= partons_ == 2 ? 2.0 : 1.0;
        for (std::size_t leg = 0; leg < given.ids.size(); ++leg) {
            result.ids[leg] = given.ids[order[leg]];
            for (std::size_t flow = 0; flow < given.flows.size(); ++flow) {
                result.flows[flow][leg] = given.flows[flow][order[leg]];
            }
        }
        return result;
    }

    template <std::invocable<Momenta<Pack>, const Order&> Call>
    [[nodiscard]] Amplitudes at_born(Momenta<Pack> p, const Call& call) const {
        return partons_ < 2 ? call(p, same_order) : joined(born_calls_, p, call);
    }

    template <std::invocable<Momenta<Pack>, const Order&> Call>
    [[nodiscard]] Amplitudes joined(const Calls& calls, Momenta<Pack> p, const Call& call,
                                    const CallSet& wanted = all_calls) const {
        Amplitudes all;
        std::array<FourVector<Pack>, max_born_legs + 1> reordered;
        std::copy_n(p.begin(), first_parton_, reordered.begin());
        for (std::size_t index = 0; const Order& order : calls.orders) {
            if (!wanted[index++]) {
                all.append_zeros(calls.amplitudes);
                continue;
            }
            for (std::size_t leg = first_parton_; leg < p.size(); ++leg) {
                reordered[order[leg]] = p[leg];
            }
            all.append(call({reordered.data(), p.size()}, order).first(calls.amplitudes));
        }
        return all;
    }

    AnyQcdProcess process_;
    std::size_t partons_;
    std::size_t first_parton_;  ///< Its leg.
    Subprocesses subprocesses_;
    std::set<std::vector<int>> born_legs_;
    Calls born_calls_;
    std::vector<Calls> real_calls_;
};

}  // namespace mcnlo::detail
