#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mcnlo/sampling/detail/adaptive_sum.hpp"
#include "mcnlo/sampling/detail/cell_learner.hpp"

namespace mcnlo::detail::sampling {

/// The grids from which events are drawn, and the weights from which their bounds are learnt. Those
/// are the ones that the integration kept, and more of the same series where they are few.
class Training {
public:
    explicit Training(const AdaptiveSum& sum)
        : sum_{sum}, terms_{sum.terms()}, tallies_{sum.tallies()} {
        for (Tally& tally : tallies_) {
            tally.points = tally.kept;
        }
        refine_grids();
        std::vector<SampleSize> sizes(terms_.size());
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            sizes[term] = {tallies_[term].points, wanted_points(term) / tallies_[term].points};
        }
        sample(tallies_, sizes, sum.final_series());
    }

    [[nodiscard]] const Term& term(std::size_t position) const { return terms_[position]; }

    /// Finds again the points at which a term's weights were computed.
    [[nodiscard]] TrainingPoints points(std::size_t term) const {
        const Tally& tally = tallies_[term];
        const std::size_t axes = terms_[term].grid.axes();
        const std::uint64_t replicates = tally.weights.size() / tally.points;
        TrainingPoints points{axes, {}, tally.weights, replicates / 4 * tally.points};
        points.coordinates.reserve(tally.weights.size() * axes);
        const SobolSequence sequence = sequence_for(terms_, tally.points);
        std::vector<Pack> u(axes);
        for (std::uint64_t replicate = 0; replicate < replicates; ++replicate) {
            ScrambledSobol sobol{sequence, axes, sum_.final_series().scrambling(term, replicate),
                                 0};
            for (std::uint64_t done = 0; done < tally.points; done += lanes) {
                sobol.next(u);
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    for (const Pack& coordinate : u) {
                        points.coordinates.push_back(static_cast<float>(coordinate[lane]));
                    }
                }
            }
        }
        return points;
    }

private:
    [[nodiscard]] std::uint64_t wanted_points(std::size_t term) const {
        const double most_points = terms_[term].grid.axes() > 1 ? 65536.0 : 16384.0;
        const double share =
            terms_[term].role == Role::integral
                ? 0.0
                : sum_.tallies()[term].absolute().value / sum_.result().absolute.value;
        return static_cast<std::uint64_t>(most_points *
                                          std::clamp(2.5 * std::sqrt(share), 0.03, 1.0));
    }

    /// The integration adapts a small term only as far as the total needs. In many dimensions the
    /// cells cannot make up for that, and such a term would take most of the trials.
    void refine_grids() {
        constexpr int rounds = 6;
        constexpr std::uint64_t replicates = 8;
        std::vector<SampleSize> sizes(terms_.size());
        std::vector<std::size_t> uneven;
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            const Tally& tally = sum_.tallies()[term];
            const double evenness =
                tally.effective_points() / static_cast<double>(tally.size().total());
            if (terms_[term].role != Role::integral && terms_[term].grid.axes() > 4 &&
                evenness < 0.75) {
                uneven.push_back(term);
                sizes[term] = {
                    std::max<std::uint64_t>(64, std::bit_floor(wanted_points(term) / 32)),
                    replicates};
                tallies_[term] = {.points = 256};
            }
        }
        for (int round = 0; round < rounds && !uneven.empty(); ++round) {
            std::vector<Tally> tallies(terms_.size());
            for (const std::size_t term : uneven) {
                tallies[term] = {.points = sizes[term].points};
            }
            sample(tallies, sizes, {sum_.options().seed, sentence({"refinement ", round}), true});
            for (const std::size_t term : uneven) {
                terms_[term].grid.adapt(tallies[term].bin_squares);
            }
        }
    }

    void sample(std::span<Tally> tallies, std::span<const SampleSize> sizes,
                const Series& series) const {
        extend(tallies, sizes, terms_, series, sum_.options().threads,
               [&](std::uint64_t done, std::uint64_t total) {
                   report(sum_.options(), {Stage::bounding, done, total, sum_.result().integral});
               });
    }

    const AdaptiveSum& sum_;
    std::vector<Term> terms_;
    std::vector<Tally> tallies_;
};

}  // namespace mcnlo::detail::sampling
