#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <optional>
#include <span>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/detail/beam.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/shower/detail/beam_bounds.hpp"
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
          // No emission is harder than the collision.
          scale_{min(born.start, born.collider.energy())},
          band_end_{scale_},
          log_end_{std::log(square(scale_) + pt0_squared)},
          // Pythia treats the last steps of a b quark, to its threshold, with its mass.
          cutoff_{std::abs(born.partons[0]) == 5 || std::abs(born.partons[1]) == 5
                      ? BeamBounds::bottom_scale
                      : BeamBounds::least_scale} {
        const double least_x = min(born.fractions[0], born.fractions[1]);
        if (born.bounds == nullptr || !born.bounds->covers(least_x, scale_)) {
            own_bounds_ = std::make_shared<const BeamBounds>(born.pdf_of(0), born.pdf_of(1),
                                                             born.collider, least_x, scale_);
            born_.bounds = own_bounds_.get();
        }
        const std::span<const double> edges = born_.bounds->scales();
        band_ = static_cast<std::size_t>(
            std::ranges::count_if(edges, [&](double edge) { return edge < scale_; }));
        for (const Leg leg : both_legs) {
            const double x = born.fractions[leg];
            Bound& bound = bounds_[leg];
            bound.least_z = x;
            bound.log_rest = std::log(1.0 - x);
            bound.ranges = {0.0, 1.0 - x, -std::log(x)};
            cells_[leg] =
                born_.bounds->at(leg, born.partons[leg], -bound.ranges[2] - bound.log_rest);
        }
    }

    /// In GeV: that of the last proposal, or where the evolution ended.
    [[nodiscard]] double scale() const { return scale_; }

    [[nodiscard]] std::optional<Proposal> next() {
        while (reach_next_trial()) {
            const double first = bounds_[0].integral();
            const Leg leg = random_.uniform() * (first + bounds_[1].integral()) < first ? 0 : 1;
            if (const auto proposal = try_emission(leg)) {
                return proposal;
            }
        }
        return std::nullopt;
    }

