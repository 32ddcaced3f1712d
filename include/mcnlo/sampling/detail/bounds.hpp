#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/sampling/detail/adaptive_sum.hpp"
#include "mcnlo/sampling/detail/cell_learner.hpp"
#include "mcnlo/sampling/state.hpp"

namespace mcnlo::detail::sampling {

/// The mean weight at a few fixed points.
[[nodiscard]] inline double fingerprint(const Term& term) {
    constexpr std::uint64_t points = 32;
    const SobolSequence sequence{term.dimensions, points};
    Pack sum = 0.0;
    term.scan({sequence, term.dimensions, {0, "fingerprint"}, 0}, points,
              [&](std::span<const Pack> /*u*/, std::span<const Pack> x, Pack jacobian) {
                  const Sample<Pack> sample = term.evaluate(x);
                  sum += (sample.magnitude + 0.5 * sample.value) * jacobian;
              });
    return lane_sum(sum) / points;
}

/// The weights that the integration kept, and more of the same series for a class that is so
/// smooth that it needed few, yet makes many of the events.
[[nodiscard]] inline std::vector<Tally> training_tallies(const AdaptiveSum& sum) {
    constexpr double training_points = 1 << 17;
    std::vector<Tally> tallies = sum.tallies();
    std::vector<std::uint64_t> replicates;
    for (Tally& tally : tallies) {
        const double share = tally.absolute().value / sum.result().absolute.value;
        tally.points = tally.kept();
        replicates.push_back(
            static_cast<std::uint64_t>(share * training_points / double(tally.points)));
    }
    extend(tallies, replicates, sum.terms(), sum.final_series(), sum.options().threads,
           [&](std::uint64_t done, std::uint64_t total) {
               report(sum.options(), {Stage::bounding, done, total, sum.result().integral});
           });
    return tallies;
}

/// Finds again the points at which a tally's weights were computed.
[[nodiscard]] inline TrainingPoints training_points(const AdaptiveSum& sum, std::size_t term,
                                                    const Tally& tally) {
    const std::size_t axes = sum.terms()[term].grid.axes();
    const std::uint64_t replicates = tally.weights.size() / tally.points;
    TrainingPoints points{axes, {}, tally.weights, replicates / 2 * tally.points};
    points.coordinates.reserve(tally.weights.size() * axes);
    const SobolSequence sequence = sequence_for(sum.terms(), tally.points);
    std::vector<Pack> u(axes);
    for (std::uint64_t replicate = 0; replicate < replicates; ++replicate) {
        ScrambledSobol sobol{sequence, axes, sum.final_series().scrambling(term, replicate), 0};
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

/// The least factor on the heights that leaves no more than `excess` of the integral above them.
[[nodiscard]] inline double headroom(std::vector<HeldOutPoint> points, double excess) {
    std::erase_if(points, [](const HeldOutPoint& point) { return point.ratio <= 1.0; });
    std::ranges::sort(points, std::greater{}, &HeldOutPoint::ratio);
    // With the factor f, the excess is the sum of contribution * (1 - f/ratio) over ratios above f.
    double above = 0.0;
    double slope = 0.0;
    double factor = 1.0;
    for (const auto& point : points) {
        if (above - point.ratio * slope > excess) {
            break;
        }
        above += point.contribution;
        slope += point.contribution / point.ratio;
        factor = std::max(1.0, (above - excess) / slope);
    }
    return factor;
}

/// Learns the cells and their bounds. J must not be zero.
[[nodiscard]] inline SamplerState learn_state(const AdaptiveSum& sum) {
    const Integration& result = sum.result();
    const std::vector<Tally> tallies = training_tallies(sum);
    SamplerState state{result.seed, result.evaluations, result.outcome};
    std::vector<HeldOutPoint> held_out;
    const auto learn = [&](std::size_t term) {
        const double floor = 0.01 * tallies[term].absolute().value + 1e-4 * result.absolute.value;
        return CellLearner{training_points(sum, term, tallies[term]), floor};
    };
    ordered_map(tallies.size(), sum.options().threads, learn, [&](CellLearner&& cells) {
        const Term& term = sum.terms()[state.classes.size()];
        const Tally& tally = sum.tallies()[state.classes.size()];
        state.classes.push_back({term.name, term.dimensions, tally.integral(), tally.absolute(),
                                 fingerprint(term), term.grid.parameters(), std::move(cells.splits),
                                 std::move(cells.heights)});
        held_out.insert(held_out.end(), cells.held_out.begin(), cells.held_out.end());
    });
    const double factor =
        headroom(std::move(held_out), sum.options().overweight_share * result.absolute.value);
    for (ClassState& one : state.classes) {
        for (double& bound : one.bounds) {
            bound *= factor;
        }
    }
    return state;
}

}  // namespace mcnlo::detail::sampling
