#pragma once

#include <cstddef>
#include <span>

#include "mcnlo/subtraction/detail/fixed_order_point.hpp"
#include "mcnlo/subtraction/detail/parton_radiation.hpp"

namespace mcnlo::detail {

/// Like FixedOrderPoint, for the region of an outgoing light parton. Its counter-event holds the
/// counterterms and their integral, and nothing of the Born or one-loop terms.
class OutgoingFixedOrderPoint {
public:
    /// Reads three coordinates more than a Born point.
    OutgoingFixedOrderPoint(const Calculation& calculation, const FixedOrderTerm& term,
                            std::span<const Pack> u)
        : calculation_{calculation},
          term_{term},
          born_{sample_born_point(calculation, term.map, u)},
          azimuth_{angle_of_turns(u[born_dimensions(calculation) + 2])},
          sampled_{sample_parton_radiation(calculation, born_, term.region,
                                           u.subspan(born_dimensions(calculation)))},
          real_{radiate_outgoing(calculation, fixed_order_projection(), born_, term.region,
                                 sampled_.branching, azimuth_)},
          emission_{calculation, term, real_, born_.measure * sampled_.dx_dy},
          counterterms_{calculation.topology.born().size()} {
        subtract();
    }

    /// As FixedOrderPoint::real_off.
    [[nodiscard]] static RealPoint real_off(const Calculation& calculation, const Point& born,
                                            Emitter emitter, std::span<const Pack> u) {
        return radiate_outgoing(calculation, fixed_order_projection(), born, emitter,
                                sample_parton_radiation(calculation, born, emitter, u).branching,
                                angle_of_turns(u[2]));
    }

    [[nodiscard]] const Point& born() const { return born_; }
    [[nodiscard]] const RealPoint& real() const { return real_; }
    /// The emission's squared pT to its emitter, over the emitter's squared energy.
    [[nodiscard]] Pack scaled_pt_squared() const {
        return 2.0 * square<Pack>(sampled_.u * (1.0 - sampled_.u)) * (1.0 - sampled_.y);
    }

    [[nodiscard]] Pack real_weight(const Weighting& weighting) const {
        return emission_.weight(weighting);
    }

    [[nodiscard]] Pack born_weight(const Weighting& weighting) const {
        const Luminosity luminosity =
            calculation_.luminosity(weighting, born_.fractions, born_.scale);
        Pack sum = 0.0;
        std::size_t index = 0;
        for (const ColouredChannel& channel : calculation_.topology.born()) {
            if (channel.species == term_.species) {
                sum += luminosity.of(channel) * counterterms_[index];
            }
            ++index;
        }
        return times_measure(select(passes_jet_cut(calculation_, born_), born_.measure, 0.0), sum);
    }

private:
    void subtract() {
        const Emitter emitter = term_.region;
        const ByParton collinear = sampled_.counterterm();
        const ByParton integral = integrated_counterterm(born_, emitter);
        const Amplitudes amplitudes = calculation_.process.born(born_.all());
        const Pack near_limit =
            sampled_.du_dy * max(1.0 / (1.0 - sampled_.y) - 1.0 / widest_spin_angle(born_), 0.0);
        const Pack spin_factor =
            near_limit * (spin_kernel(gluon, 1.0 - sampled_.u) +
                          2.0 * qcd::light_flavours * spin_kernel(1, 1.0 - sampled_.u));
        const bool has_spin = calculation_.process->has_spin_correlations();
        const Amplitudes spin =
            has_spin
                ? calculation_.process.spin_correlated(
                      born_.all(), emitter, across(direction_of(born_.momenta[emitter]), azimuth_))
                : Amplitudes{};

        ChannelWeights born_terms{calculation_.topology.born().size()};
        std::size_t index = 0;
        for (const ColouredChannel& channel : calculation_.topology.born()) {
            const int id = channel.ids[emitter];
            born_terms[index] = amplitudes.of(channel);
            counterterms_[index] = (integral.of(id) - collinear.of(id)) * born_terms[index];
            if (has_spin && id == gluon) {
                counterterms_[index] -= spin_factor * spin.of(channel);
            }
            ++index;
        }
        DipoleValues values{};
        const Pack volume = soft_volume(sampled_, [&](const Pack& xi) {
            return calculation_.options.subtraction.soft_range(1.0 - xi);
        });
        subtract_soft_emission(calculation_, born_, emitter,
                               sampled_.soft_direction(born_.momenta[emitter], azimuth_), volume,
                               values);
        add_colour_correlated(calculation_, born_, born_terms, values, counterterms_);
    }

    const Calculation& calculation_;
    FixedOrderTerm term_;
    Point born_;
    Angle<Pack> azimuth_;
    PartonRadiation sampled_;
    RealPoint real_;
    RealEmission emission_;
    ChannelWeights counterterms_;  ///< For each Born channel.
};

}  // namespace mcnlo::detail
