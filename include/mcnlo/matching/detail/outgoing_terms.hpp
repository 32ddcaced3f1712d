#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/flow_shares.hpp"
#include "mcnlo/subtraction/detail/outgoing_projection.hpp"

namespace mcnlo::detail {

[[nodiscard]] inline DipoleEnd<Pack> dipole_end(const Topology& topology, const Point& born,
                                                const GlobalRecoil<Pack>& recoil, Emitter emitter,
                                                Emitter partner) {
    return {recoil, topology.mass_of(partner), dot(born.momenta[emitter], born.momenta[partner])};
}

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
    void add(const MatchedSetup& setup, const Point& born, Emitter emitter,
             const GlobalRecoil<Pack>& recoil, const Branching<Pack>& branching,
             const Pack& weight) {
        const Pack as_emitted = measured(weight, share_as_emitted(recoil, branching));
        for (const Emitter partner : setup.topology.emitters()) {
            if (partner != emitter) {
                const OutgoingSplittings<Pack> terms = setup.shower.outgoing_term(
                    dipole_end(setup.topology, born, recoil, emitter, partner), branching,
                    born.hardness);
                OutgoingSplittings<Pack>& sum = sums_[partner];
                sum.of_quark += measured(weight, terms.of_quark);
                sum.to_gluons += measured(as_emitted, terms.to_gluons);
                sum.to_quarks += measured(as_emitted, terms.to_quarks);
            }
        }
    }

    /// The mean over a Born channel's flows, for the emission of a gluon.
    [[nodiscard]] Pack emitting_gluon(const ColouredChannel& channel, const FlowShares& shares,
                                      Emitter emitter) const {
        const bool is_gluon = channel.ids[emitter] == gluon;
        return shares.mean_over_partners(channel, emitter, [&](Emitter partner) {
            return is_gluon ? sums_[partner].to_gluons : sums_[partner].of_quark;
        });
    }

    /// Likewise for one quark or antiquark.
    [[nodiscard]] Pack emitting_quark(const ColouredChannel& channel, const FlowShares& shares,
                                      Emitter emitter) const {
        if (channel.ids[emitter] != gluon) {
            return 0.0;
        }
        return shares.mean_over_partners(channel, emitter,
                                         [&](Emitter partner) { return sums_[partner].to_quarks; });
    }

private:
    std::array<OutgoingSplittings<Pack>, max_born_legs> sums_{};
};

}  // namespace mcnlo::detail
