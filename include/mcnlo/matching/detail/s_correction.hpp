#pragma once

#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/folding.hpp"
#include "mcnlo/subtraction/detail/born_terms.hpp"

namespace mcnlo::detail {

/// S holds the shower's plain term at the Born scale. Where H subtracts something else (a damped
/// term, or one at the emission's scale), this integrates the difference off each Born point.
class SCorrection {
public:
    explicit SCorrection(const MatchedSetup& setup) : setup_{&setup} {}

    /// Adds to the Born channels' weights, for each weighting. Reads three shifts.
    void add(const Point& born, std::span<const Pack> shift, std::span<const Weighting> weightings,
             std::span<ChannelWeights> weights) const {
        const AnyProjection& projection = setup_->shower.projection();
        const std::size_t nodes = (setup_->folds + 1) / 2;
        for (const Leg leg : both_legs) {
            const Folding folding{setup_->shower, born, leg, nodes, shift};
            for (std::size_t index = 0; index < nodes; ++index) {
                const SampledRadiation sampled = folding.soft_node(index).emission;
                const Pack turns = Folding::shifted(
                    shift[2], static_cast<double>(index) / static_cast<double>(nodes));
                const RealPoint real =
                    radiate(*setup_, projection, born, leg, sampled.radiation.seen_from(leg),
                            angle_of_turns(turns));
                const Pack volume =
                    select(real.fractions[0] < 1.0 && real.fractions[1] < 1.0, sampled.volume,
                           0.0) *
                    projection.jacobian(born.fractions, real.fractions, real.radiation);
                add_node(real, leg, volume, weightings, weights);
            }
        }
    }

private:
    void add_node(const RealPoint& real, Leg leg, const Pack& volume,
                  std::span<const Weighting> weightings, std::span<ChannelWeights> weights) const {
        const std::span<const Initial> initials = setup_->flavours.radiating(leg).members();
        const EmissionTerms emission{*setup_, real, initials};
        emission.for_each(
            weightings, [&](std::size_t which, const auto& nominal, const auto& varied) {
                const auto add_channels = [&](const EmissionLuminosities& plain) {
                    for (const Initial initial : initials) {
                        for (const RealChannel& channel : setup_->flavours.real(initial)) {
                            if (const auto born = channel.born[leg]) {
                                weights[which][*born] += measured(
                                    volume, emission.subtracted(channel, nominal, varied)[leg] -
                                                emission.mc(channel, leg, plain));
                            }
                        }
                    }
                };
                if (setup_->matching.mc_scale == McScale::born) {
                    add_channels(varied);
                } else {
                    add_channels(emission.luminosities(weightings[which], McScale::born));
                }
            });
    }

    const MatchedSetup* setup_;
};

}  // namespace mcnlo::detail
