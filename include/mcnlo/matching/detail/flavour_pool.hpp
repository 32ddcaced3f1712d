#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/subtraction/detail/born_terms.hpp"

namespace mcnlo::detail {

/// No shower can evolve a parton whose density is not positive, as fitted sea quarks' are at large
/// x. The weight of such a channel goes to the positive channels of its species at the same Born
/// point, so that every distribution of the final state stays exact.
class FlavourPool {
public:
    FlavourPool(const Topology& topology, const DressedLegs& nominal)
        : topology_{topology}, lesser_density_{topology.born().size()} {
        std::size_t index = 0;
        for (const Channel& channel : topology.born()) {
            lesser_density_[index] =
                min(nominal.xf[0][channel.first], nominal.xf[1][channel.second]);
            has_pool_ = has_pool_ || any(is_pooled(index));
            ++index;
        }
    }

    [[nodiscard]] bool is_empty() const { return !has_pool_; }

    /// For each channel, the share of its species' pool that it takes, or -1 if it gives its own
    /// weight to that pool.
    void set_shares(const ChannelWeights& nominal, ChannelWeights& shares) const {
        const std::vector<ColouredChannel>& channels = topology_.born();
        ChannelWeights totals{topology_.species().size()};
        totals.set_to_zero();
        for (std::size_t index = 0; index < channels.size(); ++index) {
            shares[index] = select(is_pooled(index), 0.0, max(nominal[index], 0.0));
            totals[channels[index].species] += shares[index];
        }
        for (std::size_t index = 0; index < channels.size(); ++index) {
            const Pack& total = totals[channels[index].species];
            shares[index] =
                select(total > 0.0, select(is_pooled(index), -1.0, shares[index] / total), 0.0);
        }
    }

    /// The first weights are the nominal ones, which set the shares for all.
    void share_out(std::span<ChannelWeights> weights) const {
        if (is_empty()) {
            return;
        }
        const std::vector<ColouredChannel>& channels = topology_.born();
        ChannelWeights shares{channels.size()};
        set_shares(weights[0], shares);
        ChannelWeights pools{topology_.species().size()};
        for (ChannelWeights& each : weights) {
            pools.set_to_zero();
            for (std::size_t index = 0; index < channels.size(); ++index) {
                pools[channels[index].species] += select(shares[index] < 0.0, each[index], 0.0);
            }
            for (std::size_t index = 0; index < channels.size(); ++index) {
                each[index] = select(shares[index] < 0.0, 0.0,
                                     each[index] + pools[channels[index].species] * shares[index]);
            }
        }
    }

private:
    [[nodiscard]] Mask is_pooled(std::size_t index) const { return lesser_density_[index] <= 0.0; }

    const Topology& topology_;
    ChannelWeights lesser_density_;
    bool has_pool_ = false;
};

}  // namespace mcnlo::detail
