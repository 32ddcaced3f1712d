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

/// Adds `factor` times the shower's term for a branching of an outgoing leg.
inline void add_outgoing_term(const MatchedSetup& setup, const Point& born, Emitter emitter,
                              const GlobalRecoil<Pack>& recoil, const Branching<Pack>& branching,
                              const Pack& factor, ByPartner& terms) {
    for (const Emitter partner : setup.topology.emitters()) {
        if (partner != emitter) {
            const DipoleEnd<Pack> end = dipole_end(setup.topology, born, recoil, emitter, partner);
            terms[partner] +=
                measured(factor, setup.shower.outgoing_term(end, branching, born.hardness));
        }
    }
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
