#pragma once

#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/real_nodes.hpp"

namespace mcnlo::detail {

/// S starts from the shower's plain terms at the Born scale. Where H subtracts something else, this
/// integrates the difference off a Born point, and adds it to the Born channels' weights for each
/// weighting. That is so for a damped term or one at the emission's scale, and for the soft gluons
/// that the blend takes out of H, of which each massless emitter takes its share of the FKS
/// partition. soft_blend_counterterms has their counterterms, on the same nodes.
class SCorrection {
public:
    SCorrection(const MatchedSetup& setup, const Point& born, std::span<const Weighting> weightings,
                std::span<ChannelWeights> weights)
        : setup_{setup},
          born_{born},
          amplitudes_{setup, born},
          weightings_{weightings},
          weights_{weights} {}

    /// Lists the terms in place of adding them up.
    SCorrection(const MatchedSetup& setup, const Point& born, DensityTerms& listed)
        : setup_{setup}, born_{born}, amplitudes_{setup, born}, listed_{&listed} {}

    /// Reads three shifts.
    void add(std::span<const Pack> shift) const {
        const AnyProjection& projection = setup_.shower.projection();
        for_each_beam_node(
            setup_, born_, shift,
            [&](Leg leg, const SampledRadiation& sampled, const Angle<Pack>& azimuth) {
                const RealPoint real = radiate(setup_, projection, born_, leg,
                                               sampled.radiation.seen_from(leg), azimuth);
                const Fractions<Pack>& fractions = real.fractions;
                add_node(real, {born_, amplitudes_, leg},
                         select(fractions[0] < 1.0 && fractions[1] < 1.0, sampled.volume, 0.0) *
                             projection.jacobian(born_.fractions, fractions, real.radiation));
            });
        for_each_parton_node(
            setup_, born_, shift,
            [&](Emitter emitter, const PartonRadiation& sampled, const Angle<Pack>& azimuth) {
                add_node(radiate_outgoing(setup_, projection, born_, emitter, sampled.branching,
                                          azimuth),
                         {born_, amplitudes_, emitter, sampled.branching}, sampled.dx_dy);
            });
        // With light partons the blend depends on more than the Born point that S knows.
        if (setup_.corrects_s() || setup_.topology.has_partons()) {
            for (const Emitter emitter : setup_.topology.heavy_quarks()) {
                add_heavy_quark(emitter, shift);
            }
        }
    }

private:
    void add_heavy_quark(Emitter emitter, std::span<const Pack> shift) const {
        // Their terms are the smallest.
        const std::size_t nodes = (setup_.real_nodes() + 1) / 2;
        const GlobalRecoil<Pack> recoil = global_recoil(setup_, born_, emitter);
        const HeavyQuarkFolding folding{recoil, emitter, setup_.g_width * born_.softness, nodes,
                                        shift};
        for (std::size_t index = 0; index < nodes; ++index) {
            const auto [branching, volume] = folding.node(index);
            const RealPoint real =
                radiate_outgoing(setup_, setup_.shower.projection(), born_, emitter, branching,
                                 azimuth_of_node(setup_, shift, index));
            const Mask resolved = scaled_pt_squared(real.radiation) > least_scaled_pt_squared;
            const Pack jacobian = recoil.phase_space(branching.virtuality) / real.real_factor();
            add_node(real, {born_, amplitudes_, emitter, branching},
                     select(resolved, times_measure(volume, jacobian), 0.0));
        }
    }

    /// Adds the terms of each real channel to the Born channel that the emitter makes it of.
    void add_node(const RealPoint& real, const KnownEmission& known, const Pack& sampled) const {
        const Emitter emitter = known.emitter;
        const Pack volume = select(is_far_from_others(setup_, real, emitter), sampled, 0.0);
        if (all(volume == 0.0 || born_.measure == 0.0)) {
            return;
        }
        const Topology& topology = setup_.topology;
        const auto groups =
            setup_.corrects_s() ? topology.groups_of(emitter) : topology.soft_groups();
        const EmissionTerms emission{setup_, real, groups, &known};
        const bool is_massless = topology.is_massless(emitter);
        const bool takes_real = is_massless && setup_.blends();
        // A heavy quark's plain term is in S with this blend, and the others' are there whole.
        const SoftBlend plain_blend =
            is_massless ? SoftBlend{setup_}
                        : SoftBlend{setup_, 1.0 - real.radiation.x, born_.softness};

        // Calls `visit(flavours, terms, of_real, of_plain)` for each real channel.
        const auto for_each_channel = [&](const auto& visit) {
            for (const std::size_t group : groups) {
                for (const RealKind& kind : topology.real_kinds(group)) {
                    if (!kind.example.is_made_by(emitter) ||
                        !(setup_.corrects_s() || kind.example.emitted == gluon)) {
                        continue;
                    }
                    const ChannelTerms terms = emission.of(kind.example);
                    const Pack of_plain = plain_blend.of(kind.example) * terms.mc[emitter];
                    const Pack of_real =
                        takes_real
                            ? times_measure(1.0 - terms.blend, terms.shares[emitter] * terms.whole)
                            : 0.0;
                    for (const Flavours& flavours : kind.members) {
                        visit(flavours, terms, of_real, of_plain);
                    }
                }
            }
        };
        if (listed_ != nullptr) {
            const EmissionLuminosities nominal = emission.luminosities(setup_.nominal);
            const EmissionTerms::Places places = emission.places(*listed_);
            const DensityTerms::Place plain = emission.place_at_born_scale(*listed_, emitter);
            for_each_channel([&](const Flavours& flavours, const ChannelTerms& terms,
                                 const Pack& of_real, const Pack& of_plain) {
                const auto list = [&](const Pack& coefficient, const DensityTerms::Place& place) {
                    listed_->add(flavours.born[emitter],
                                 times_measure(volume * flavours.factor, coefficient), place,
                                 flavours);
                };
                const auto kept = emission.kept_shares(terms, flavours, nominal, emitter);
                list(terms.blend * kept.of_real + of_real, places.real);
                list(times_measure(kept.of_mc, terms.blend * terms.mc[emitter]),
                     places.mc[emitter]);
                list(-of_plain, plain);
            });
            return;
        }
        emission.for_each(
            weightings_, [&](std::size_t which, const auto& nominal, const auto& varied) {
                const Luminosity& plain = setup_.mc_scale == McScale::born
                                              ? varied.mc[emitter]
                                              : emission.at_born_scale(weightings_[which], emitter);
                for_each_channel([&](const Flavours& flavours, const ChannelTerms& terms,
                                     const Pack& of_real, const Pack& of_plain) {
                    weights_[which][flavours.born[emitter]] += times_measure(
                        volume * flavours.factor,
                        terms.blend * emission.kept(terms, flavours, nominal, varied, emitter) +
                            of_real * varied.real.of(flavours) - of_plain * plain.of(flavours));
                });
            });
    }

    const MatchedSetup& setup_;
    const Point& born_;
    BornAmplitudes amplitudes_;
    std::span<const Weighting> weightings_;
    std::span<ChannelWeights> weights_;
    DensityTerms* listed_ = nullptr;
};

}  // namespace mcnlo::detail
