#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "mcnlo/core/random.hpp"
#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/flow_shares.hpp"
#include "mcnlo/subtraction/detail/outgoing_projection.hpp"

namespace mcnlo::detail {

/// One of the flows that a channel has of itself, which are equally likely.
[[nodiscard]] inline const ColourTags& own_tags(const ColouredChannel& channel,
                                                std::uint64_t bits) {
    return channel.flows[channel.flows.size() == 1 ? 0 : bits % channel.flows.size()].tags;
}

/// Draws the colour flows of H events. Where a channel has none of its own, a Born flow is drawn at
/// the point that a beam or the class's outgoing emitter would have emitted from, and the parton is
/// inserted into it.
class RealColours {
public:
    RealColours(const MatchedSetup& setup, const RealPoint& point, Emitter emitter)
        : setup_{setup}, point_{point}, emitter_{emitter} {}

    [[nodiscard]] ColourTags draw(const RealChannel& channel, std::size_t lane,
                                  std::uint64_t bits) {
        if (!channel.flows.empty()) {
            return own_tags(channel, bits);
        }
        RandomStream random{bits, "colour flow"};
        const Emitter leg = is_beam(emitter_) ? draw_beam(channel, lane, random) : emitter_;
        const ColouredChannel& born = setup_.topology.born()[channel.born[leg]];
        const FlowShares& shares = origin(leg).shares;
        if (channel.emitted == gluon) {
            return with_gluon(born, shares, lane, random.uniform());
        }
        return shares.draw(born, lane, random.uniform())
            .with_quark(leg, channel.emitted, 2 + point_.particles);
    }

private:
    [[nodiscard]] const BornAmplitudes& origin(Emitter leg) {
        std::unique_ptr<BornAmplitudes>& cached = origins_[is_beam(leg) ? leg : 0];
        if (!cached) {
            const AnyProjection& projection = setup_.projection;
            cached = std::make_unique<BornAmplitudes>(
                setup_, is_beam(leg) ? project(setup_, projection, point_, leg)
                                     : project_outgoing(setup_, projection, point_, leg).born);
        }
        return *cached;
    }

    [[nodiscard]] Leg draw_beam(const RealChannel& channel, std::size_t lane,
                                RandomStream& random) {
        if (!channel.is_made_by(0) || !channel.is_made_by(1)) {
            return channel.is_made_by(0) ? 0 : 1;
        }
        const double first = weight_of(channel, 0, lane);
        return random.uniform() * (first + weight_of(channel, 1, lane)) <= first ? 0 : 1;
    }

    /// The beam's collinear term, wherever the shower starts.
    [[nodiscard]] double weight_of(const RealChannel& channel, Leg leg, std::size_t lane) {
        const Channel& born = setup_.topology.born()[channel.born[leg]];
        const double x = point_.radiation.x[lane];
        const double y = point_.radiation.seen_from(leg).y[lane];
        return qcd::splitting_kernels(x, 1.0 - x).of(incoming(channel, leg), incoming(born, leg)) *
               origin(leg).born.of(born)[lane] / (1.0 - y);
    }

    /// Draws a flow and one of its lines together, by the flow's share times the line's eikonal
    /// factor. That gives the flows of soft and of collinear gluons exactly.
    [[nodiscard]] ColourTags with_gluon(const ColouredChannel& born, const FlowShares& shares,
                                        std::size_t lane, double u) const {
        const FourVector<double> k = lane_of(point_.parton(), lane);
        std::array<FourVector<double>, max_born_legs> currents{};
        for (const Emitter leg : setup_.topology.emitters()) {
            const FourVector<double> p = lane_of(point_.momenta[leg], lane);
            currents[leg] = (1.0 / dot(p, k)) * p;
        }
        // All flows of a channel have as many lines.
        const std::size_t lines = born.flows.front().lines.size();
        std::array<double, max_flows * max_born_legs> sums;
        std::size_t count = 0;
        double sum = 0.0;
        for (std::size_t flow = 0; flow < born.flows.size(); ++flow) {
            const double share = born.flows.size() == 1 ? 1.0 : shares.weight(born, flow)[lane];
            for (const auto [from, to] : born.flows[flow].lines) {
                sum += share * max(-mass_squared(currents[from] - currents[to]), 0.0);
                sums[count++] = sum;
            }
        }
        const std::size_t index = drawn_from_sums({sums.data(), count}, u);
        const Flow& flow = born.flows[index / lines];
        return flow.with_gluon(flow.lines[index % lines], 2 + point_.particles);
    }

    const MatchedSetup& setup_;
    const RealPoint& point_;
    Emitter emitter_;
    std::array<std::unique_ptr<BornAmplitudes>, 2>
        origins_;  ///< Of the beams, or of the outgoing parton.
};

}  // namespace mcnlo::detail
