#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/flow_shares.hpp"
#include "mcnlo/subtraction/detail/parton_radiation.hpp"

namespace mcnlo::detail {

/// The share of a gluon's branchings in which k counts as the emitted parton, as in the FKS
/// partition: the share of the energy that the other product has.
template <Number T>
[[nodiscard]] T share_as_emitted(const GlobalRecoil<T>& recoil, const Branching<T>& branching) {
    return 0.5 * (1.0 - recoil.velocity(branching.virtuality) * branching.cos);
}

/// The shower's terms off an outgoing leg for each colour partner that it may have, summed over
/// branchings.
class PartnerTerms {
public:
    PartnerTerms(const MatchedSetup& setup, const Point& born, Emitter emitter,
                 const GlobalRecoil<Pack>& recoil)
        : setup_{setup}, born_{born}, emitter_{emitter}, recoil_{recoil} {
        std::size_t index = 0;
        for (const Emitter partner : setup.topology.partners_of(emitter)) {
            partners_[index++] = {setup.topology.mass_of(partner),
                                  dot(born.momenta[emitter], born.momenta[partner])};
            sums_[partner] = {0.0, 0.0, 0.0};
        }
    }

    void add(const Branching<Pack>& branching, const Pack& weight) {
        const std::span<const Emitter> legs = setup_.topology.partners_of(emitter_);
        std::array<OutgoingSplittings<Pack>, max_born_legs> terms;
        setup_.shower.outgoing_terms(recoil_, {partners_.data(), legs.size()}, branching,
                                     born_.hardness, terms);
        const Pack as_emitted = setup_.topology.is_massless(emitter_)
                                    ? times_measure(weight, share_as_emitted(recoil_, branching))
                                    : 0.0;
        for (std::size_t index = 0; index < legs.size(); ++index) {
            OutgoingSplittings<Pack>& sum = sums_[legs[index]];
            sum.of_quark += times_measure(weight, terms[index].of_quark);
            sum.to_gluons += times_measure(as_emitted, terms[index].to_gluons);
            sum.to_quarks += times_measure(as_emitted, terms[index].to_quarks);
        }
    }

    /// What a Born channel emits, in the mean over its flows: a gluon, and any one quark or
    /// antiquark.
    [[nodiscard]] ByParton emitted_by(const ColouredChannel& channel,
                                      const FlowShares& shares) const {
        const bool is_gluon = channel.ids[emitter_] == gluon;
        const auto in_flow = [&](const Flow& flow) {
            const auto [one, other] = flow.partners[emitter_];
            if (is_gluon) {
                return ByParton{.quark = sums_[one].to_quarks + sums_[other].to_quarks,
                                .gluon = sums_[one].to_gluons + sums_[other].to_gluons};
            }
            return ByParton{.gluon = sums_[one == emitter_ ? other : one].of_quark};
        };
        if (channel.flows.size() == 1) {
            return in_flow(channel.flows.front());
        }
        ByParton emitted;
        Pack total = 0.0;
        for (std::size_t flow = 0; flow < channel.flows.size(); ++flow) {
            const Pack weight = shares.weight(channel, flow);
            const ByParton one = in_flow(channel.flows[flow]);
            emitted = {emitted.quark + weight * one.quark, emitted.gluon + weight * one.gluon};
            total += weight;
        }
        const Pack inverse = 1.0 / total;
        return {inverse * emitted.quark, inverse * emitted.gluon};
    }

private:
    const MatchedSetup& setup_;
    const Point& born_;
    Emitter emitter_;
    const GlobalRecoil<Pack>& recoil_;
    std::array<ColourPartner, max_born_legs> partners_;
    std::array<OutgoingSplittings<Pack>, max_born_legs> sums_;  ///< By the partner's leg.
};

}  // namespace mcnlo::detail
