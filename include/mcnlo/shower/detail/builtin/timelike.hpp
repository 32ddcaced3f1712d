#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/shower/detail/builtin/cascade.hpp"
#include "mcnlo/shower/detail/builtin/coupling.hpp"
#include "mcnlo/shower/detail/builtin/scale_bands.hpp"

namespace mcnlo::detail::angular {

/// Forward evolution in Q = E sqrt(xi), which gives a cascade's flavours, energies and masses.
class Timelike {
public:
    struct Splitting {
        std::array<int, 2> ids;  ///< The second is the gluon, or the softer of two.
        double share;            ///< 1 - z, the second's share of the energy.
        double scale;
    };

    Timelike(const Cutoffs& cutoffs, Coupling coupling, double greatest_scale)
        : cutoffs_{cutoffs},
          coupling_{std::move(coupling)},
          bands_{min(threshold(gluon), threshold(1)), greatest_scale} {
        for (const int id : {gluon, 1, 2, 3, 4, 5}) {
            log_thresholds_[species(id)] = std::log(threshold(id));
            for (std::size_t band = 0; band < bands_.count(); ++band) {
                overestimates_[species(id)].push_back(overestimate(id, band));
            }
        }
    }

    /// Replaces `cascade.tree` by the shower of a parton that starts at `scale`.
    const Branch& grow(int id, double energy, double scale, Cascade& cascade) const {
        cascade.tree.clear();
        return cascade.tree[add_branch(id, energy, scale, cascade)];
    }

    /// The first branching below `scale`, if there is one.
    [[nodiscard]] std::optional<Splitting> next(int id, double energy, double scale,
                                                Cascade& cascade) const {
        if (scale <= threshold(id)) {
            return std::nullopt;
        }
        const std::vector<Overestimate>& table = overestimates_[species(id)];
        const auto rate = [&](std::size_t band) { return table[band].rate; };
        double log_scale = std::log(scale);
        while (const auto band =
                   bands_.descend(log_scale, log_thresholds_[species(id)], cascade.random, rate)) {
            const Overestimate& over = table[*band];
            const double pick = cascade.random.uniform() * over.rate;
            const auto found = pick < over.gluon_rate
                                   ? try_gluon(id, log_scale, over, pick, cascade.random)
                                   : try_pair(log_scale, over, pick, cascade.random);
            if (found && !cascade.too_hard(square(found->scale / energy),
                                           found->share * (1.0 - found->share) * found->scale)) {
                return found;
            }
        }
        return std::nullopt;
    }

private:
    /// Gluon emission as constant/(1 - z), and quark pairs as flat in z, within one band.
    struct Overestimate {
        double rate;  ///< Of both, per unit of ln Q.
        double gluon_rate;
        double gluon_bound;  ///< On alpha_s (1 - z) P(z).
        double log_least_share;
        double log_range;
        double pair_coupling;
        int open_flavours;
    };

    [[nodiscard]] double threshold(int id) const {
        return id == gluon ? 2.0 * min(cutoffs_(gluon), cutoffs_(1))
                           : cutoffs_(id) + cutoffs_(gluon);
    }

    [[nodiscard]] Overestimate overestimate(int id, std::size_t band) const {
        const double top = std::exp(bands_.edge(band + 1));
        const double bottom = max(std::exp(bands_.edge(band)), cutoffs_(id) + cutoffs_(gluon));
        const auto least_argument = [&](int end) {
            return cutoffs_(end) * (1.0 - cutoffs_(end) / bottom);
        };
        Overestimate over{};
        // g -> g g is folded onto z > 1/2, where (1 - z) P(z) is at most 9/8 of its soft limit.
        over.gluon_bound = coupling_(std::log(min(least_argument(id), least_argument(gluon)))) *
                           2.0 * casimir(id) * (id == gluon ? 1.125 : 1.0);
        const double least = cutoffs_(gluon) / top;
        const double greatest = id == gluon ? 0.5 : 1.0 - cutoffs_(id) / top;
        over.log_least_share = std::log(least);
        over.log_range = std::log(max(greatest / least, 1.0));
        over.gluon_rate = over.gluon_bound * over.log_range / pi;
        while (id == gluon && over.open_flavours < qcd::light_flavours &&
               2.0 * cutoffs_(over.open_flavours + 1) < top) {
            ++over.open_flavours;
        }
        over.pair_coupling = coupling_(bands_.edge(band));
        over.rate = over.gluon_rate + over.open_flavours * qcd::t_f * over.pair_coupling / pi;
        return over;
    }

    [[nodiscard]] std::optional<Splitting> try_gluon(int id, double log_scale,
                                                     const Overestimate& over, double pick,
                                                     ShowerRandom& random) const {
        const double scale = std::exp(log_scale);
        const double share =
            std::exp(over.log_least_share + over.log_range * pick / over.gluon_rate);
        const double z = 1.0 - share;
        if (share * scale < cutoffs_(gluon) || z * scale < cutoffs_(id) ||
            random.uniform() * over.gluon_bound > coupling_(std::log(z * share * scale)) * share *
                                                      qcd::splitting_kernels(z, share).of(id, id)) {
            return std::nullopt;
        }
        return Splitting{{id, gluon}, share, scale};
    }

    [[nodiscard]] std::optional<Splitting> try_pair(double log_scale, const Overestimate& over,
                                                    double pick, ShowerRandom& random) const {
        // The whole part is the flavour, and the rest is z.
        const double spot =
            (pick - over.gluon_rate) / (over.rate - over.gluon_rate) * over.open_flavours;
        const int flavour = std::min(1 + static_cast<int>(spot), over.open_flavours);
        const double share = flavour - spot;
        const double scale = std::exp(log_scale);
        if (min(share, 1.0 - share) * scale < cutoffs_(flavour) ||
            random.uniform() * qcd::t_f * over.pair_coupling >
                coupling_(log_scale) * qcd::splitting_kernels(1.0 - share, share).gluon_to_quark) {
            return std::nullopt;
        }
        return Splitting{{flavour, -flavour}, share, scale};
    }

    std::size_t add_branch(int id, double energy, double scale, Cascade& cascade) const {
        const std::size_t index = cascade.tree.size();
        cascade.tree.push_back({id, energy, square(parton_mass(id))});
        if (const auto splitting = next(id, energy, scale, cascade)) {
            const auto& [ids, share, at] = *splitting;
            const double z = 1.0 - share;
            const std::size_t first = add_branch(ids[0], z * energy, z * at, cascade);
            const std::size_t second = add_branch(ids[1], share * energy, share * at, cascade);
            const double mass_squared = cascade.tree[first].mass_squared +
                                        cascade.tree[second].mass_squared +
                                        2.0 * z * share * square(at);
            cascade.tree[index] = {id, energy, mass_squared, square(at / energy), {first, second}};
        }
        return index;
    }

    Cutoffs cutoffs_;
    Coupling coupling_;
    ScaleBands bands_;
    std::array<double, species_count> log_thresholds_{};
    std::array<std::vector<Overestimate>, species_count> overestimates_;
};

}  // namespace mcnlo::detail::angular
