#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/outgoing_terms.hpp"
#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/jets.hpp"
#include "mcnlo/subtraction/detail/parton_radiation.hpp"
#include "mcnlo/subtraction/detail/spin_correlation.hpp"

namespace mcnlo::detail {

/// How a real point was made, which spares undoing that emission.
struct KnownEmission {
    const Point& born;
    const BornAmplitudes& amplitudes;
    Emitter emitter;
    Branching<Pack> branching{};  ///< Of an outgoing emitter.
};

/// The shower's terms at one real point, without densities and couplings. Each comes from the Born
/// point that its emitter would have started from, and is cut with that point's jet.
/// See hep-ph/0204244, equation A.62.
class McTerms {
public:
    struct Origin {
        Fractions<Pack> densities_at;
        Pack scale;  ///< It may be the real point's, if the MC terms take that.
        Mask has_jet;
    };

    McTerms(const MatchedSetup& setup, const RealPoint& point, const EmitterSet& radiating,
            const KnownEmission* known)
        : setup_{setup},
          point_{point},
          radiating_{radiating},
          kinds_{setup.topology.born_kinds().size()},
          first_outgoing_{setup.topology.outgoing_emitters().empty()
                              ? 2
                              : setup.topology.outgoing_emitters().front()},
          kernels_{kernel_place(setup.topology.emitters().back() + 1, 0, true)} {
        const AnyProjection& projection = setup.projection;
        const auto is_known = [&](Emitter emitter) {
            return known != nullptr && known->emitter == emitter;
        };
        const std::size_t together = projection.same_for_both_legs() ? 2 : 1;
        for (Leg first = 0; first < 2; first += together) {
            const auto legs = std::span{both_legs}.subspan(first, together);
            if (std::ranges::any_of(legs, is_known)) {
                set_beam_terms(known->born, known->amplitudes.born, legs);
            } else {
                set_beam_terms(legs);
            }
        }
        for (const Emitter emitter : setup.topology.outgoing_emitters()) {
            if (is_known(emitter)) {
                set_origin(known->born, emitter);
                set_outgoing_term(*known, global_recoil(setup, known->born, emitter));
            } else if (is_needed(emitter)) {
                auto [born, recoil, branching] =
                    project_outgoing(setup, projection, point, emitter);
                choose_scale(born);
                set_origin(born, emitter);
                if (radiating.contains(emitter)) {
                    set_outgoing_term({born, {setup, born}, emitter, branching}, recoil);
                }
            }
        }
    }

    /// With light outgoing partons it is set for all massless emitters, radiating or not.
    [[nodiscard]] const Origin& origin(Emitter emitter) const { return origins_[emitter]; }
    /// The least of those Born points' softnesses, so that S finds every gluon that H leaves to it.
    [[nodiscard]] const Pack& softness() const { return softness_; }

    /// The term of one of a channel's emitters, which must be radiating.
    [[nodiscard, gnu::always_inline]] Pack of(const RealChannel& channel, Emitter emitter) const {
        const ColouredChannel& born = setup_.topology.born()[channel.born[emitter]];
        return select(origins_[emitter].has_jet,
                      is_beam(emitter) ? of_beam(channel, born, emitter)
                                       : of_outgoing(channel, born, emitter),
                      0.0);
    }

private:
    struct BeamTerm {
        Amplitudes born;
        Pack inverse_jacobian;
        Splittings<Pack> kernels;
        SpinCorrelation spin;
    };

    struct OutgoingTerm {
        Amplitudes born;
        bool has_spin;
        Amplitudes spin;
        Pack spin_with_gluon;
        Pack spin_with_quark;
    };

    [[nodiscard]] std::size_t kernel_place(Emitter emitter, std::size_t kind,
                                           bool emits_gluon) const {
        return 2 * ((emitter - first_outgoing_) * kinds_ + kind) + (emits_gluon ? 0 : 1);
    }

    [[nodiscard]] bool is_needed(Emitter emitter) const {
        return radiating_.contains(emitter) ||
               (setup_.topology.has_partons() && setup_.topology.is_massless(emitter));
    }

    [[nodiscard, gnu::always_inline]] Pack of_beam(const RealChannel& channel, const Channel& born,
                                                   Leg leg) const {
        const BeamTerm& term = beam_terms_[leg];
        const int parent = incoming(channel, leg);
        return term.inverse_jacobian *
               (term.kernels.of(parent, incoming(born, leg)) * term.born.of(born) +
                term.spin.term(parent, born, leg));
    }

