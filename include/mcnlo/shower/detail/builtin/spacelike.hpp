#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/shower/detail/builtin/coupling.hpp"
#include "mcnlo/shower/detail/builtin/density_tables.hpp"
#include "mcnlo/shower/detail/builtin/scale_bands.hpp"

namespace mcnlo::detail::angular {

/// Backward evolution in Q = (E/z) sqrt(xi), one branching at a time. Flavours are a proton's.
class Spacelike {
public:
    struct Splitting {
        int parent;
        double z;
        double scale;
    };

    Spacelike(AnyDensity density, const Cutoffs& cutoffs, const Coupling& coupling, double stop,
              double greatest_scale)
        : density_{std::move(density)},
          cutoffs_{cutoffs},
          coupling_{coupling},
          stop_{stop},
          log_gluon_cutoff_{std::log(cutoffs(gluon))},
          soft_couplings_{coupling(log_gluon_cutoff_), coupling(log_gluon_cutoff_ + soft_step)},
          bands_{stop, greatest_scale},
          tables_{density_, bands_} {
        const double log_least = std::log(min(cutoffs(gluon), cutoffs(1)));
        for (std::size_t band = 0; band < bands_.count(); ++band) {
            const double log_at_step = bands_.edge(band) + std::log(1.0 - std::exp(-hard_step));
            hard_couplings_.push_back({coupling(log_least), coupling(max(log_at_step, log_least))});
        }
    }

    [[nodiscard]] const AnyDensity& density() const { return density_; }

    [[nodiscard]] static bool is_valence(int id) { return id == 1 || id == 2; }

    /// Whether a parton must be forced to split above the end of the evolution, as a b quark must.
    [[nodiscard]] bool ends_early(int id, double x) const { return least_scale(id, x) > stop_; }

    /// The least scale at which a parton can still be traced back to a valence quark.
    [[nodiscard]] double least_scale(int id, double x) const {
        if (is_valence(id)) {
            return 0.0;
        }
        const double valence = cutoffs_(1);
        if (id == gluon) {
            return valence / (1.0 - x);
        }
        const double own = cutoffs_(id);
        return 0.5 * (own + valence + sqrt(square(own - valence) + 4.0 * own * valence * x)) /
               (1.0 - x);
    }

    /// The first branching below `scale`, if there is one.
    [[nodiscard]] std::optional<Splitting> next(int id, double x, double scale,
                                                ShowerRandom& random) const {
        const double stop = max(stop_, least_scale(id, x));
        if (scale <= stop) {
            return std::nullopt;
        }
        const double log_x = std::log(x);
        const double log_greatest_share = std::log(1.0 - x);
        const auto bounds = tables_.bounds(id, log_x - log_greatest_share);

        // The overestimates: 2 C/(1 - z) for a soft gluon, and for the rest a constant above a
        // quark, or a constant over z above a gluon.
        const double pole = 2.0 * casimir(id);
        const double hard_range = id == gluon ? -log_x : 1.0 - x;
        Overestimate soft{};
        Overestimate hard{};
        const auto rate = [&](std::size_t band) {
            const auto [same, changed] = bounds[band].ratios;
            const double soft_range =
                max(bands_.edge(band + 1) + log_greatest_share - log_gluon_cutoff_, 0.0);
            soft = {pole * same, soft_range, soft_step, soft_couplings_};
            hard = {id == gluon ? pole * same + 2.0 * qcd::c_f * changed : qcd::t_f * changed,
                    hard_range, hard_step, hard_couplings_[band]};
            return (soft.integral + hard.integral) * std::numbers::inv_pi;
        };

        const double log_stop = stop == stop_ ? bands_.edge(0) : std::log(stop);
        double log_scale = std::log(scale);
        while (const auto band = bands_.descend(log_scale, log_stop, random, rate)) {
            const double pick = random.uniform() * (soft.integral + hard.integral);
            const double level = random.uniform();
            Trial trial{id, x, log_scale, bounds[*band].ratios};
            std::optional<int> parent;
            if (pick < soft.integral) {
                const auto [spot, alpha_s] = soft.at(pick);
                parent = try_soft(trial, log_gluon_cutoff_ + spot, level * alpha_s);
            } else {
                const auto [spot, alpha_s] = hard.at(pick - soft.integral);
                const double height = level * alpha_s * hard.factor;
                parent = id == gluon ? try_above_gluon(trial, std::exp(-spot), height)
                                     : try_above_quark(trial, 1.0 - spot, height);
            }
            if (parent) {
                return Splitting{*parent, trial.z, trial.scale};
            }
        }
        return std::nullopt;
    }

    /// Takes a sea quark back to a gluon, or a gluon back to a valence quark, at a scale near the
    /// end of the evolution. That is below `scale`, unless there is no room there.
    [[nodiscard]] Splitting force(int id, double x, double scale, ShowerRandom& random) const {
        const double least = least_scale(id, x);
        const double greatest = max(min(scale, greatest_forced_scale(id, x)), 1.001 * least);
        const double at = least * std::exp(random.uniform() * std::log(greatest / least));
        const double low = id == gluon ? x : x / (1.0 - cutoffs_(1) / at);
        const double high = 1.0 - cutoffs_(id == gluon ? 1 : id) / at;

        const auto size = [id](const DensityTables::Parents& of) {
            return id == gluon ? of.down + of.up : of.gluons;
        };
        const double bound =
            size(tables_.greatest_parents(x / high)) * coupling_(std::log((1.0 - high) * at));
        const double log_range = std::log(high / low);
        for (int trial = 1;; ++trial) {
            const double spot = random.uniform();
            const double z =
                id == gluon ? low * std::exp(spot * log_range) : low + spot * (high - low);
            const double share = 1.0 - z;
            const double kernel = id == gluon ? 0.5 * (1.0 + square(share)) : 1.0 - 2.0 * z * share;
            const DensityTables::Parents parents = tables_.parents(x / z);
            const double level = random.uniform() * bound;
            // Where the densities vanish, any z will do.
            if (level <= kernel * size(parents) * coupling_(std::log(share * at)) || trial == 50) {
                const bool down = random.uniform() * size(parents) < parents.down;
                return {id == gluon ? (down ? 1 : 2) : gluon, z, at};
            }
        }
    }

