#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/detail/dipoles.hpp"
#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// A leg's share of the soft-virtual term (hep-ph/0204244, equation A.11), and `soft` times its
/// Casimir. `log_mass` is ln(M^2/mu_F^2).
[[nodiscard]] inline Splittings<Pack> soft_virtual_kernels(const Pack& log_mass, const Pack& soft) {
    const auto term = [&](int parton) {
        return collinear_anomalous_dimension(parton) * log_mass +
               casimir(parton) * (soft - pi * pi / 6.0);
    };
    return {term(1), 0.0, 0.0, term(gluon)};
}

/// What the legs give to terms with Born kinematics: x f, and its correction over alpha_s/(2 pi).
struct DressedLegs {
    std::array<Partons<Pack>, 2> xf;
    std::array<Partons<Pack>, 2> correction;

    /// Starts again, without corrections.
    void set_bare(const Calculation& calculation, const Weighting& weighting, const Point& born) {
        calculation.set_xf(weighting, born.fractions, born.scale, xf);
        for (Partons<Pack>& partons : correction) {
#pragma GCC unroll 11
            for (Pack& value : partons.values) {
                value = 0.0;
            }
        }
    }

    /// Adds, for each daughter, the kernels times the densities of its parents.
    void add(Leg leg, const Splittings<Pack>& kernels, const Partons<Pack>& parents) {
        Partons<Pack>& sum = correction[leg];
        const Pack from_gluon = kernels.gluon_to_quark * parents[gluon];
        Pack quarks = 0.0;
#pragma GCC unroll 5
        for (int id = 1; id <= qcd::light_flavours; ++id) {
            sum[id] += kernels.quark_to_quark * parents[id] + from_gluon;
            sum[-id] += kernels.quark_to_quark * parents[-id] + from_gluon;
            quarks += parents[id] + parents[-id];
        }
        sum[gluon] += kernels.gluon_to_gluon * parents[gluon] + kernels.quark_to_gluon * quarks;
    }

    void add_soft_virtual(Leg leg, const Pack& log_mass, const Pack& soft) {
        add(leg, soft_virtual_kernels(log_mass, soft), xf[leg]);
    }
};

/// The collinear remainder's kernels, for a counterterm that acts up to 1 -+ y = `range`
/// (hep-ph/0204244, equation A.13).
[[nodiscard]] inline Splittings<Pack> collinear_remainder(const Pack& x, const Pack& range,
                                                          const Pack& log_mass) {
    const Pack logarithm = log_mass + log(0.5 * range * square<Pack>(1.0 - x) / x);
    return logarithm * qcd::splitting_kernels<Pack>(x, 1.0 - x) + epsilon_kernels(x);
}

[[nodiscard]] inline Pack log_mass_over_muf(const Point& born, const Weighting& weighting) {
    return 2.0 * log(born.mass / (weighting.muf * born.scale));
}

/// The Born and one-loop matrix elements of a point, to be combined with any densities and scales.
class BornTerms {
public:
    BornTerms(const Calculation& calculation, const Point& point, const Amplitudes& born)
        : calculation_{calculation},
          point_{point},
          born_{calculation.topology.born().size()},
          correction_{calculation.topology.born().size()} {
        const auto one_loop =
            calculation.at_nlo() ? calculation.process.one_loop(point.all()) : born;
        std::size_t index = 0;
        for (const Channel& channel : calculation.topology.born()) {
            born_[index] = born.of(channel);
            correction_[index++] = one_loop.of(channel);
        }
    }

    /// Adds alpha_s/(2 pi) times `factor` times a channel's Born term.
    void add(std::size_t channel, const Pack& factor) {
        correction_[channel] += factor * born_[channel];
    }

    /// Adds alpha_s/(2 pi) times each dipole's value times its colour-correlated Born term.
    void add_dipoles(const DipoleValues& values) {
        add_colour_correlated(calculation_, point_, born_, values, correction_);
    }

    /// For S events, once all is added.
    void keep_one_order() {
        for (std::size_t index = 0; const ColouredChannel& channel : calculation_.topology.born()) {
            born_[index] *= channel.orders;
            correction_[index++] *= channel.orders;
        }
    }

    /// A channel's coefficients of the bare PDFs: at lowest order, and over alpha_s/(2 pi).
    [[nodiscard]] const Pack& tree(std::size_t channel) const { return born_[channel]; }
    [[nodiscard]] Pack correction(std::size_t channel, const Weighting& weighting) const {
        return correction_[channel] + running(weighting) * born_[channel];
    }

    /// For each Born channel, to be multiplied by the point's measure.
    void weigh(const DressedLegs& legs, const Weighting& weighting, ChannelWeights& result) const {
        const Pack alpha = Calculation::alpha_s(weighting, point_.scale);
        const Pack coupling = calculation_.born_coupling(alpha);
        const Pack expansion = calculation_.at_nlo() ? alpha * (0.5 / pi) : 0.0;
        const Pack tree = 1.0 + expansion * running(weighting);
        std::size_t index = 0;
        for (const Channel& channel : calculation_.topology.born()) {
            const Pack first = legs.xf[0][channel.first];
            const Pack second = legs.xf[1][channel.second];
            const Pack corrections = legs.correction[0][channel.first] * second +
                                     first * legs.correction[1][channel.second];
            const Pack born = born_[index];
            result[index] =
                coupling * (first * second * (tree * born + expansion * correction_[index]) +
                            expansion * corrections * born);
            ++index;
        }
    }

private:
    /// Takes the one-loop term from mu_R = M to the weighting's.
    [[nodiscard]] Pack running(const Weighting& weighting) const {
        const int power = calculation_.info().alpha_s_power;
        if (power == 0) {
            return 0.0;
        }
        return 2.0 * power * collinear_anomalous_dimension(gluon) *
               log(weighting.mur * point_.scale / point_.mass);
    }

    const Calculation& calculation_;
    const Point& point_;
    ChannelWeights born_;
    /// Over alpha_s/(2 pi): the one-loop term, and all else that has the Born term's densities.
    ChannelWeights correction_;
};

}  // namespace mcnlo::detail