    [[nodiscard]] Pack of_outgoing(const RealChannel& channel, const ColouredChannel& born,
                                   Emitter emitter) const {
        const OutgoingTerm& term = outgoing_terms_[emitter - 2];
        const bool emits_gluon = channel.emitted == gluon;
        const Pack averaged = times_measure(kernels_[kernel_place(emitter, born.kind, emits_gluon)],
                                            term.born.of(born));
        return term.has_spin && born.ids[emitter] == gluon
                   ? averaged + (emits_gluon ? term.spin_with_gluon : term.spin_with_quark) *
                                    term.spin.of(born)
                   : averaged;
    }

    void choose_scale(Point& projected) const {
        if (setup_.mc_scale == McScale::born) {
            projected.set_scale(setup_);
        }
    }

    void set_origin(const Point& born, Emitter emitter) {
        origins_[emitter] = {born.fractions, born.scale, passes_jet_cut(setup_, born)};
        if (setup_.topology.is_massless(emitter)) {
            softness_ = min(softness_, born.softness);
        }
    }

    /// For legs that have the same Born point.
    void set_beam_terms(std::span<const Leg> legs) {
        if (std::ranges::none_of(legs, [&](Leg leg) { return is_needed(leg); })) {
            return;
        }
        Point born = project(setup_, setup_.projection, point_, legs[0]);
        choose_scale(born);
        const bool radiates =
            std::ranges::any_of(legs, [&](Leg leg) { return radiating_.contains(leg); });
        set_beam_terms(born, radiates ? setup_.process.born(born.all()) : Amplitudes{}, legs);
    }

    void set_beam_terms(const Point& born, const Amplitudes& amplitudes,
                        std::span<const Leg> legs) {
        for (const Leg leg : legs) {
            set_origin(born, leg);
            if (!radiating_.contains(leg)) {
                continue;
            }
            const auto [z, kernels] =
                setup_.shower.term(point_.radiation.seen_from(leg), born.hardness);
            origins_[leg].densities_at[leg] /= z;
            BeamTerm& term = beam_terms_[leg];
            term.born = amplitudes;
            term.inverse_jacobian = 1.0 / setup_.projection.jacobian(
                                              born.fractions, point_.fractions, point_.radiation);
            term.kernels = kernels;
            term.spin.set(setup_, born, point_, leg);
        }
    }

    void set_outgoing_term(const KnownEmission& emission, const GlobalRecoil<Pack>& recoil) {
        const auto& [born, amplitudes, emitter, branching] = emission;
        // Where p + k is at rest, the term and its phase space both vanish.
        const Pack volume = recoil.phase_space(branching.virtuality);
        PartnerTerms terms{setup_, born, emitter, recoil};
        terms.add(branching, select(volume > 0.0, point_.real_factor() / volume, 0.0));
        OutgoingTerm& term = outgoing_terms_[emitter - 2];
        term.born = amplitudes.born;
        term.has_spin = false;
        for (const std::size_t example : setup_.topology.born_kinds()) {
            const ColouredChannel& channel = setup_.topology.born()[example];
            const ByParton emitted = terms.emitted_by(channel, amplitudes.shares);
            kernels_[kernel_place(emitter, channel.kind, true)] = emitted.gluon;
            kernels_[kernel_place(emitter, channel.kind, false)] = emitted.quark;
        }
        if (setup_.topology.is_massless(emitter) && setup_.process->has_spin_correlations()) {
            set_spin_term(born, emitter, term);
        }
    }

    /// As SpinCorrelation has it for the beams.
    void set_spin_term(const Point& born, Emitter emitter, OutgoingTerm& term) const {
        const FourVector<Pack>& p = point_.momenta[emitter];
        const FourVector<Pack>& k = point_.parton();
        const Pack pole = max(1.0 / dot(p, k) - 1.0 / (p.e * k.e * widest_spin_angle(born)), 0.0);
        term.has_spin = any(pole > 0.0);
        if (term.has_spin) {
            const Pack z = p.e / (p.e + k.e);
            term.spin_with_gluon = point_.real_factor() * pole * spin_kernel(gluon, z);
            term.spin_with_quark = point_.real_factor() * pole * spin_kernel(1, z);
            const FourVector<Pack> axis = direction_of(born.momenta[emitter]);
            term.spin = setup_.process.spin_correlated(
                born.all(), emitter, direction_of(k - spatial_dot(k, axis) * axis));
        }
    }

    const MatchedSetup& setup_;
    const RealPoint& point_;
    const EmitterSet& radiating_;
    std::size_t kinds_;
    Emitter first_outgoing_;
    /// The outgoing emitters' terms over the Born term, for each kind of Born channel.
    ChannelWeights kernels_;
    Pack softness_ = 1.0;
    std::array<Origin, max_born_legs> origins_;
    std::array<BeamTerm, 2> beam_terms_;
    std::array<OutgoingTerm, max_singlet_particles> outgoing_terms_;
};

}  // namespace mcnlo::detail