    [[nodiscard]] double greatest_forced_scale(int id, double x) const {
        return 1.1 * max(stop_, least_scale(id, x));
    }

private:
    // Where the overestimate of the coupling steps down: in ln((1 - z) Q/Q_g) for a soft gluon, and
    // otherwise in 1 - z or ln(1/z).
    static constexpr double soft_step = 1.0;
    static constexpr double hard_step = 0.25;

    /// `factor` times one coupling from 0 to `step`, and times a smaller one from there to `range`.
    struct Overestimate {
        Overestimate() = default;
        Overestimate(double height, double range, double step_at, const std::array<double, 2>& two)
            : factor{height},
              step{min(step_at, range)},
              couplings{two},
              integral{factor * (step * two[0] + (range - step) * two[1])} {}

        /// The place up to which the integral is `part`, and the coupling there.
        [[nodiscard]] std::pair<double, double> at(double part) const {
            const double first = factor * couplings[0];
            if (part < first * step) {
                return {part / first, couplings[0]};
            }
            return {step + (part - first * step) / (factor * couplings[1]), couplings[1]};
        }

        double factor;
        double step;
        std::array<double, 2> couplings;
        double integral;
    };

    struct Trial {
        int id;
        double x;
        double log_scale;
        DensityBounds::Parents bounds;
        double z = 0.0;
        double scale = 0.0;
    };

    /// xf(x/z)/xf(x) for each parent, or 0 if that is negative. A parton without any density does
    /// not branch until it is forced to.
    [[nodiscard]] auto ratios(const Trial& trial) const {
        const double own = density_.xf(trial.x, trial.scale)[trial.id];
        return [parents = density_.xf(trial.x / trial.z, trial.scale),
                inverse = own == 0.0 ? 0.0 : 1.0 / own](int parent) {
            const double ratio = parents[parent] * inverse;
            return ratio > 0.0 ? ratio : 0.0;
        };
    }

    // Each trial is kept if `level` is below the true rate. The bounds stand in for the densities
    // at first, so that most trials fail without a look-up.

    [[nodiscard]] std::optional<int> try_soft(Trial& trial, double log_transverse,
                                              double level) const {
        const double alpha_s = coupling_(log_transverse);
        if (level > alpha_s) {
            return std::nullopt;
        }
        const double share = std::exp(log_transverse - trial.log_scale);
        trial.z = 1.0 - share;
        // The part 2 C_A (1 - z)/z of g -> g g is in try_above_gluon.
        const double weight = alpha_s * (trial.id == gluon ? trial.z * (1.0 + square(share))
                                                           : 0.5 * (1.0 + square(trial.z)));
        if (trial.z <= trial.x || level > weight) {
            return std::nullopt;
        }
        trial.scale = std::exp(trial.log_scale);
        if (level * trial.bounds.same > weight * ratios(trial)(trial.id)) {
            return std::nullopt;
        }
        return trial.id;
    }

    [[nodiscard]] std::optional<int> try_above_quark(Trial& trial, double z, double level) const {
        const double share = 1.0 - z;
        trial.z = z;
        trial.scale = std::exp(trial.log_scale);
        if (share * trial.scale < cutoffs_(trial.id)) {
            return std::nullopt;
        }
        const double weight = coupling_(std::log(share * trial.scale)) *
                              qcd::splitting_kernels(z, share).gluon_to_quark;
        if (level > weight * trial.bounds.changed || level > weight * ratios(trial)(gluon)) {
            return std::nullopt;
        }
        return gluon;
    }

    [[nodiscard]] std::optional<int> try_above_gluon(Trial& trial, double z, double level) const {
        const double share = 1.0 - z;
        trial.z = z;
        trial.scale = std::exp(trial.log_scale);
        const double transverse = share * trial.scale;
        const double alpha_s = coupling_(std::log(transverse));
        const double from_gluon = alpha_s * 2.0 * qcd::c_a * share;
        const double from_quark = alpha_s * qcd::c_f * (1.0 + square(share));
        if (level > from_gluon * trial.bounds.same + from_quark * trial.bounds.changed) {
            return std::nullopt;
        }
        const auto ratio = ratios(trial);
        for (const int parent : {gluon, 2, 1, -1, -2, 3, -3, 4, -4, 5, -5}) {
            if (transverse > cutoffs_(parent)) {
                level -= (parent == gluon ? from_gluon : from_quark) * ratio(parent);
                if (level < 0.0) {
                    return parent;
                }
            }
        }
        return std::nullopt;
    }

    AnyDensity density_;
    Cutoffs cutoffs_;
    Coupling coupling_;
    double stop_;
    double log_gluon_cutoff_;
    std::array<double, 2> soft_couplings_;
    std::vector<std::array<double, 2>> hard_couplings_;  ///< For each band.
    ScaleBands bands_;
    DensityTables tables_;
};

}  // namespace mcnlo::detail::angular
