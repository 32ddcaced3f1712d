#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/h_points.hpp"
#include "mcnlo/matching/detail/real_nodes.hpp"

namespace mcnlo::detail {

/// S starts from the shower's plain terms at the Born scale. Where H subtracts something else, this
/// integrates the difference off a Born point, and adds it to the Born channels' weights for each
/// weighting. That is so for a damped term or one at the emission's scale, and for the soft gluons
/// that the blend takes out of H, of which each massless emitter takes its share of the FKS
/// partition. soft_blend_counterterms has their counterterms, on the same nodes.
class SCorrection {
public:
    /// `bare` has each weighting's luminosity at the Born point.
    SCorrection(const MatchedSetup& setup, const Point& born, const BornAmplitudes& amplitudes,
                std::span<const Weighting> weightings, std::span<const Luminosity> bare,
                std::span<ChannelWeights> weights)
        : setup_{setup},
          born_{born},
          amplitudes_{amplitudes},
          weightings_{weightings},
          bare_{bare},
          weights_{weights} {}

    /// Lists the terms in place of adding them up.
    SCorrection(const MatchedSetup& setup, const Point& born, const BornAmplitudes& amplitudes,
                DensityTerms& listed)
        : setup_{setup}, born_{born}, amplitudes_{amplitudes}, listed_{&listed} {}

    /// `shift` is that of the nodes.
    void add(const RealNodes& nodes, std::span<const Pack> shift) const {
        for (const auto& [leg, sampled, azimuth] : nodes.off_beams) {
            RealPoint real = radiate_off_beam(setup_, born_, leg, sampled, azimuth);
            add_node(real, {born_, amplitudes_, leg}, real.measure);
        }
        for (const auto& [emitter, sampled, azimuth] : nodes.off_partons) {
            RealPoint real = radiate_outgoing(setup_, setup_.projection, born_, emitter,
                                              sampled.branching, azimuth);
            add_node(real, {born_, amplitudes_, emitter, sampled.branching}, sampled.dx_dy);
        }
        // With light partons the blend depends on more than the Born point that S knows.
        if (setup_.corrects_s() || setup_.topology.has_partons()) {
            for (const Emitter emitter : setup_.topology.heavy_quarks()) {
                add_heavy_quark(emitter, shift);
            }
        }
    }

private:
    struct Node {
        const EmissionTerms& emission;
        Emitter emitter;
        Pack volume;
        SoftBlend plain_blend;
    };

    struct KindTerms {
        const ChannelTerms& terms;
        /// The coefficients of real emission's luminosity, and of the plain term's.
        Pack of_real;
        Pack of_plain;
    };

    void add_heavy_quark(Emitter emitter, std::span<const Pack> shift) const {
        // Their terms are the smallest.
        const std::size_t nodes = (setup_.real_nodes() + 1) / 2;
        const GlobalRecoil<Pack> recoil = global_recoil(setup_, born_, emitter);
        const HeavyQuarkFolding folding{recoil, emitter, setup_.g_width * born_.softness, nodes,
                                        shift};
        for (std::size_t index = 0; index < nodes; ++index) {
            const auto [branching, volume] = folding.node(index);
            RealPoint real = radiate_outgoing(setup_, setup_.projection, born_, emitter, branching,
                                              azimuth_of_node(setup_, shift, index));
            const Mask resolved = scaled_pt_squared(real.radiation) > least_scaled_pt_squared;
            const Pack jacobian = recoil.phase_space(branching.virtuality) / real.real_factor();
            add_node(real, {born_, amplitudes_, emitter, branching},
                     select(resolved, times_measure(volume, jacobian), 0.0));
        }
    }

    /// Adds the terms of each real channel to the Born channel that the emitter makes it of.
    void add_node(RealPoint& real, const KnownEmission& known, const Pack& sampled) const {
        const Emitter emitter = known.emitter;
        const Pack volume = select(is_far_from_others(setup_, real, emitter), sampled, 0.0);
        if (all(volume == 0.0 || born_.measure == 0.0)) {
            return;
        }
        // The densities must be finite even where the point is none.
        real.scale = select(volume == 0.0, born_.scale, real.scale);
        const Topology& topology = setup_.topology;
        const EmissionTerms emission{
            setup_, real,
            setup_.corrects_s() ? topology.groups_of(emitter) : topology.soft_groups(), &known};
        // A heavy quark's plain term is in S with this blend, and the others' are there whole.
        const Node node{emission, emitter, volume,
                        topology.is_massless(emitter)
                            ? SoftBlend{setup_}
                            : SoftBlend{setup_, 1.0 - real.radiation.x, born_.softness}};
        if (listed_ != nullptr) {
            list(node);
        } else {
            weigh(node);
        }
    }

