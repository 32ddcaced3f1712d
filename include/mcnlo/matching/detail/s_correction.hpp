#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/folding.hpp"
#include "mcnlo/matching/detail/soft_blend.hpp"

namespace mcnlo::detail {

/// S starts from the shower's plain terms at the Born scale. Where H subtracts something else, this
/// integrates the difference off a Born point, and adds it to the Born channels' weights for each
/// weighting. It reads three shifts.
class SCorrection {
public:
    SCorrection(const MatchedSetup& setup, const Point& born, std::span<const Pack> shift,
                std::span<const Weighting> weightings, std::span<ChannelWeights> weights)
        : setup_{setup}, born_{born}, shift_{shift}, weightings_{weightings}, weights_{weights} {}

    /// For a damped term or one at the emission's scale, and for the soft gluons that the blend
    /// takes out of H. Each beam takes the share (1 + cos)/2 of their real emission.
    /// soft_blend_counterterms has the counterterms, on the same nodes.
    void add_beams() const {
        const Topology& topology = setup_.topology;
        for_each_beam_node(setup_, born_, shift_, [&](Leg leg, const BeamNode& node) {
            const Node at = off_beam(leg, node.emission, node.azimuth);
            const SoftBlend blend{setup_, 1.0 - at.real.radiation.x};
            const Pack share = 0.5 * (1.0 + node.emission.radiation.y);
            add_node(
                at.real, leg,
                setup_.corrects_s() ? topology.groups_of(leg) : topology.soft_groups(),
                [&](const EmissionTerms& emission, const RealChannel& channel,
                    const Luminosities& with) {
                    Pack subtracted = emission.kept(channel, with.nominal, with.varied, leg);
                    if (setup_.blends()) {
                        subtracted += (1.0 - blend.of(channel)) *
                                      (share * emission.real(channel, with.varied) - subtracted);
                    }
                    return measured(at.volume, subtracted - emission.mc(channel, leg, with.plain));
                });
        });
    }

    /// For a damped term, or one at the emission's scale.
    void add_outgoing_legs() const {
        const std::size_t nodes = (setup_.folds + 1) / 2;
        for (const Emitter emitter : setup_.topology.outgoing_emitters()) {
            const GlobalRecoil<Pack> recoil = global_recoil(setup_, born_, emitter);
            const OutgoingFolding folding{recoil, emitter, setup_.g_width, nodes, shift_};
            for (std::size_t index = 0; index < nodes; ++index) {
                const auto [branching, volume] = folding.node(index);
                const RealPoint real = radiate_outgoing(setup_, born_, emitter, branching,
                                                        azimuth_of_node(shift_, index, nodes));
                const Mask resolved = scaled_pt_squared(real.radiation) > least_scaled_pt_squared;
                const Pack jacobian = recoil.phase_space(branching.virtuality) / real.real_factor();
                add_kept_term(real, emitter, select(resolved, measured(volume, jacobian), 0.0));
            }
        }
    }

private:
    struct Luminosities {
        const EmissionLuminosities& nominal;
        const EmissionLuminosities& varied;
        const EmissionLuminosities& plain;  ///< The varied ones, with MC terms at the Born scale.
    };

    struct Node {
        RealPoint real;
        Pack volume;
    };

    [[nodiscard]] Node off_beam(Leg leg, const SampledRadiation& sampled,
                                const Angle<Pack>& azimuth) const {
        const AnyProjection& projection = setup_.shower.projection();
        Node node{
            radiate(setup_, projection, born_, leg, sampled.radiation.seen_from(leg), azimuth),
            0.0};
        const Fractions<Pack>& fractions = node.real.fractions;
        node.volume = select(fractions[0] < 1.0 && fractions[1] < 1.0, sampled.volume, 0.0) *
                      projection.jacobian(born_.fractions, fractions, node.real.radiation);
        return node;
    }

    void add_kept_term(const RealPoint& real, Emitter emitter, const Pack& volume) const {
        const SoftBlend blend{setup_, 1.0 - real.radiation.x};
        add_node(real, emitter, setup_.topology.groups_of(emitter),
                 [&](const EmissionTerms& emission, const RealChannel& channel,
                     const Luminosities& with) {
                     return measured(volume * blend.of(channel),
                                     emission.kept(channel, with.nominal, with.varied, emitter) -
                                         emission.mc(channel, emitter, with.plain));
                 });
    }

    /// Adds `term` of each real channel to the Born channel that `emitter` makes it of.
    template <std::invocable<const EmissionTerms&, const RealChannel&, const Luminosities&> Term>
    void add_node(const RealPoint& real, Emitter emitter, std::span<const std::size_t> groups,
                  const Term& term) const {
        const EmissionTerms emission{setup_, real, groups};
        const auto add_channels = [&](const Luminosities& with, ChannelWeights& weights) {
            for (const std::size_t group : groups) {
                for (const RealChannel& channel : setup_.topology.real(group)) {
                    if (channel.is_made_by(emitter)) {
                        weights[channel.born[emitter]] += term(emission, channel, with);
                    }
                }
            }
        };
        emission.for_each(
            weightings_, [&](std::size_t which, const auto& nominal, const auto& varied) {
                if (setup_.mc_scale == McScale::born) {
                    add_channels({nominal, varied, varied}, weights_[which]);
                } else {
                    add_channels(
                        {nominal, varied, emission.luminosities(weightings_[which], McScale::born)},
                        weights_[which]);
                }
            });
    }

    const MatchedSetup& setup_;
    const Point& born_;
    std::span<const Pack> shift_;
    std::span<const Weighting> weightings_;
    std::span<ChannelWeights> weights_;
};

}  // namespace mcnlo::detail
