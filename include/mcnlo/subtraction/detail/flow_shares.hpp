#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// The share that each leading-colour flow has of a Born channel at a point.
class FlowShares {
public:
    FlowShares(const Calculation& calculation, const Point& born) {
        const std::size_t flows = calculation.topology.most_flows();
        for (std::size_t flow = 0; flows > 1 && flow < flows; ++flow) {
            weights_[flow] = calculation.process.flow_weight(born.all(), flow);
        }
    }

    [[nodiscard]] Pack of(const ColouredChannel& channel, std::size_t flow) const {
        const std::size_t flows = channel.flows.size();
        if (flows == 1) {
            return 1.0;
        }
        Pack sum = 0.0;
        for (std::size_t other = 0; other < flows; ++other) {
            sum += weights_[other].of(channel);
        }
        return select(sum > 0.0, weights_[flow].of(channel) / sum,
                      1.0 / static_cast<double>(flows));
    }

    /// The mean over a channel's flows of the sum of `of_partner` over an emitter's colour
    /// partners.
    template <std::invocable<Emitter> OfPartner>
    [[nodiscard]] Pack mean_over_partners(const ColouredChannel& channel, Emitter emitter,
                                          const OfPartner& of_partner) const {
        const auto of_flow = [&](const Flow& flow) {
            Pack sum = 0.0;
            for (const ColourLine& line : flow.lines) {
                if (line.touches(emitter)) {
                    sum += of_partner(line.partner_of(emitter));
                }
            }
            return sum;
        };
        if (channel.flows.size() == 1) {
            return of_flow(channel.flows[0]);
        }
        Pack sum = 0.0;
        Pack weighted = 0.0;
        for (std::size_t flow = 0; flow < channel.flows.size(); ++flow) {
            const Pack weight = weights_[flow].of(channel);
            sum += weight;
            weighted += weight * of_flow(channel.flows[flow]);
        }
        return select(sum > 0.0, weighted / sum, of_flow(channel.flows[0]));
    }

    /// One flow by its share, for a number `u` that is uniform in (0, 1).
    [[nodiscard]] const Flow& draw(const ColouredChannel& channel, std::size_t lane,
                                   double u) const {
        std::size_t flow = 0;
        for (; flow + 1 < channel.flows.size(); ++flow) {
            u -= of(channel, flow)[lane];
            if (u < 0.0) {
                break;
            }
        }
        return channel.flows[flow];
    }

private:
    std::array<Amplitudes, max_flows> weights_;
};

}  // namespace mcnlo::detail
