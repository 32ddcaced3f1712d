#pragma once

#include <array>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/detail/beam.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/shower/detail/pythia8_timelike.hpp"
#include "mcnlo/shower/first_emission.hpp"

namespace mcnlo::detail {

/// Pythia's backward evolution of both legs of a Born event, by the veto algorithm. Each call
/// proposes the next emission as if the earlier ones had been vetoed.
class Pythia8Spacelike {
public:
    Pythia8Spacelike(double alpha_s, const BornEvent& born, RandomStream& random)
        : alpha_s_{alpha_s},
          born_{born},
          random_{random},
          t_{square(born.start)},
          window_end_{t_},
          // Pythia treats the last steps of a b quark, to its threshold, with its mass.
          cutoff_{square(std::abs(born.partons[0]) == 5 || std::abs(born.partons[1]) == 5
                             ? 7.0
                             : least_scale)} {}

    /// In GeV: that of the last proposal, or where the evolution ended.
    [[nodiscard]] double scale() const { return std::sqrt(t_); }

    [[nodiscard]] std::optional<Proposal> next() {
        while (t_ > window_end_ || open_window()) {
            const double total = bounds_[0].integral() + bounds_[1].integral();
            log_t_ += std::log(random_.uniform()) / (born_.trial_factor * coupling_ * total);
            t_ = std::exp(log_t_) - pt0_squared;
            if (t_ <= window_end_) {
                t_ = window_end_;
                continue;
            }
            const Leg leg = random_.uniform() * total < bounds_[0].integral() ? 0 : 1;
            if (const auto proposal = try_emission(leg)) {
                return proposal;
            }
        }
        return std::nullopt;
    }

private:
    static constexpr double least_scale = 2.5;  ///< In GeV. Softer emissions are left to Pythia.
    static constexpr double headroom = 1.3;     ///< For what the PDFs do between two look-ups.
    static constexpr double pt0_squared = 4.0;  // Pythia's default SpaceShower:pT0Ref, squared.

    /// soft/(1 - z) + flat + hard/z, above a leg's kernels times its ratios of densities.
    struct Bound {
        double soft = 0.0;
        double flat = 0.0;
        double hard = 0.0;
        double least_z = 0.0;
        std::array<double, 3> ranges{};  ///< The integrals of the three shapes.
        std::array<double, 2> ratios{};  ///< Above those of the densities.
        double least_daughter = 0.0;     ///< Below the density of the leg itself.

        [[nodiscard]] double integral() const {
            return soft * ranges[0] + flat * ranges[1] + hard * ranges[2];
        }
        [[nodiscard]] double at(double z) const { return soft / (1.0 - z) + flat + hard / z; }
        [[nodiscard]] double sample(double choice, double u) const {
            choice *= integral();
            if (choice < soft * ranges[0]) {
                return 1.0 - (1.0 - least_z) * std::exp(-u * ranges[0]);
            }
            return choice < soft * ranges[0] + flat * ranges[1] ? least_z + u * ranges[1]
                                                                : least_z * std::exp(u * ranges[2]);
        }
    };

    [[nodiscard]] Partons<double> xf(Leg leg, double x, double t) const {
        Partons<double> values = born_.pdf_of(leg).xf(x, std::sqrt(t));
        to_beam(born_.collider, leg, values);
        return values;
    }

    [[nodiscard]] static double quark_sum(const Partons<double>& values) {
        double sum = 0.0;
        for (int id = 1; id <= qcd::light_flavours; ++id) {
            sum += max(values[id], 0.0) + max(values[-id], 0.0);
        }
        return sum;
    }

    /// For each leg, the greatest ratios of a parent's density to the daughter's: of the same kind,
    /// and of the other. They are infinite where the daughter's, which comes last, is not positive.
    using Ratios = std::array<std::array<double, 3>, 2>;

    [[nodiscard]] Ratios greatest_ratios(double t) const {
        // Densities fall with x, but for the valence peak.
        constexpr double valence_peak = 0.15;
        const Partons<double> in_proton = born_.pdf.xf(valence_peak, std::sqrt(t));
        Ratios ratios{};
        for (const Leg leg : both_legs) {
            Partons<double> peak = leg == 1 && born_.pdf_2 != nullptr
                                       ? born_.pdf_2->xf(valence_peak, std::sqrt(t))
                                       : in_proton;
            to_beam(born_.collider, leg, peak);
            const int daughter = born_.partons[leg];
            const double x = born_.fractions[leg];
            const Partons<double> here = xf(leg, x, t);
            const Partons<double>& top = x < valence_peak ? peak : here;
            const auto other = [&](const Partons<double>& values) {
                return daughter == gluon ? quark_sum(values) : max(values[gluon], 0.0);
            };
            const auto over_daughter = [&](double value) {
                return here[daughter] > 0.0 ? value / here[daughter] : HUGE_VAL;
            };
            ratios[leg] = {over_daughter(max(here[daughter], top[daughter])),
                           over_daughter(max(other(here), other(top))), here[daughter]};
        }
        return ratios;
    }

