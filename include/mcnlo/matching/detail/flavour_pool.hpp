#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/subtraction/detail/born_terms.hpp"

namespace mcnlo::detail {

/// No shower can evolve a parton whose density is not positive, as fitted sea quarks' are at large
/// x. The weight of such a channel goes to the positive channels at the same Born point, so that
/// every distribution of the final state stays exact.
class FlavourPool {
public:
    FlavourPool(const std::vector<ColouredChannel>& channels, const DressedLegs& nominal)
        : count_{channels.size()} {
        for (std::size_t index = 0; index < count_; ++index) {
            const Channel& channel = channels[index];
            pooled_[index] =
                nominal.xf[0][channel.first] <= 0.0 || nominal.xf[1][channel.second] <= 0.0;
        }
    }

    /// The first weights are the nominal ones, which set the shares for all.
    void share_out(std::span<ChannelWeights> weights) const {
        ChannelWeights shares;
        Pack total = 0.0;
        for (std::size_t index = 0; index < count_; ++index) {
            shares[index] = select(pooled_[index], 0.0, max(weights[0][index], 0.0));
            total += shares[index];
        }
        const Mask has_takers = total > 0.0;
        const Pack inverse = select(has_takers, 1.0 / total, 0.0);
        for (ChannelWeights& each : weights) {
            Pack pool = 0.0;
            for (std::size_t index = 0; index < count_; ++index) {
                pool += select(pooled_[index], each[index], 0.0);
            }
            pool *= inverse;
            for (std::size_t index = 0; index < count_; ++index) {
                each[index] =
                    select(pooled_[index] && has_takers, 0.0, each[index] + pool * shares[index]);
            }
        }
    }

private:
    std::size_t count_;
    std::array<Mask, max_channels> pooled_;
};

}  // namespace mcnlo::detail
