#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>

#include "mcnlo/matching/detail/density_terms.hpp"
#include "mcnlo/matching/detail/mc_terms.hpp"
#include "mcnlo/matching/detail/soft_blend.hpp"
#include "mcnlo/subtraction/detail/partition.hpp"

namespace mcnlo::detail {

/// The densities and couplings of the terms at a real point, for one weighting.
struct EmissionLuminosities {
    Luminosity real;
    std::array<Luminosity, max_born_legs> mc;  ///< Set for the emitters whose terms need their own.
};

/// The terms of a real channel, without densities and couplings.
struct ChannelTerms {
    std::span<const Emitter> emitters;
    Pack whole;            ///< Real emission, before the FKS partition and the jet cut.
    EmitterValues shares;  ///< The partition's, for the massless emitters.
    Pack real;             ///< After both.
    /// The part of it that passes the jet cut only for its emitted parton. No S event stands for
    /// it.
    Pack uncovered;
    EmitterValues mc;  ///< Set for `emitters`.
    Pack mc_sum;
    Pack blend;    ///< The share of real emission minus the shower's terms that H keeps.
    Pack damping;  ///< Q, if it is the same for all flavours.
};

/// Real emission and the shower's terms at one real point, as coefficients of dx dy in its measure.
/// H events, the corrections to S and the shower's damping all take them from here, so that they
/// cannot differ.
class EmissionTerms {
public:
    /// Computes the matrix elements of the given groups of channels. With a `known` emission off
    /// an S event only its emitter's channels and terms are wanted, and the others count as zero
    /// unless the damping needs them.
    EmissionTerms(const MatchedSetup& setup, const RealPoint& point,
                  std::span<const std::size_t> groups, const KnownEmission* known = nullptr)
        : setup_{setup},
          point_{point},
          has_own_luminosities_{!setup.damps_all_flavours_alike &&
                                (known == nullptr || setup.corrects_s())},
          radiating_{emitters_of(groups, setup.damped() ? nullptr : known)},
          mc_{setup, point, radiating_, known},
          partition_{setup, point},
          blend_{setup, point.radiation, mc_.softness()} {
        for (const std::size_t group : groups) {
            real_[group] = setup.process.real(
                point.all(), group,
                known == nullptr ? all_calls : setup.topology.calls_for(known->emitter, group));
        }
    }

    [[nodiscard, gnu::always_inline]] ChannelTerms of(const RealChannel& channel) const {
        ChannelTerms terms;
        terms.emitters = channel.emitters;
        terms.whole = point_.real_factor() * real_[channel.group].of(channel);
        terms.real = terms.whole * partition_.share_out(channel, terms.shares);
        terms.uncovered = 0.0;
        if (const auto& cut = setup_.info().jet_cut) {
            apply_jet_cut(*cut, terms);
        }
        terms.mc_sum = 0.0;
        for (const Emitter emitter : channel.emitters) {
            terms.mc[emitter] = radiating_.contains(emitter) ? mc_.of(channel, emitter) : 0.0;
            terms.mc_sum += terms.mc[emitter];
        }
        terms.blend = blend_.of(channel);
        terms.damping = setup_.damps_all_flavours_alike ? damping(terms.real, terms.mc_sum) : 1.0;
        return terms;
    }

    [[nodiscard]] EmissionLuminosities luminosities(const Weighting& weighting) const {
        EmissionLuminosities result;
        set_luminosities(weighting, result);
        return result;
    }

    void set_luminosities(const Weighting& weighting, EmissionLuminosities& result) const {
        set_couplings(weighting, result);
        set_densities(weighting, result);
    }

    /// Where an emitter's term takes its densities.
    [[nodiscard]] const Fractions<Pack>& fractions_of(Emitter emitter) const {
        return mc_.origin(emitter).densities_at;
    }

    /// Calls `visit(position, nominal, varied)` for each weighting. The first is the nominal one.
    template <
        std::invocable<std::size_t, const EmissionLuminosities&, const EmissionLuminosities&> Visit>
    void for_each(std::span<const Weighting> weightings, const Visit& visit) const {
        const EmissionLuminosities nominal = luminosities(weightings[0]);
        visit(0, nominal, nominal);
        EmissionLuminosities varied;
        for (std::size_t which = 1; which < weightings.size(); ++which) {
            set_couplings(weightings[which], varied);
            if (!weightings[which].same_densities(weightings[which - 1])) {
                set_densities(weightings[which], varied);
            } else if (which == 1) {
                varied.real.xf = nominal.real.xf;
                for (const Emitter emitter : with_own_luminosity()) {
                    varied.mc[emitter].xf = nominal.mc[emitter].xf;
                }
            }
            visit(which, nominal, varied);
        }
    }