    /// Calls `visit(kind, terms)` for each kind of real channel that has a correction.
    template <std::invocable<const RealKind&, const KindTerms&> Visit>
    void for_each_kind(const Node& node, const Visit& visit) const {
        const Emitter emitter = node.emitter;
        const bool takes_real = setup_.topology.is_massless(emitter) && setup_.blends();
        const bool keeps_plain = !setup_.corrects_s();
        for (const RealKind& kind : setup_.topology.kinds_made_by(emitter)) {
            if (keeps_plain && kind.example.emitted != gluon) {
                continue;
            }
            const ChannelTerms terms = node.emission.of(kind.example);
            const Pack& mc = terms.mc[emitter];
            Pack of_real =
                takes_real ? times_measure(1.0 - terms.blend, terms.shares[emitter] * terms.whole)
                           : 0.0;
            if (setup_.damps_all_flavours_alike) {
                of_real += terms.blend * terms.damping * mc;
            }
            const Pack of_plain =
                ((keeps_plain ? terms.blend : 0.0) - node.plain_blend.of(kind.example)) * mc;
            visit(kind, {terms, times_measure(node.volume, of_real),
                         times_measure(node.volume, of_plain)});
        }
    }

    /// Whether what the shower keeps is in neither coefficient of KindTerms.
    [[nodiscard]] bool keeps_by_flavour() const {
        return setup_.corrects_s() && !setup_.damps_all_flavours_alike;
    }

    void weigh(const Node& node) const {
        const Emitter emitter = node.emitter;
        Partons<Pack> parents;
        node.emission.for_each(weightings_, [&](std::size_t which, const auto& nominal,
                                                const auto& varied) {
            const Luminosity& real = varied.real;
            const Luminosity& plain = shares_plain_luminosity() ? varied.mc[emitter] : bare_[which];
            std::array plain_xf{&plain.xf.front(), &plain.xf.back()};
            if (!shares_plain_luminosity() && is_beam(emitter)) {
                if (which == 0 || !weightings_[which].same_densities(weightings_[which - 1])) {
                    parents = setup_.xf(weightings_[which], emitter,
                                        node.emission.fractions_of(emitter)[emitter], born_.scale);
                }
                plain_xf[emitter] = &parents;
            }
            const std::span<Pack> weights = weights_[which].values();
            for_each_kind(node, [&](const RealKind& kind, const KindTerms& of_kind) {
                const Pack of_real = of_kind.of_real * real.coupling;
                const Pack of_plain = of_kind.of_plain * plain.coupling;
                const bool is_by_flavour = keeps_by_flavour();
                const Pack of_kept = times_measure(node.volume, of_kind.terms.blend);
                for (const Flavours& flavours : kind.members) {
                    Pack sum = of_real * flavours.xf(real.xf[0], real.xf[1]) +
                               of_plain * flavours.xf(*plain_xf[0], *plain_xf[1]);
                    if (is_by_flavour) {
                        sum += times_measure(of_kept, node.emission.kept(of_kind.terms, flavours,
                                                                         nominal, varied, emitter));
                    }
                    weights[flavours.born[emitter]] += flavours.factor * sum;
                }
            });
        });
    }

    void list(const Node& node) const {
        const Emitter emitter = node.emitter;
        const EmissionLuminosities nominal = node.emission.luminosities(setup_.nominal);
        const EmissionTerms::Places places = node.emission.places(*listed_);
        const DensityTerms::Place plain =
            listed_->place(node.emission.fractions_of(emitter), born_.scale);
        for_each_kind(node, [&](const RealKind& kind, const KindTerms& of_kind) {
            const ChannelTerms& terms = of_kind.terms;
            for (const Flavours& flavours : kind.members) {
                const auto add = [&](const Pack& coefficient, const DensityTerms::Place& place) {
                    listed_->add(flavours.born[emitter], flavours.factor * coefficient, place,
                                 flavours);
                };
                add(of_kind.of_real, places.real);
                add(of_kind.of_plain, plain);
                if (keeps_by_flavour()) {
                    const auto kept = node.emission.kept_shares(terms, flavours, nominal, emitter);
                    const Pack volume = node.volume * terms.blend;
                    add(times_measure(volume, kept.of_real), places.real);
                    add(times_measure(volume, times_measure(kept.of_mc, terms.mc[emitter])),
                        places.mc[emitter]);
                }
            }
        });
    }

    /// Whether the plain term has the luminosity that EmissionTerms gives the emitter anyway.
    [[nodiscard]] bool shares_plain_luminosity() const {
        return keeps_by_flavour() && setup_.mc_scale == McScale::born;
    }

    const MatchedSetup& setup_;
    const Point& born_;
    const BornAmplitudes& amplitudes_;
    std::span<const Weighting> weightings_;
    std::span<const Luminosity> bare_;
    std::span<ChannelWeights> weights_;
    DensityTerms* listed_ = nullptr;
};

}  // namespace mcnlo::detail
