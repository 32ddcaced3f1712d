#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/density_terms.hpp"
#include "mcnlo/matching/detail/flavour_pool.hpp"
#include "mcnlo/matching/detail/variation_plan.hpp"
#include "mcnlo/matching/detail/variation_weights.hpp"

// Many PDF weights at once. A pack holds several members at one point here, and not several points.
// Beside the event's own channel, only those are computed in which a member may exceed the limit of
// variation_weights.hpp. The weights follow the rules there.
namespace mcnlo::detail {

/// The PDFs and couplings of all members of a run at one point, each computed when first needed.
class MemberValues {
public:
    /// Those of the nominal PDF by DensityTerms::look_ups and by column_of.
    using Nominal = std::vector<std::array<Pack, parton_count + 1>>;

    MemberValues(const Calculation& calculation, const MemberRun& run, const DensityTerms& terms,
                 const Nominal& nominal)
        : calculation_{calculation}, run_{run}, terms_{terms}, nominal_{nominal} {
        values_.reserve(32 * packs());
    }

    [[nodiscard]] std::size_t packs() const { return run_.table.packs(); }

    void start(std::size_t lane) {
        lane_ = lane;
        values_.clear();
        densities_.assign(terms_.look_ups().size() * columns, absent);
        couplings_.assign(2 * terms_.scales().size(), absent);
        places_.assign(terms_.look_ups().size(), std::nullopt);
    }

    /// Adds a term, for each member.
    void add(const DensityTerms::Term& term, std::span<Pack> sums) {
        const std::size_t first = density(term.place[0], term.partons[0]);
        const std::size_t second = density(term.place[1], term.partons[1]);
        const std::size_t alpha = coupling(terms_.look_ups()[term.place[0]].scale, term.is_nlo);
        const double coefficient = term.coefficient[lane_];
        const Pack* values = values_.data();
        for (std::size_t pack = 0; pack < sums.size(); ++pack) {
            sums[pack] +=
                coefficient * values[alpha + pack] * values[first + pack] * values[second + pack];
        }
    }

private:
    static constexpr std::size_t columns = parton_count + 1;
    static constexpr std::size_t absent = std::numeric_limits<std::size_t>::max();

    /// Appends a value for each member, and notes where they start.
    std::span<Pack> append(std::size_t& start, double value) {
        start = values_.size();
        values_.resize(start + packs(), value);
        return std::span{values_}.subspan(start);
    }

    [[nodiscard]] std::size_t density(std::size_t look_up, int parton) {
        std::size_t& start = densities_[look_up * columns + column_of(parton)];
        if (start != absent) {
            return start;
        }
        const auto& [leg, x, scale] = terms_.look_ups()[look_up];
        if (!run_.is_varied[leg]) {
            append(start, nominal_[look_up][column_of(parton)][lane_]);
            return start;
        }
        std::optional<MemberTable::Place>& place = places_[look_up];
        if (!place) {
            place = run_.table.locate(x[lane_],
                                      calculation_.nominal.muf * terms_.scales()[scale][lane_]);
        }
        const bool is_conjugated =
            calculation_.collider.beam(leg) < 0 && parton != gluon && parton != all_quarks;
        run_.table.add_xf(*place, is_conjugated ? -parton : parton, append(start, 0.0));
        return start;
    }

    [[nodiscard]] std::size_t coupling(std::size_t scale, bool is_nlo) {
        std::size_t& start = couplings_[2 * scale + (is_nlo ? 1 : 0)];
        if (start != absent) {
            return start;
        }
        alphas_.clear();
        for (const AnyDensity* pdf : run_.couplings) {
            alphas_.push_back(
                pdf->alpha_s(calculation_.nominal.mur * terms_.scales()[scale][lane_]));
        }
        const std::span<Pack> values = append(start, alphas_.front());
        for (std::size_t member = 0; alphas_.size() > 1 && member < run_.count; ++member) {
            values[member / lanes].set(member % lanes, alphas_[run_.coupling_of[member]]);
        }
        for (Pack& alpha : values) {
            alpha = calculation_.born_coupling(alpha) * (is_nlo ? alpha * (0.5 / pi) : 1.0);
        }
        return start;
    }

