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

    /// The first weights are the nominal ones, which set the shares for all.
    void share_out(std::span<ChannelWeights> weights) const {
        for (std::size_t species = 0; has_pool_ && species < topology_.species().size();
             ++species) {
            share_out(species, weights);
        }
    }

private:
    [[nodiscard]] Mask is_pooled(std::size_t index) const { return lesser_density_[index] <= 0.0; }

    void share_out(std::size_t species, std::span<ChannelWeights> weights) const {
        const std::vector<ColouredChannel>& channels = topology_.born();
        const auto for_each_channel = [&](const auto& visit) {
            for (std::size_t index = 0; index < channels.size(); ++index) {
                if (channels[index].species == species) {
                    visit(index);
                }
            }
        };
        ChannelWeights shares{channels.size()};
        Pack total = 0.0;
        for_each_channel([&](std::size_t index) {
            shares[index] = select(is_pooled(index), 0.0, max(weights[0][index], 0.0));
            total += shares[index];
        });
        const Mask has_takers = total > 0.0;
        const Pack inverse = select(has_takers, 1.0 / total, 0.0);
        for (ChannelWeights& each : weights) {
            Pack pool = 0.0;
            for_each_channel(
                [&](std::size_t index) { pool += select(is_pooled(index), each[index], 0.0); });
            pool *= inverse;
            for_each_channel([&](std::size_t index) {
                each[index] =
                    select(is_pooled(index) && has_takers, 0.0, each[index] + pool * shares[index]);
            });
        }
    }

    const Topology& topology_;
    ChannelWeights lesser_density_;
    bool has_pool_ = false;
};

}  // namespace mcnlo::detail
