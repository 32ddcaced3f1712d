#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/subtraction/detail/born_terms.hpp"
#include "mcnlo/subtraction/detail/real_emission.hpp"
#include "mcnlo/subtraction/detail/soft_counterterms.hpp"
#include "mcnlo/subtraction/detail/spin_correlation.hpp"

namespace mcnlo::detail {

[[nodiscard]] inline const AnyProjection& fixed_order_projection() {
    static const AnyProjection held{RapidityProjection{}};
    return held;
}

/// An emission off the beams of a Born point, with the weights of the event and of its
/// counter-event (hep-ph/0204244, equation 4.19). Both are summed over flavours.
class FixedOrderPoint {
public:
    /// Reads three coordinates more than a Born point.
    FixedOrderPoint(const Calculation& calculation, const FixedOrderTerm& term,
                    std::span<const Pack> u)
        : calculation_{calculation},
          species_{term.species},
          born_{sample_born_point(calculation, term.map, u)},
          terms_{calculation, born_, calculation.process.born(born_.all())},
          energy_{sample_energy(u[born_dimensions(calculation)])},
          sampled_{sample_radiation(energy_, u[born_dimensions(calculation) + 1])},
          real_{radiate(calculation, fixed_order_projection(), born_, 0, sampled_.radiation,
                        angle_of_turns(u[born_dimensions(calculation) + 2]))},
          emission_{calculation, term, real_,
                    select(real_.fractions[0] < 1.0 && real_.fractions[1] < 1.0,
                           born_.measure * sampled_.volume, 0.0)} {
        if (calculation.at_nlo() && !calculation.topology.dipoles().empty()) {
            subtract_dipoles();
        }
    }

    /// What real() would be, without any matrix element. `u` has the last three coordinates.
    [[nodiscard]] static RealPoint real_off(const Calculation& calculation, const Point& born,
                                            std::span<const Pack> u) {
        return radiate(calculation, fixed_order_projection(), born, 0,
                       sample_radiation(sample_energy(u[0]), u[1]).radiation, angle_of_turns(u[2]));
    }

    [[nodiscard]] const Point& born() const { return born_; }
    [[nodiscard]] const RealPoint& real() const { return real_; }
    /// The emission's squared pT over that of the Born final state's hardest ones.
    [[nodiscard]] Pack scaled_pt_squared() const {
        return detail::scaled_pt_squared(real_.radiation) / square(born_.softness);
    }

    [[nodiscard]] Pack real_weight(const Weighting& weighting) const {
        return emission_.weight(weighting);
    }

    [[nodiscard]] Pack born_weight(const Weighting& weighting) const {
        DressedLegs legs;
        legs.set_bare(calculation_, weighting, born_);
        if (calculation_.at_nlo()) {
            for (const Leg leg : both_legs) {
                dress(legs, leg, weighting);
            }
        }
        const std::vector<ColouredChannel>& channels = calculation_.topology.born();
        ChannelWeights weights{channels.size()};
        terms_.weigh(legs, weighting, weights);
        Pack sum = 0.0;
        for (std::size_t index = 0; index < channels.size(); ++index) {
            if (channels[index].species == species_) {
                sum += weights[index];
            }
        }
        if (calculation_.at_nlo() && calculation_.process->has_spin_correlations()) {
            sum -= spin_counterterm(0, weighting) + spin_counterterm(1, weighting);
        }
        return times_measure(select(passes_jet_cut(calculation_, born_), born_.measure, 0.0), sum);
    }

private:
    struct Energy {
        Pack x;
        Pack dx;
    };

    /// The soft counterterms act down to x = 0.
    static Energy sample_energy(const Pack& u) {
        const auto [cosine, d_cosine] = sample_y(u);
        return {min(max(0.5 * (1.0 + cosine), 1e-12), softest_x), 0.5 * d_cosine};
    }

    static SampledRadiation sample_radiation(const Energy& energy, const Pack& u) {
        const auto [y, dy] = sample_y(u);
        return {{energy.x, y}, energy.dx * dy};
    }

    /// The soft counterterms of the dipoles, and their integrals.
    void subtract_dipoles() {
        const Topology& topology = calculation_.topology;
        const Pack& x = sampled_.radiation.x;
        const Pack volume =
            sampled_.volume * calculation_.options.subtraction.soft_range(x) / (1.0 - x);
        DipoleValues values = dipole_integrals(topology, born_, calculation_.log_soft_cut);
        subtract_soft_emission(calculation_, born_, beam_region, real_.parton(), volume, values);
        terms_.add_dipoles(values);
    }

    [[nodiscard]] Pack spin_counterterm(Leg leg, const Weighting& weighting) const {
        SpinCorrelation spin;
        spin.set(calculation_, born_, real_, leg);
        if (!spin.is_present()) {
            return 0.0;
        }
        const Luminosity luminosity = calculation_.luminosity(
            weighting, SpectatorProjection::real_fractions(born_.fractions, real_.radiation, leg),
            born_.scale);
        Pack sum = 0.0;
        for (const std::size_t group : calculation_.topology.groups()) {
            for (const RealChannel& channel : calculation_.topology.real(group)) {
                if (channel.is_made_by(leg) && channel.species == species_) {
                    sum += luminosity.of(channel) *
                           spin.term(incoming(channel, leg),
                                     calculation_.topology.born()[channel.born[leg]], leg);
                }
            }
        }
        return sampled_.volume * sum;
    }

    void dress(DressedLegs& dressed, Leg leg, const Weighting& weighting) const {
        const AnySubtraction& subtraction = calculation_.options.subtraction;
        const auto& [x, dx] = energy_;
        const Pack y = sampled_.radiation.seen_from(leg).y;
        const Pack range = subtraction.collinear_range(x);
        const Pack soft_range = subtraction.soft_range(x);
        const Pack log_mass = log_mass_over_muf(born_, weighting);
        const Pack pole = sampled_.volume / (1.0 - y);
        const Pack collinear = select(1.0 - y < range, pole, 0.0);
        const Pack soft = select(1.0 - abs(y) < soft_range, pole, 0.0);

        // The remainders do not depend on y. They count even where the emission is unresolved:
        // there g -> q has a large logarithm, and near threshold gluons far outnumber antiquarks.
        dressed.add(leg,
                    dx * collinear_remainder(x, range, log_mass) +
                        -collinear * qcd::splitting_kernels<Pack>(x, 1.0 - x),
                    calculation_.xf(weighting, leg, born_.fractions[leg] / x, born_.scale));
        const Pack soft_remainder = dx * (log_mass + log(0.5 * range * square<Pack>(1.0 - x)));
        const Pack counterterms = select(soft_range > 0.0, soft - collinear + soft_remainder, 0.0);
        const SoftIntegral integral = subtraction.soft_integral();
        dressed.add_soft_virtual(
            leg, log_mass,
            integral.constant + integral.slope * log_mass - 2.0 * counterterms / (1.0 - x));
    }

    const Calculation& calculation_;
    std::size_t species_;
    Point born_;
    BornTerms terms_;
    Energy energy_;
    SampledRadiation sampled_;
    RealPoint real_;
    RealEmission emission_;
};

}  // namespace mcnlo::detail
