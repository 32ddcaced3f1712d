#pragma once

#include <array>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/pdf/detail/beam.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/shower/first_emission.hpp"
#include "mcnlo/subtraction/projection.hpp"

namespace mcnlo::detail {

/// The emission that Herwig 7 makes off `leg` with its variables z and kappa = q^2/M^2.
template <Number T>
[[nodiscard]] Radiation<T> herwig7_radiation(const T& z, const T& kappa, Leg leg) {
    const T x = z / (1.0 + kappa * (1.0 - z));
    return Radiation<T>{x, (1.0 - kappa * x) / (1.0 + kappa * x)}.seen_from(leg);
}

/// alpha_s/(2 pi) at two loops with five flavours, from the value at mZ that Herwig gives the
/// emissions of incoming partons.
[[nodiscard]] inline double herwig7_coupling(double mu) {
    constexpr double inverse_at_mz = 2.0 * pi / 0.1185;
    const double one_loop = inverse_at_mz + 23.0 / 3.0 * std::log(mu / 91.1876);
    return 1.0 / (one_loop + 58.0 / 23.0 * std::log(one_loop / inverse_at_mz));
}

/// The emissions of Herwig's beams off a Born event, by the veto algorithm.
///
/// Herwig orders them in q, but they come here in the order of pT = (1 - z) q. The first is then
/// the hardest, and Herwig adds the others under a veto at its pT (Nason, hep-ph/0409146).
class Herwig7Evolution {
public:
    Herwig7Evolution(const BornEvent& born, RandomStream& random)
        : born_{born}, random_{random}, pt_{born.start} {
        // Softer emissions are left to Herwig. So are those near a b quark's threshold, and at
        // scales where a leg's density all but vanishes.
        const bool has_b = std::abs(born.partons[0]) == 5 || std::abs(born.partons[1]) == 5;
        cutoff_ = has_b ? 7.0 : 2.5;
        while (cutoff_ < pt_ && !(set_trials(0) && set_trials(1))) {
            cutoff_ *= 2.0;
        }
    }

    /// In GeV: the pT of the last proposal, or where the evolution ended.
    [[nodiscard]] double scale() const { return pt_; }

    [[nodiscard]] std::optional<Proposal> next() {
        const double total = trials_[0].integral() + trials_[1].integral();
        while (pt_ > cutoff_) {
            const double coupling = herwig7_coupling(cutoff_);
            const double rate = 2.0 * born_.trial_factor * coupling * total;  // In ln(pT).
            pt_ = max(pt_ * std::pow(random_.uniform(), 1.0 / rate), cutoff_);
            if (pt_ == cutoff_ || random_.uniform() * coupling > herwig7_coupling(pt_)) {
                continue;
            }
            if (const auto proposal =
                    try_emission(random_.uniform() * total < trials_[0].integral() ? 0 : 1)) {
                return proposal;
            }
        }
        return std::nullopt;
    }

private:
    /// A leg's trials are even in the logit of z, ln(z/(1 - z)).
    struct Trials {
        double least_logit = 0.0;
        double range = 0.0;
        double height = 0.0;  ///< Above z (1 - z) times the kernels times the ratios of densities.

        [[nodiscard]] double integral() const { return range * height; }
    };

    /// By parent from -5 to 5, the gluon being 0.
    using ByParent = std::array<double, 2 * qcd::light_flavours + 1>;

    [[nodiscard]] static int parent_at(std::size_t index) {
        const int id = static_cast<int>(index) - qcd::light_flavours;
        return id == 0 ? gluon : id;
    }

    [[nodiscard]] Partons<double> xf(Leg leg, double x, double q) const {
        Partons<double> values = born_.pdf_of(leg).xf(x, q);
        to_beam(born_.collider, leg, values);
        return values;
    }

    /// z (1 - z) times the kernel times the parent's x f, as running sums over the parents.
    [[nodiscard]] ByParent running_rates(Leg leg, double z, double q) const {
        const int daughter = born_.partons[leg];
        const Splittings<double> kernels = z * (1.0 - z) * qcd::splitting_kernels(z, 1.0 - z);
        const Partons<double> parents = xf(leg, born_.fractions[leg] / z, q);
        ByParent sums{};
        double sum = 0.0;
        for (std::size_t index = 0; index < sums.size(); ++index) {
            const int parent = parent_at(index);
            if (parent == gluon || parent == daughter || daughter == gluon) {
                sum += kernels.of(parent, daughter) * max(parents[parent], 0.0);
            }
            sums[index] = sum;
        }
        return sums;
    }

    [[nodiscard]] static double z_of(double logit) { return 1.0 / (1.0 + std::exp(-logit)); }

    /// Finds the height on a grid in z and q. False if the leg's density is too small for that.
    bool set_trials(Leg leg) {
        constexpr int steps = 12;
        constexpr double headroom = 1.5;
        const double x = born_.fractions[leg];
        const double least = std::log(x / (1.0 - x));
        const double range = max(std::log(max(born_.mass / cutoff_ - 1.0, 1e-9)) - least, 0.0);
        // Where z is near 1, the ratio of densities is 1.
        double height = 2.0 * casimir(born_.partons[leg]);
        for (const double q : {cutoff_, std::sqrt(cutoff_ * born_.mass), born_.mass}) {
            const double daughter = xf(leg, x, q)[born_.partons[leg]];
            for (int step = 1; step <= steps && range > 0.0; ++step) {
                const double rate =
                    running_rates(leg, z_of(least + range * step / steps), q).back();
                if (!(rate < 1e3 * daughter)) {
                    return false;
                }
                height = max(height, rate / daughter);
            }
        }
        trials_[leg] = {least, range, headroom * height};
        return true;
    }

    [[nodiscard]] std::optional<Proposal> try_emission(Leg leg) {
        const Trials& trials = trials_[leg];
        const double z = z_of(trials.least_logit + trials.range * random_.uniform());
        const double q = pt_ / (1.0 - z);
        if (q >= born_.mass) {
            return std::nullopt;
        }
        const Radiation<double> radiation = herwig7_radiation(z, square(q / born_.mass), leg);
        const auto real = RapidityProjection::real_fractions(born_.fractions, radiation, leg);
        const double daughter = xf(leg, born_.fractions[leg], q)[born_.partons[leg]];
        if (real[0] >= 1.0 || real[1] >= 1.0 || daughter <= 0.0) {
            return std::nullopt;
        }
        const double drawn = random_.uniform() * trials.height * daughter;
        const ByParent sums = running_rates(leg, z, q);
        for (std::size_t index = 0; index < sums.size(); ++index) {
            if (drawn < sums[index]) {
                return Proposal{leg, parent_at(index), radiation};
            }
        }
        return std::nullopt;
    }

    BornEvent born_;
    RandomStream& random_;
    double pt_;
    double cutoff_;
    std::array<Trials, 2> trials_{};
};

}  // namespace mcnlo::detail