    const Calculation& calculation_;
    const MemberRun& run_;
    const DensityTerms& terms_;
    const Nominal& nominal_;
    std::size_t lane_ = 0;
    std::vector<Pack> values_;
    std::vector<std::size_t> densities_;  ///< Where each starts in `values_`.
    std::vector<std::size_t> couplings_;
    std::vector<std::optional<MemberTable::Place>> places_;
    std::vector<double> alphas_;
};

/// The weights of one run of members at a pack of points.
class MemberWeights {
public:
    /// S events have a `pool`.
    MemberWeights(const Calculation& calculation, const MemberRun& run, const DensityTerms& terms,
                  std::size_t channels, const FlavourPool* pool)
        : calculation_{calculation},
          run_{run},
          terms_{terms},
          values_{calculation, run, terms, nominal_densities_},
          shares_{channels},
          slots_(channels) {
        weigh_nominal_and_bounds(channels);
        shares_.set_to_zero();
        if (pool != nullptr && !pool->is_empty()) {
            pools_ = calculation.topology.species().size();
            pool->set_shares(weights_[nominal], shares_);
            pool->share_out(weights_);
        }
        for (const Pack& weight : weights_[nominal].values()) {
            magnitude_ += abs(weight);
        }
    }

    /// Sets the events' weights, but for the excess.
    void write(const AcceptedPoints& accepted, std::span<Event* const> events) {
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            Event& event = *events[lane];
            const std::size_t own = chosen_channel(accepted, lane);
            const double weight = weights_[nominal][own][lane];
            // Only rounding can have made an event where the weight is zero.
            const double unit = weight == 0.0 ? 0.0 : event.weight / weight;
            const double pooled = weight == 0.0 ? 0.0 : abs(weight) / magnitude_[lane];
            weigh(lane, own, [&](std::size_t member, const Parts& parts) {
                const Pack varied =
                    finite_weight(unit * (parts.own + pooled * parts.taken) + 0.0 * parts.excess);
                for (std::size_t i = 0; i < lanes && member + i < run_.count; ++i) {
                    event.variations[run_.first + member + i] = varied[i];
                }
            });
        }
    }

    /// Sets the run's part of `excess`, in pb over the sampled volume.
    void find_excess(const Pack& measure, std::span<Pack> excess) {
        const std::span<Pack> own = excess.subspan(run_.first, run_.count);
        std::ranges::fill(own, Pack{0.0});
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            if (measure[lane] != 0.0) {
                weigh(lane, std::nullopt, [&](std::size_t member, const Parts& parts) {
                    const Pack left = finite_weight(measure[lane] * parts.excess);
                    for (std::size_t i = 0; i < lanes && member + i < run_.count; ++i) {
                        own[member + i].set(lane, left[i]);
                    }
                });
            }
        }
    }

