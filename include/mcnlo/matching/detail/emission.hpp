#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>

#include "mcnlo/matching/detail/outgoing_terms.hpp"
#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/points.hpp"
#include "mcnlo/subtraction/detail/spin_correlation.hpp"

namespace mcnlo::detail {

/// The densities and couplings of the terms at a real point, for one weighting.
struct EmissionLuminosities {
    Luminosity real;
    std::array<Luminosity, max_born_legs> mc;  ///< Set for the emitters that radiate.
};

/// Real emission and the shower's terms at one real point, as coefficients of dx dy in its measure.
/// H events, the corrections to S and the shower's damping all take them from here, so that they
/// cannot differ.
class EmissionTerms {
public:
    /// Computes the matrix elements of the given groups of channels.
    EmissionTerms(const MatchedSetup& setup, const RealPoint& point,
                  std::span<const std::size_t> groups)
        : setup_{setup}, point_{point}, real_factor_{point.real_factor()} {
        for (const std::size_t group : groups) {
            real_[group] = setup.process.real(point.all(), group);
            for (const Emitter emitter : setup.topology.emitters_of(group)) {
                radiating_.insert(emitter);
            }
        }
        set_beam_origins();
        for (const Emitter emitter : setup.topology.outgoing_emitters()) {
            if (radiating_.contains(emitter)) {
                set_outgoing_origin(emitter);
            }
        }
    }

    [[nodiscard]] EmissionLuminosities luminosities(const Weighting& weighting) const {
        return luminosities(weighting, setup_.mc_scale);
    }

    [[nodiscard]] EmissionLuminosities luminosities(const Weighting& weighting,
                                                    McScale mc_scale) const {
        EmissionLuminosities result;
        set_couplings(weighting, mc_scale, result);
        set_densities(weighting, mc_scale, result);
        return result;
    }

    /// Calls `visit(position, nominal, varied)` for each weighting. The first is the nominal one.
    template <
        std::invocable<std::size_t, const EmissionLuminosities&, const EmissionLuminosities&> Visit>
    void for_each(std::span<const Weighting> weightings, const Visit& visit) const {
        const EmissionLuminosities nominal = luminosities(weightings[0]);
        visit(0, nominal, nominal);
        EmissionLuminosities varied;
        for (std::size_t which = 1; which < weightings.size(); ++which) {
            set_couplings(weightings[which], setup_.mc_scale, varied);
            if (!weightings[which].same_densities(weightings[which - 1])) {
                set_densities(weightings[which], setup_.mc_scale, varied);
            } else if (which == 1) {
                varied.real.xf = nominal.real.xf;
                for (const Emitter emitter : radiating_.members()) {
                    varied.mc[emitter].xf = nominal.mc[emitter].xf;
                }
            }
            visit(which, nominal, varied);
        }
    }

    [[nodiscard]] Pack real(const RealChannel& channel, const EmissionLuminosities& with) const {
        return with.real.of(channel) * real_matrix_element(channel);
    }

    /// The term of one of the channel's emitters.
    [[nodiscard, gnu::always_inline]] Pack mc(const RealChannel& channel, Emitter emitter,
                                              const EmissionLuminosities& with) const {
        return with.mc[emitter].of(channel) * mc_matrix_element(channel, emitter);
    }

    /// The sum over them.
    [[nodiscard]] Pack mc(const RealChannel& channel, const EmissionLuminosities& with) const {
        Pack sum = 0.0;
        for (const Emitter emitter : channel.emitters) {
            sum += mc(channel, emitter, with);
        }
        return sum;
    }

    /// The terms without densities and couplings.
    [[nodiscard]] Pack real_matrix_element(const RealChannel& channel) const {
        return real_factor_ * real_[channel.group].of(channel);
    }
    [[nodiscard, gnu::always_inline]] Pack mc_matrix_element(const RealChannel& channel,
                                                             Emitter emitter) const {
        const std::size_t index = channel.born[emitter];
        if (!is_beam(emitter)) {
            return outgoing_terms_[emitter - 2][index];
        }
        const Channel& born = setup_.topology.born()[index];
        const BeamTerm& term = beam_terms_[emitter];
        const int parent = incoming(channel, emitter);
        return term.inverse_jacobian *
               (term.kernels.of(parent, incoming(born, emitter)) * term.born.of(born) +
                term.spin.term(parent, born, emitter));
    }

    /// Q, the probability with which the shower keeps this emission.
    [[nodiscard]] Pack damping(const RealChannel& channel, const EmissionLuminosities& with) const {
        return damping(real(channel, with), mc(channel, with));
    }

    /// What the shower emits after the damping, for the weighting of `varied`: in all, or off one
    /// emitter.
    [[nodiscard]] Pack kept(const RealChannel& channel, const EmissionLuminosities& nominal,
                            const EmissionLuminosities& varied,
                            std::optional<Emitter> only = std::nullopt) const {
        if (!setup_.damped()) {
            return only ? mc(channel, *only, varied) : mc(channel, varied);
        }
        const Pack of_nominal = damped(channel, nominal, only);
        if (&varied == &nominal) {
            return of_nominal;
        }
        // A variation takes the same share of real emission as the nominal weight does. Otherwise
        // it would need H events where the nominal weight has none. Only where the nominal
        // densities all but vanish does it have a damping of its own.
        const Pack before = nominal.real.of(channel);
        const Pack after = varied.real.of(channel);
        const Mask alike = abs(after) < greatest_channel_ratio * abs(before);
        const Pack rescaled = of_nominal * (after / before);
        return all(alike) ? rescaled : select(alike, rescaled, damped(channel, varied, only));
    }

private:
    /// Where an emitter's term takes its densities, and the scale of the Born point that it would
    /// have made this emission from.
    struct Origin {
        Fractions<Pack> densities_at;
        Pack scale;
    };