    /// Q, the probability with which the shower keeps this emission. It exceeds 1 only where the
    /// library makes the first emission, and draws more trials than the shower would.
    template <std::derived_from<Channel> Incoming>
    [[nodiscard, gnu::always_inline]] Pack damping(const ChannelTerms& terms,
                                                   const Incoming& flavours,
                                                   const EmissionLuminosities& with) const {
        if (setup_.damps_all_flavours_alike) {
            return terms.damping;
        }
        return damping(with.real.of(flavours) * terms.real, mc(terms, flavours, with));
    }

    /// What the shower emits after the damping, for the weighting of `varied`: in all, or off one
    /// emitter.
    [[nodiscard, gnu::always_inline]] Pack kept(const ChannelTerms& terms, const Flavours& flavours,
                                                const EmissionLuminosities& nominal,
                                                const EmissionLuminosities& varied,
                                                std::optional<Emitter> only = std::nullopt) const {
        if (setup_.damps_all_flavours_alike) {
            return varied.real.of(flavours) * terms.damping *
                   (only ? terms.mc[*only] : terms.mc_sum);
        }
        if (!setup_.damped()) {
            return mc(terms, flavours, varied, only);
        }
        const auto damped = [&](const EmissionLuminosities& with) {
            return damping(terms, flavours, with) * mc(terms, flavours, with, only);
        };
        const Pack of_nominal = damped(nominal);
        if (&varied == &nominal) {
            return of_nominal;
        }
        // A variation takes the same share of real emission as the nominal weight does. Otherwise
        // it would need H events where the nominal weight has none. Only where the nominal
        // densities all but vanish does it have a damping of its own.
        const Pack before = nominal.real.of(flavours);
        const Pack after = varied.real.of(flavours);
        const Mask alike = abs(after) < greatest_channel_ratio * abs(before);
        const Pack rescaled = of_nominal * (after / before);
        return all(alike) ? rescaled : select(alike, rescaled, damped(varied));
    }

    /// Where the members of EmissionLuminosities are taken.
    struct Places {
        DensityTerms::Place real;
        std::array<DensityTerms::Place, max_born_legs> mc;
    };

    [[nodiscard]] Places places(DensityTerms& terms) const {
        Places result{terms.place(point_.fractions, point_.scale), {}};
        for (const Emitter emitter : with_own_luminosity()) {
            result.mc[emitter] = terms.place(mc_.origin(emitter).densities_at, scale_of(emitter));
        }
        return result;
    }

    /// `kept` as a linear function of a variation's luminosities.
    struct KeptShares {
        Pack of_real;  ///< The coefficient of the real luminosity.
        Pack of_mc;    ///< The factor on each emitter's term with its own luminosity.
    };

    /// A damped variation takes the nominal share of real emission here wherever there is one.
    [[nodiscard]] KeptShares kept_shares(const ChannelTerms& terms, const Flavours& flavours,
                                         const EmissionLuminosities& nominal,
                                         std::optional<Emitter> only = std::nullopt) const {
        if (setup_.damps_all_flavours_alike) {
            return {terms.damping * (only ? terms.mc[*only] : terms.mc_sum), 0.0};
        }
        if (!setup_.damped()) {
            return {0.0, 1.0};
        }
        const Pack before = nominal.real.of(flavours);
        const Pack q = damping(terms, flavours, nominal);
        return {select(before == 0.0, 0.0, q * mc(terms, flavours, nominal, only) / before),
                select(before == 0.0, q, 0.0)};
    }

private:
    [[nodiscard]] EmitterSet emitters_of(std::span<const std::size_t> groups,
                                         const KnownEmission* only) const {
        EmitterSet emitters;
        for (const std::size_t group : groups) {
            for (const Emitter emitter : setup_.topology.emitters_of(group)) {
                emitters.insert(only != nullptr ? only->emitter : emitter);
            }
        }
        return emitters;
    }