private:
    static constexpr double pt0_squared = 4.0;  // Pythia's default SpaceShower:pT0Ref, squared.

    /// soft/(1 - z) + flat + hard/z, above a leg's kernels times its ratios of densities.
    struct Bound {
        double soft = 0.0;
        double flat = 0.0;
        double hard = 0.0;
        double least_z = 0.0;
        double log_rest = 0.0;           ///< ln(1 - least_z).
        std::array<double, 3> ranges{};  ///< The integrals of the three shapes.
        DensityBounds::Cell cell{};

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

    [[nodiscard]] Partons<double> xf(Leg leg, double x, double scale) const {
        Partons<double> values = born_.pdf_of(leg).xf(x, scale);
        to_beam(born_.collider, leg, values);
        return values;
    }

    /// Lowers the scale. False if the evolution ends first.
    bool reach_next_trial() {
        double exponent = -std::log(random_.uniform());
        while (exponent >= rate_ * (log_t_ - log_end_)) {
            exponent -= rate_ * (log_t_ - log_end_);
            scale_ = band_end_;
            log_t_ = log_end_;
            if (!open_band()) {
                return false;
            }
        }
        log_t_ -= exponent / rate_;
        scale_ = std::sqrt(std::exp(log_t_) - pt0_squared);
        return true;
    }

    /// Takes a leg's cell for the next band. False if its density all but vanishes there.
    bool set_cell(Leg leg) {
        DensityBounds::Cell& cell = bounds_[leg].cell;
        const auto is_regular = [&] {
            return cell.least > 0.0F &&
                   cell.ratios.same + cell.ratios.changed < BeamBounds::greatest_ratio;
        };
        cell = cells_[leg][band_ - 1];
        if (is_regular()) [[likely]] {
            return true;
        }
        // A cell with a zero of the density may hold much of a heavy final state's cross section.
        const auto own = [&](double scale) {
            return xf(leg, born_.fractions[leg], scale)[born_.partons[leg]];
        };
        cell = cell.narrowed_to(min(own(scale_), own(born_.bounds->scales()[band_ - 1])));
        return is_regular();
    }

    /// Sets the bounds for the next band of the scale. False if the evolution ends here: at the
    /// cutoff, or where a leg's density all but vanishes, which is left to Pythia.
    bool open_band() {
        if (scale_ <= cutoff_ || !set_cell(0) || !set_cell(1)) {
            return false;
        }
        band_end_ = born_.bounds->scales()[--band_];
        log_end_ = std::log(square(band_end_) + pt0_squared);
        // An emission has ln(1 - z) above ln(r) - arsinh(r/2), with r = pT/M. This is a little
        // less.
        const double log_gap = 0.5 * (log_end_ - pt0_squared / square(band_end_)) - log_mass_ -
                               0.5 * band_end_ / born_.mass;
        for (const Leg leg : both_legs) {
            const auto [same, changed] = bounds_[leg].cell.ratios;
            const bool is_gluon = born_.partons[leg] == gluon;
            Bound& bound = bounds_[leg];
            bound.soft = 2.0 * casimir(born_.partons[leg]) * same;
            bound.flat = is_gluon ? 0.0 : qcd::t_f * changed;
            bound.hard = is_gluon ? bound.soft + 2.0 * qcd::c_f * changed : 0.0;
            bound.ranges[0] = max(bound.log_rest - log_gap, 0.0);
        }
        coupling_ = pythia8_coupling(alpha_s_, log_end_);
        rate_ = born_.trial_factor * coupling_ * (bounds_[0].integral() + bounds_[1].integral());
        return true;
    }

    [[nodiscard]] std::optional<Proposal> try_emission(Leg leg) {
        const double choice = random_.uniform();
        const double z = bounds_[leg].sample(choice, random_.uniform());
        const double y = 1.0 - 2.0 * z * square(scale_ / (born_.mass * (1.0 - z)));
        const double x = born_.fractions[leg];
        if (y <= -1.0 || z <= x) {
            return std::nullopt;
        }
        const int daughter = born_.partons[leg];
        const Splittings<double> kernels = qcd::splitting_kernels(z, 1.0 - z);
        const double drawn =
            random_.uniform() * bounds_[leg].at(z) * coupling_ / pythia8_coupling(alpha_s_, log_t_);
        // The tables alone reject most of the trials that fail, without a look-up.
        const auto with_kernels = [&](const DensityBounds::Parents& parents) {
            return parents.same * kernels.of(daughter, daughter) +
                   parents.changed * kernels.of(daughter == gluon ? 1 : gluon, daughter);
        };
        const DensityBounds::Cell& own = bounds_[leg].cell;
        if (drawn > with_kernels(own.ratios) ||
            drawn * own.least >
                with_kernels(
                    born_.bounds->at(leg, daughter, std::log(x / (z - x)))[band_].greatest)) {
            return std::nullopt;
        }
        const Partons<double> parents = xf(leg, x / z, scale_);
        double left = drawn * xf(leg, x, scale_)[daughter];
        const auto is_drawn = [&](int parent) {
            left -= kernels.of(parent, daughter) * max(parents[parent], 0.0);
            return left < 0.0;
        };
        const auto proposal = [&](int parent) {
            return Proposal{leg, parent, Radiation<double>{z, y}.seen_from(leg)};
        };
        if (is_drawn(daughter)) {
            return proposal(daughter);
        }
        if (daughter != gluon) {
            return is_drawn(gluon) ? std::optional{proposal(gluon)} : std::nullopt;
        }
        for (int quark = -qcd::light_flavours; quark <= qcd::light_flavours; ++quark) {
            if (quark != 0 && is_drawn(quark)) {
                return proposal(quark);
            }
        }
        return std::nullopt;
    }

    double alpha_s_;  ///< At mZ.
    BornEvent born_;
    std::shared_ptr<const BeamBounds> own_bounds_;
    RandomStream& random_;
    double scale_;             ///< The evolution variable pT.
    double band_end_;          ///< The bounds hold down to this scale.
    double log_end_;           ///< ln(pT^2 + pT0^2) there.
    double log_t_ = log_end_;  ///< The same at `scale_`.
    double log_mass_ = std::log(born_.mass);
    double cutoff_;
    std::size_t band_;
    double coupling_ = 0.0;
    double rate_ = 0.0;  ///< Of the trials, per unit of `log_t_`.
    std::array<std::span<const DensityBounds::Cell>, 2> cells_;
    std::array<Bound, 2> bounds_{};
};

}  // namespace mcnlo::detail
