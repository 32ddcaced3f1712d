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

    /// Set for the flows that the channel has.
    [[nodiscard]] std::array<Pack, max_flows> of(const ColouredChannel& channel) const {
        const std::size_t flows = channel.flows.size();
        std::array<Pack, max_flows> shares;
        shares[0] = 1.0;
        if (flows > 1) {
            Pack sum = 0.0;
            for (std::size_t flow = 0; flow < flows; ++flow) {
                shares[flow] = weights_[flow].of(channel);
                sum += shares[flow];
            }
            const Pack inverse = 1.0 / sum;
            for (std::size_t flow = 0; flow < flows; ++flow) {
                shares[flow] =
                    select(sum > 0.0, shares[flow] * inverse, 1.0 / static_cast<double>(flows));
            }
        }
        return shares;
    }

    /// Calls `visit(partner, share)` for an emitter's colour partners in each of a channel's flows.
    template <std::invocable<Emitter, const Pack&> Visit>
    void for_each_partner(const ColouredChannel& channel, Emitter emitter,
                          const Visit& visit) const {
        const std::array<Pack, max_flows> shares = of(channel);
        for (std::size_t flow = 0; flow < channel.flows.size(); ++flow) {
            for (const std::size_t partner : channel.flows[flow].partners[emitter]) {
                if (partner != emitter) {
                    visit(partner, shares[flow]);
                }
            }
        }
    }

    /// One flow by its share, for a number `u` that is uniform in (0, 1).
    [[nodiscard]] const Flow& draw(const ColouredChannel& channel, std::size_t lane,
                                   double u) const {
        const std::array<Pack, max_flows> shares = of(channel);
        std::size_t flow = 0;
        for (; flow + 1 < channel.flows.size(); ++flow) {
            u -= shares[flow][lane];
            if (u < 0.0) {
                break;
            }
        }
        return channel.flows[flow];
    }

private:
    std::array<Amplitudes, max_flows> weights_;
};

/// What an emission needs of the Born point that it starts from.
struct BornAmplitudes {
    BornAmplitudes(const Calculation& calculation, const Point& point)
        : born{calculation.process.born(point.all())}, shares{calculation, point} {}

    Amplitudes born;
    FlowShares shares;
};

}  // namespace mcnlo::detail