    /// An emitter's share counts if its Born point has a jet. So that no hard jet is lost, it also
    /// counts if the emitted parton is above the cut.
    void apply_jet_cut(const JetCut& cut, ChannelTerms& terms) const {
        Pack covered = 0.0;
        Pack uncovered = 0.0;
        const auto add = [&](Emitter emitter) {
            const Mask has_jet = mc_.origin(emitter).has_jet;
            covered += select(has_jet, terms.shares[emitter], 0.0);
            uncovered += select(has_jet, 0.0, terms.shares[emitter]);
        };
        add(0);
        add(1);
        for (const Emitter emitter : setup_.topology.partons()) {
            add(emitter);
        }
        const Mask is_hard = pt_squared(point_.parton()) > square(cut.min_pt);
        terms.uncovered = times_measure(select(is_hard, uncovered, 0.0), terms.whole);
        terms.real = times_measure(covered, terms.whole) + terms.uncovered;
    }

    /// The shower's terms with their densities: their sum, or that of one emitter.
    template <std::derived_from<Channel> Incoming>
    [[nodiscard, gnu::always_inline]] static Pack mc(const ChannelTerms& terms,
                                                     const Incoming& flavours,
                                                     const EmissionLuminosities& with,
                                                     std::optional<Emitter> only = std::nullopt) {
        if (only) {
            return with.mc[*only].of(flavours) * terms.mc[*only];
        }
        Pack sum = 0.0;
        for (const Emitter emitter : terms.emitters) {
            sum += with.mc[emitter].of(flavours) * terms.mc[emitter];
        }
        return sum;
    }

    [[nodiscard, gnu::always_inline]] Pack damping(const Pack& real, const Pack& shower) const {
        if (setup_.takes_least) {
            return select(shower == 0.0, 1.0, min(max(real / shower, 0.0), setup_.trial_factor));
        }
        return setup_.scheme.damping(select(shower == 0.0, 1.0, max(real / shower, 0.0)),
                                     point_.radiation);
    }

    [[nodiscard]] std::span<const Emitter> with_own_luminosity() const {
        return has_own_luminosities_ ? radiating_.members() : std::span<const Emitter>{};
    }

    [[nodiscard]] const Pack& scale_of(Emitter emitter) const {
        return setup_.mc_scale == McScale::born ? mc_.origin(emitter).scale : point_.scale;
    }

    [[nodiscard]] static Mask is_same(const Pack& a, const Pack& b) {
        return abs(a - b) < 1e-11 * a;
    }

    void set_couplings(const Weighting& weighting, EmissionLuminosities& of) const {
        of.real.coupling = setup_.nlo_coupling(weighting, point_.scale);
        // Neighbours often share their scale.
        Pack last_scale = point_.scale;
        Pack coupling = of.real.coupling;
        for (const Emitter emitter : with_own_luminosity()) {
            if (const Pack& scale = scale_of(emitter); !all(is_same(scale, last_scale))) {
                coupling = setup_.nlo_coupling(weighting, scale);
                last_scale = scale;
            }
            of.mc[emitter].coupling = coupling;
        }
    }

    void set_densities(const Weighting& weighting, EmissionLuminosities& of) const {
        setup_.set_xf(weighting, point_.fractions, point_.scale, of.real.xf);
        // Where a term takes its densities is often where the last one did, but for rounding.
        const std::array<Partons<Pack>, 2>* last = &of.real.xf;
        Fractions<Pack> last_x = point_.fractions;
        Pack last_scale = point_.scale;
        for (const Emitter emitter : with_own_luminosity()) {
            const Pack& scale = scale_of(emitter);
            const Fractions<Pack>& x = mc_.origin(emitter).densities_at;
            if (all(is_same(scale, last_scale) && is_same(x[0], last_x[0]) &&
                    is_same(x[1], last_x[1]))) {
                of.mc[emitter].xf = *last;
            } else {
                setup_.set_xf(weighting, x, scale, of.mc[emitter].xf);
                last = &of.mc[emitter].xf;
                last_x = x;
                last_scale = scale;
            }
        }
    }

    const MatchedSetup& setup_;
    const RealPoint& point_;
    /// The correction to S has those of a plain term already.
    bool has_own_luminosities_;
    EmitterSet radiating_;
    McTerms mc_;
    Partition partition_;
    SoftBlend blend_;
    std::array<Amplitudes, max_groups> real_;
};

}  // namespace mcnlo::detail
