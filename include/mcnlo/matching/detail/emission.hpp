#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/points.hpp"
#include "mcnlo/subtraction/detail/spin_correlation.hpp"

namespace mcnlo::detail {

/// The densities and couplings of the terms at a real point, for one weighting.
struct EmissionLuminosities {
    Luminosity real;
    std::array<Luminosity, 2> mc;  ///< Set for the legs that radiate.
};

/// Real emission and the shower's terms at one real point, as coefficients of dx dy in its measure.
/// H events, the corrections to S and the shower's damping all take them from here, so that they
/// cannot differ.
class EmissionTerms {
public:
    /// Computes the matrix elements of the given kinds of channel.
    EmissionTerms(const MatchedSetup& setup, const RealPoint& point,
                  std::span<const Initial> initials)
        : setup_{setup}, point_{point}, real_factor_{point.real_factor()} {
        for (const Initial initial : initials) {
            real_[index_of(initial)] = setup.process.real(point.all(), initial);
            for (const Leg leg : both_legs) {
                radiates_[leg] = radiates_[leg] || setup.flavours.radiating(leg).contains(initial);
            }
        }
        for (const Leg leg : both_legs) {
            if (!radiates_[leg]) {
                continue;
            }
            const Point born = project(setup, setup.shower.projection(), point, leg);
            origins_[leg].born = setup.process.born(born.all());
            set_origin(born, leg);
            if (leg == 0 && radiates_[1] && setup.shower.projection().same_for_both_legs()) {
                origins_[1].born = origins_[0].born;
                set_origin(born, 1);
                break;
            }
        }
    }

    [[nodiscard]] EmissionLuminosities luminosities(const Weighting& weighting) const {
        return luminosities(weighting, setup_.matching.mc_scale);
    }

    [[nodiscard]] EmissionLuminosities luminosities(const Weighting& weighting,
                                                    McScale mc_scale) const {
        EmissionLuminosities result;
        set_couplings(weighting, mc_scale, result);
        setup_.set_xf(weighting, point_.fractions, point_.scale, result.real.xf);
        for (const Leg leg : both_legs) {
            if (!radiates_[leg]) {
                continue;
            }
            const Pack& scale = scale_of(leg, mc_scale);
            const Fractions<Pack>& x = origins_[leg].densities_at;
            // They may be the real point's fractions, rounded in another way.
            if (all(scale == point_.scale && abs(x[0] - point_.fractions[0]) < 1e-15 * x[0] &&
                    abs(x[1] - point_.fractions[1]) < 1e-15 * x[1])) {
                result.mc[leg].xf = result.real.xf;
            } else {
                setup_.set_xf(weighting, x, scale, result.mc[leg].xf);
            }
        }
        return result;
    }

    /// Calls `visit(position, nominal, varied)` for each weighting. The first is the nominal one.
    template <
        std::invocable<std::size_t, const EmissionLuminosities&, const EmissionLuminosities&> Visit>
    void for_each(std::span<const Weighting> weightings, const Visit& visit) const {
        const EmissionLuminosities nominal = luminosities(weightings[0]);
        visit(0, nominal, nominal);
        if (weightings.size() == 1) {
            return;
        }
        EmissionLuminosities varied = nominal;
        for (std::size_t which = 1; which < weightings.size(); ++which) {
            if (weightings[which].same_densities(weightings[which - 1])) {
                set_couplings(weightings[which], setup_.matching.mc_scale, varied);
            } else {
                varied = luminosities(weightings[which]);
            }
            visit(which, nominal, varied);
        }
    }

    [[nodiscard]] Pack real(const Channel& channel, const EmissionLuminosities& with) const {
        return with.real.of(channel) * real_matrix_element(channel);
    }

    [[nodiscard]] Pack mc(const RealChannel& channel, Leg leg,
                          const EmissionLuminosities& with) const {
        return channel.born[leg] ? with.mc[leg].of(channel) * mc_matrix_element(channel, leg) : 0.0;
    }