private:
    enum Position : std::size_t { nominal, bound };
    static constexpr std::size_t unneeded = std::numeric_limits<std::size_t>::max();

    /// What the event's channel keeps, what all channels share, and what is left for the run.
    struct Parts {
        Pack own;
        Pack taken;
        Pack excess;
    };

    [[nodiscard]] static std::array<Pack, parton_count + 1> columns_of(
        const Partons<Pack>& partons) {
        std::array<Pack, parton_count + 1> columns;
        std::ranges::copy(partons.values, columns.begin());
        columns.back() = 0.0;
        for (int id = 1; id <= qcd::light_flavours; ++id) {
            columns.back() += partons[id] + partons[-id];
        }
        return columns;
    }

    /// The bound is the sum of the terms' sizes, with the envelope of the members.
    void weigh_nominal_and_bounds(std::size_t channels) {
        const Weighting& weighting = calculation_.nominal;
        MemberValues::Nominal greatest;
        greatest.reserve(terms_.look_ups().size());
        nominal_densities_.reserve(terms_.look_ups().size());
        for (const auto& [leg, x, position] : terms_.look_ups()) {
            const Pack& scale = terms_.scales()[position];
            Partons<Pack> partons = calculation_.xf(weighting, leg, x, scale);
            nominal_densities_.push_back(columns_of(partons));
            if (run_.is_varied[leg]) {
                partons = run_.table.envelope().xf(x, weighting.muf * scale);
                to_beam(calculation_.collider, leg, partons);
            }
            for (Pack& value : partons.values) {
                value = abs(value);
            }
            greatest.push_back(columns_of(partons));
        }
        std::vector<std::array<Pack, 2>> couplings;
        for (const Pack& scale : terms_.scales()) {
            const Pack alpha = Calculation::alpha_s(weighting, scale);
            const Pack born = calculation_.born_coupling(alpha);
            couplings.push_back({born, born * alpha * (0.5 / pi)});
        }
        for (ChannelWeights& each : weights_) {
            each.resize(channels);
            each.set_to_zero();
        }
        for (const auto& [coefficient, channel, place, partons, is_nlo] : terms_.terms()) {
            const Pack& coupling = couplings[terms_.look_ups()[place[0]].scale][is_nlo ? 1 : 0];
            const std::size_t first = column_of(partons[0]);
            const std::size_t second = column_of(partons[1]);
            weights_[nominal][channel] +=
                times_measure(coefficient, coupling * nominal_densities_[place[0]][first] *
                                               nominal_densities_[place[1]][second]);
            weights_[bound][channel] +=
                times_measure(abs(coefficient),
                              coupling * greatest[place[0]][first] * greatest[place[1]][second]);
        }
    }

    /// The margin allows for other couplings, and for what the members do between the nodes.
    [[nodiscard]] bool may_exceed(std::size_t channel, std::size_t lane) const {
        return weights_[bound][channel][lane] >
               0.8 * greatest_channel_ratio * abs(weights_[nominal][channel][lane]);
    }

    [[nodiscard]] std::size_t pool_of(std::size_t channel) const {
        return calculation_.topology.born()[channel].species;
    }

    /// Lists the channels that are needed, and sums their terms. The pools have the first slots.
    void sum_terms(std::size_t lane, std::optional<std::size_t> own) {
        listed_.clear();
        for (std::size_t channel = 0; channel < slots_.size(); ++channel) {
            const bool is_needed = channel == own || may_exceed(channel, lane);
            slots_[channel] = is_needed ? pools_ + listed_.size() : unneeded;
            if (is_needed) {
                listed_.push_back(channel);
            }
        }
        if (listed_.empty()) {
            return;
        }
        for (std::size_t channel = 0; pools_ > 0 && channel < slots_.size(); ++channel) {
            slots_[channel] = shares_[channel][lane] < 0.0 ? pool_of(channel) : slots_[channel];
        }
        const std::size_t packs = values_.packs();
        sums_.assign((pools_ + listed_.size()) * packs, 0.0);
        values_.start(lane);
        for (const DensityTerms::Term& term : terms_.terms()) {
            const std::size_t slot = slots_[term.channel];
            if (slot != unneeded && term.coefficient[lane] != 0.0) {
                values_.add(term, std::span{sums_}.subspan(slot * packs, packs));
            }
        }
    }

    /// Calls `visit(member, parts)` for the members from there on, a pack at a time.
    template <std::invocable<std::size_t, const Parts&> Visit>
    void weigh(std::size_t lane, std::optional<std::size_t> own, const Visit& visit) {
        sum_terms(lane, own);
        const std::size_t packs = values_.packs();
        parts_.assign(packs, {0.0, 0.0, 0.0});
        for (std::size_t slot = pools_; const std::size_t channel : listed_) {
            const double share = shares_[channel][lane];
            const double limit =
                may_exceed(channel, lane)
                    ? greatest_channel_ratio * abs(weights_[nominal][channel][lane])
                    : HUGE_VAL;
            for (std::size_t pack = 0; pack < packs; ++pack) {
                Pack varied = sums_[slot * packs + pack];
                if (share > 0.0) {
                    varied += share * sums_[pool_of(channel) * packs + pack];
                }
                const Pack kept = within(varied, limit);
                parts_[pack].own += channel == own ? kept : 0.0;
                parts_[pack].excess += varied - kept;
            }
            ++slot;
        }
        for (std::size_t member = 0; Parts & parts : parts_) {
            parts.taken = within(parts.excess, greatest_pooled_ratio * magnitude_[lane]);
            parts.excess -= parts.taken;
            visit(member, parts);
            member += lanes;
        }
    }

    const Calculation& calculation_;
    const MemberRun& run_;
    const DensityTerms& terms_;
    MemberValues::Nominal nominal_densities_;
    MemberValues values_;
    std::array<ChannelWeights, 2> weights_;  ///< By Position.
    ChannelWeights shares_;                  ///< As in FlavourPool::set_shares.
    std::size_t pools_ = 0;
    Pack magnitude_ = 0.0;
    std::vector<std::size_t> listed_;
    std::vector<std::size_t> slots_;  ///< For each channel, where its terms go in `sums_`.
    std::vector<Pack> sums_;
    std::vector<Parts> parts_;
};

}  // namespace mcnlo::detail