    struct BeamTerm {
        Amplitudes born;
        Pack inverse_jacobian;
        Splittings<Pack> kernels;
        SpinCorrelation spin;
    };

    [[nodiscard]] Pack damping(const Pack& real_term, const Pack& shower) const {
        return setup_.scheme.damping(select(shower == 0.0, 1.0, max(real_term / shower, 0.0)),
                                     point_.radiation);
    }

    /// Q times the shower's terms, or times that of one emitter.
    [[nodiscard]] Pack damped(const RealChannel& channel, const EmissionLuminosities& with,
                              std::optional<Emitter> only) const {
        Pack sum = 0.0;
        Pack wanted = 0.0;
        for (const Emitter emitter : channel.emitters) {
            const Pack term = mc(channel, emitter, with);
            sum += term;
            wanted += only.value_or(emitter) == emitter ? term : 0.0;
        }
        return damping(real(channel, with), sum) * wanted;
    }

    [[nodiscard]] const Pack& scale_of(Emitter emitter, McScale mc_scale) const {
        return mc_scale == McScale::born ? origins_[emitter].scale : point_.scale;
    }

    void set_couplings(const Weighting& weighting, McScale mc_scale,
                       EmissionLuminosities& of) const {
        of.real.coupling = setup_.nlo_coupling(weighting, point_.scale);
        // Neighbours often share their scale.
        Pack last_scale = point_.scale;
        Pack coupling = of.real.coupling;
        for (const Emitter emitter : radiating_.members()) {
            if (const Pack& scale = scale_of(emitter, mc_scale); !all(scale == last_scale)) {
                coupling = setup_.nlo_coupling(weighting, scale);
                last_scale = scale;
            }
            of.mc[emitter].coupling = coupling;
        }
    }

    void set_densities(const Weighting& weighting, McScale mc_scale,
                       EmissionLuminosities& of) const {
        setup_.set_xf(weighting, point_.fractions, point_.scale, of.real.xf);
        for (const Emitter emitter : radiating_.members()) {
            const Pack& scale = scale_of(emitter, mc_scale);
            const Fractions<Pack>& x = origins_[emitter].densities_at;
            // They may be the real point's fractions, rounded in another way.
            if (all(scale == point_.scale && abs(x[0] - point_.fractions[0]) < 1e-15 * x[0] &&
                    abs(x[1] - point_.fractions[1]) < 1e-15 * x[1])) {
                of.mc[emitter].xf = of.real.xf;
            } else {
                setup_.set_xf(weighting, x, scale, of.mc[emitter].xf);
            }
        }
    }

    void set_beam_origins() {
        const AnyProjection& projection = setup_.shower.projection();
        for (const Leg leg : both_legs) {
            if (!radiating_.contains(leg)) {
                continue;
            }
            const Point born = project(setup_, projection, point_, leg);
            beam_terms_[leg].born = setup_.process.born(born.all());
            set_beam_origin(born, leg);
            if (leg == 0 && radiating_.contains(1) && projection.same_for_both_legs()) {
                beam_terms_[1].born = beam_terms_[0].born;
                set_beam_origin(born, 1);
                break;
            }
        }
    }

    void set_beam_origin(const Point& born, Leg leg) {
        const auto [z, kernels] =
            setup_.shower.term(point_.radiation.seen_from(leg), born.hardness);
        origins_[leg] = {born.fractions, born.scale};
        origins_[leg].densities_at[leg] /= z;
        BeamTerm& term = beam_terms_[leg];
        term.inverse_jacobian = 1.0 / setup_.shower.projection().jacobian(
                                          born.fractions, point_.fractions, point_.radiation);
        term.kernels = kernels;
        term.spin.set(setup_, born, point_, leg);
    }

    void set_outgoing_origin(Emitter emitter) {
        const auto [born, recoil, branching] = project_outgoing(setup_, point_, emitter);
        origins_[emitter] = {born.fractions, born.scale};
        const ByPartner terms = outgoing_terms(setup_, born, emitter, recoil, branching);
        // Where p + k is at rest, the term and its phase space both vanish.
        const Pack volume = recoil.phase_space(branching.virtuality);
        const Pack factor = select(volume > 0.0, real_factor_ / volume, 0.0);
        const auto amplitudes = setup_.process.born(born.all());
        const FlowShares shares{setup_, born};
        std::size_t index = 0;
        for (const ColouredChannel& channel : setup_.topology.born()) {
            outgoing_terms_[emitter - 2][index++] = measured(
                factor, amplitudes.of(channel) * mean_over_flows(channel, shares, emitter, terms));
        }
    }

    const MatchedSetup& setup_;
    const RealPoint& point_;
    Pack real_factor_;
    EmitterSet radiating_;
    std::array<Amplitudes, max_groups> real_;
    std::array<Origin, max_born_legs> origins_;
    std::array<BeamTerm, 2> beam_terms_;
    std::array<ChannelWeights, max_singlet_particles> outgoing_terms_;  ///< By Born channel.
};

}  // namespace mcnlo::detail