    /// The terms without densities and couplings.
    [[nodiscard]] Pack real_matrix_element(const Channel& channel) const {
        return real_factor_ * real_[index_of(initial_of(channel))].of(channel);
    }
    [[nodiscard]] Pack mc_matrix_element(const RealChannel& channel, Leg leg) const {
        const auto& index = channel.born[leg];
        if (!index) {
            return 0.0;
        }
        const Channel& born = setup_.flavours.born()[*index];
        const Origin& origin = origins_[leg];
        const int parent = incoming(channel, leg);
        return origin.inverse_jacobian *
               (origin.kernels.of(parent, incoming(born, leg)) * origin.born.of(born) +
                origin.spin.term(parent, born, leg));
    }

    /// Q, the probability with which the shower keeps this emission under positive matching.
    [[nodiscard]] Pack damping(const RealChannel& channel, const EmissionLuminosities& with) const {
        return damping(real(channel, with), mc(channel, 0, with) + mc(channel, 1, with));
    }

    /// What each leg takes from H and gives to S, for the weighting of `varied`.
    [[nodiscard]] std::array<Pack, 2> subtracted(const RealChannel& channel,
                                                 const EmissionLuminosities& nominal,
                                                 const EmissionLuminosities& varied) const {
        if (!setup_.damped()) {
            return {mc(channel, 0, varied), mc(channel, 1, varied)};
        }
        // A variation takes the same share of real emission as the nominal weight does. Otherwise
        // it would need H events where the nominal weight has none.
        const Pack first = mc(channel, 0, nominal);
        const Pack second = mc(channel, 1, nominal);
        Pack factor = damping(real(channel, nominal), first + second);
        if (&varied != &nominal) {
            const Pack before = nominal.real.of(channel);
            factor *= select(before == 0.0, 1.0, varied.real.of(channel) / before);
        }
        return {factor * first, factor * second};
    }

private:
    /// The Born point from which a leg would have made this emission, and the shower's term.
    struct Origin {
        AnyProcess::Amplitudes born;
        Fractions<Pack> densities_at;
        Pack scale;
        Pack inverse_jacobian;
        Splittings<Pack> kernels;
        SpinCorrelation spin;
    };

    [[nodiscard]] Pack damping(const Pack& real_term, const Pack& shower) const {
        const Pack ratio = select(shower == 0.0, 1.0, max(real_term / shower, 0.0));
        return setup_.matching.damping ? users_damping(ratio) : min(ratio, 1.0);
    }

    [[nodiscard]] Pack users_damping(const Pack& ratio) const {
        return lane_by_lane(
            [this](double real_over_mc, double x, double y) {
                const double q = setup_.matching.damping(real_over_mc, {x, y});
                return checked("the damping function", q, q >= 0.0 && q <= 1.0, "in [0, 1]");
            },
            ratio, point_.radiation.x, point_.radiation.y);
    }

    [[nodiscard]] const Pack& scale_of(Leg leg, McScale mc_scale) const {
        return mc_scale == McScale::born ? origins_[leg].scale : point_.scale;
    }

    void set_couplings(const Weighting& weighting, McScale mc_scale,
                       EmissionLuminosities& of) const {
        of.real.coupling = setup_.nlo_coupling(weighting, point_.scale);
        if (radiates_[0]) {
            of.mc[0].coupling = setup_.nlo_coupling(weighting, scale_of(0, mc_scale));
        }
        if (radiates_[1]) {
            const Pack& scale = scale_of(1, mc_scale);
            of.mc[1].coupling = radiates_[0] && all(scale == scale_of(0, mc_scale))
                                    ? of.mc[0].coupling
                                    : setup_.nlo_coupling(weighting, scale);
        }
    }

    void set_origin(const Point& born, Leg leg) {
        Origin& origin = origins_[leg];
        const auto [z, kernels] = setup_.shower.term(point_.radiation.seen_from(leg));
        origin.densities_at = born.fractions;
        origin.densities_at[leg] /= z;
        origin.scale = born.scale;
        origin.inverse_jacobian = 1.0 / setup_.shower.projection().jacobian(
                                            born.fractions, point_.fractions, point_.radiation);
        origin.kernels = kernels;
        origin.spin.set(setup_, born, point_, leg);
    }

    const MatchedSetup& setup_;
    const RealPoint& point_;
    Pack real_factor_;
    std::array<AnyProcess::Amplitudes, all_initials.size()> real_;
    std::array<Origin, 2> origins_;
    std::array<bool, 2> radiates_{};
};

}  // namespace mcnlo::detail