    /// Sets the bounds for the next factor of 4 in pT. False if the evolution ends here: at the
    /// cutoff, or where a leg's density all but vanishes, which is left to Pythia.
    bool open_window() {
        if (t_ <= cutoff_) {
            return false;
        }
        const double end = max(t_ / 16.0, cutoff_);
        const double softness = end / square(born_.mass);
        const double greatest_z = 1.0 - 2.0 / (1.0 + std::sqrt(1.0 + 4.0 / softness));
        const Ratios above = coupling_ > 0.0 ? ratios_at_end_ : greatest_ratios(t_);
        ratios_at_end_ = greatest_ratios(end);
        for (const Leg leg : both_legs) {
            const double same = headroom * max(above[leg][0], ratios_at_end_[leg][0]);
            const double other = headroom * max(above[leg][1], ratios_at_end_[leg][1]);
            if (!(same + other < 1e4)) {
                return false;
            }
            const double x = born_.fractions[leg];
            const double top = max(greatest_z, x);
            const double soft = 2.0 * casimir(born_.partons[leg]) * same;
            const bool is_gluon = born_.partons[leg] == gluon;
            bounds_[leg] = {soft,
                            is_gluon ? 0.0 : qcd::t_f * other,
                            is_gluon ? soft + 2.0 * qcd::c_f * other : 0.0,
                            x,
                            {std::log((1.0 - x) / (1.0 - top)), top - x, std::log(top / x)},
                            {same, other},
                            min(above[leg][2], ratios_at_end_[leg][2]) / headroom};
        }
        window_end_ = end;
        log_t_ = std::log(t_ + pt0_squared);
        coupling_ = pythia8_coupling(alpha_s_, std::log(end + pt0_squared));
        return true;
    }

    [[nodiscard]] std::optional<Proposal> try_emission(Leg leg) {
        const double choice = random_.uniform();
        const double z = bounds_[leg].sample(choice, random_.uniform());
        const double y = 1.0 - 2.0 * z * t_ / square(born_.mass * (1.0 - z));
        if (y <= -1.0) {
            return std::nullopt;
        }
        const int daughter = born_.partons[leg];
        const double x = born_.fractions[leg];
        const Splittings<double> kernels = qcd::splitting_kernels(z, 1.0 - z);
        const double drawn =
            random_.uniform() * bounds_[leg].at(z) * coupling_ / pythia8_coupling(alpha_s_, log_t_);
        // The bounds on the ratios alone reject many trials, without a look-up.
        const auto& [same, other] = bounds_[leg].ratios;
        if (drawn > same * kernels.of(daughter, daughter) +
                        other * kernels.of(daughter == gluon ? 1 : gluon, daughter)) {
            return std::nullopt;
        }
        const Partons<double> parents = xf(leg, x / z, t_);
        const double others = daughter == gluon ? kernels.quark_to_gluon * quark_sum(parents)
                                                : kernels.gluon_to_quark * max(parents[gluon], 0.0);
        if (drawn * bounds_[leg].least_daughter >
            kernels.of(daughter, daughter) * max(parents[daughter], 0.0) + others) {
            return std::nullopt;
        }
        double left = drawn * xf(leg, x, t_)[daughter];
        for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
            const int parent = id == 0 ? gluon : id;
            if (parents[parent] > 0.0 &&
                (parent == gluon || parent == daughter || daughter == gluon)) {
                left -= kernels.of(parent, daughter) * parents[parent];
                if (left < 0.0) {
                    return Proposal{leg, parent, Radiation<double>{z, y}.seen_from(leg)};
                }
            }
        }
        return std::nullopt;
    }

    double alpha_s_;  ///< At mZ.
    BornEvent born_;
    RandomStream& random_;
    double t_;            ///< The evolution variable pT^2.
    double log_t_ = 0.0;  ///< ln(t + pT0^2).
    double window_end_;   ///< The bounds hold down to this t.
    double cutoff_;
    double coupling_ = 0.0;
    std::array<Bound, 2> bounds_{};
    Ratios ratios_at_end_{};
};

}  // namespace mcnlo::detail
