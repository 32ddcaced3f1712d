#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/flow_shares.hpp"
#include "mcnlo/subtraction/detail/outgoing_projection.hpp"

namespace mcnlo::detail {

/// A value for each colour partner that an emitter may have, by the partner's leg.
using ByPartner = std::array<Pack, max_born_legs>;

[[nodiscard]] inline DipoleEnd<Pack> dipole_end(const Topology& topology, const Point& born,
                                                const GlobalRecoil<Pack>& recoil, Emitter emitter,
                                                Emitter partner) {
    return {recoil, topology.mass_of(partner), dot(born.momenta[emitter], born.momenta[partner])};
}

/// The shower's term for a branching of an outgoing leg.
[[nodiscard]] inline ByPartner outgoing_terms(const MatchedSetup& setup, const Point& born,
                                              Emitter emitter, const GlobalRecoil<Pack>& recoil,
                                              const Branching<Pack>& branching) {
    ByPartner terms;
    for (const Emitter partner : setup.topology.emitters()) {
        if (partner != emitter) {
            terms[partner] = setup.shower.outgoing_term(
                dipole_end(setup.topology, born, recoil, emitter, partner), branching,
                born.hardness);
        }
    }
    return terms;
}

/// Sums an emitter's terms over its colour lines, and averages them over a Born channel's flows.
[[nodiscard]] inline Pack mean_over_flows(const ColouredChannel& channel, const FlowShares& shares,
                                          Emitter emitter, const ByPartner& terms) {
    Pack mean = 0.0;
    for (std::size_t flow = 0; flow < channel.flows.size(); ++flow) {
        for (const ColourLine& line : channel.flows[flow].lines) {
            if (line.touches(emitter)) {
                mean += shares.of(channel, flow) * terms[line.partner_of(emitter)];
            }
        }
    }
    return mean;
}

}  // namespace mcnlo::detail
