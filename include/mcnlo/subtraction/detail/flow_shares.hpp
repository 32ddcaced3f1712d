#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// The position of one weight, from their running sums and a number that is uniform in (0, 1).
[[nodiscard]] inline std::size_t drawn_from_sums(std::span<const double> sums, double u) {
    const double level = u * sums.back();
    return static_cast<std::size_t>(
        std::count_if(sums.begin(), sums.end() - 1, [&](double sum) { return sum < level; }));
}

/// The share that each leading-colour flow has of a Born channel at a point.
class FlowShares {
public:
    FlowShares(const Calculation& calculation, const Point& born) {
        const std::size_t flows = calculation.topology.most_flows();
        for (std::size_t flow = 0; flows > 1 && flow < flows; ++flow) {
            weights_[flow] = calculation.process.flow_weight(born.all(), flow);
        }
    }

    /// In proportion to the share, for a channel with several flows. If all vanish, they are alike.
    [[nodiscard]] Pack weight(const ColouredChannel& channel, std::size_t flow) const {
        const Pack value = weights_[flow].of(channel);
        return select(value > 1e-200, value, 1e-200);
    }

    /// One flow by its share, for a number `u` that is uniform in (0, 1).
    [[nodiscard]] const Flow& draw(const ColouredChannel& channel, std::size_t lane,
                                   double u) const {
        if (channel.flows.size() == 1) {
            return channel.flows.front();
        }
        std::array<double, max_flows> sums{};
        double sum = 0.0;
        for (std::size_t flow = 0; flow < channel.flows.size(); ++flow) {
            sums[flow] = sum += weight(channel, flow)[lane];
        }
        return channel.flows[drawn_from_sums({sums.data(), channel.flows.size()}, u)];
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
