#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/ordered_pool.hpp"
#include "mcnlo/sampling/detail/plan.hpp"
#include "mcnlo/sampling/detail/term.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace mcnlo::detail::sampling {

/// The results of one term's replicates.
struct Tally {
    std::uint64_t points = 0;         ///< In each replicate.
    unsigned tempering = 0;           ///< Square roots taken of each term of `bin_squares`.
    std::vector<double> integrals{};  ///< Each replicate's estimate of I.
    std::vector<double> absolutes{};  ///< And of J.
    double value_squares = 0.0;       ///< Over all points.
    double magnitude_squares = 0.0;
    std::vector<double> bin_squares{};  ///< For Grid::adapt, if the series is `adapting`.
    std::vector<double> weights{};  ///< Else the first `kept()` magnitudes of the first replicates.

    static constexpr std::uint64_t max_weights = 1U << 18U;

    [[nodiscard]] SampleSize size() const { return {points, integrals.size()}; }
    [[nodiscard]] std::uint64_t kept() const { return std::min(points, max_weights / 16); }
    [[nodiscard]] Estimate integral() const { return mean_of(integrals); }
    [[nodiscard]] Estimate absolute() const { return mean_of(absolutes); }

    /// How many points of equal weight the sample is worth.
    [[nodiscard]] double effective_points() const {
        const double sum = absolute().value * static_cast<double>(size().total());
        return magnitude_squares > 0.0 ? square(sum) / magnitude_squares : 0.0;
    }

    /// The p for which the variance has fallen as points^-p, from that of a single point.
    [[nodiscard]] double convergence_rate() const {
        const auto [mean, error] = integral();
        const double one = value_squares / static_cast<double>(size().total()) - square(mean);
        const double all = square(error) * static_cast<double>(integrals.size());
        return one > all && all > 0.0
                   ? std::clamp(std::log(one / all) / std::log(static_cast<double>(points)), 1.0,
                                3.0)
                   : 1.0;
    }

private:
    static Estimate mean_of(std::span<const double> values) {
        if (values.size() < 2) {
            return {};
        }
        const auto count = static_cast<double>(values.size());
        const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
        double squares = 0.0;
        for (const double value : values) {
            squares += square(value - mean);
        }
        return {mean, std::sqrt(squares / (count * (count - 1.0)))};
    }
};

/// A family of replicates that is independent of every other.
struct Series {
    std::uint64_t seed = 0;
    std::string purpose;
    bool adapting = false;

    [[nodiscard]] RandomStream scrambling(std::size_t term, std::uint64_t replicate) const {
        return {seed, purpose, replicate, term};
    }
};

[[nodiscard]] inline SobolSequence sequence_for(std::span<const Term> terms, std::uint64_t points) {
    std::size_t dimensions = 0;
    for (const Term& term : terms) {
        dimensions = std::max(dimensions, term.dimensions);
    }
    return {dimensions, points};
}

/// Part of a replicate: one task for a thread.
struct Chunk {
    static constexpr std::uint64_t max_points = 2048;

    std::size_t term = 0;
    std::uint64_t replicate = 0;
    std::uint64_t first = 0;
    std::uint64_t points = 0;
    bool keep = false;
    Sample<double> sum{};
    Sample<double> squares{};
    std::vector<double> notes{};  ///< Its part of Tally::bin_squares or Tally::weights.

    void run(const Term& own, const SobolSequence& sequence, const Series& series,
             unsigned tempering) {
        Sample<Pack> sums{};
        Sample<Pack> square_sums{};
        notes.resize(series.adapting ? own.grid.axes() * Grid::sums_per_axis : keep ? points : 0);
        std::size_t done = 0;
        own.scan({sequence, own.dimensions, series.scrambling(term, replicate), first}, points,
                 [&](std::span<const Pack> u, std::span<const Pack> x, Pack jacobian) {
                     const Sample<Pack> sample = own.evaluate(x);
                     const Pack weight = sample.magnitude * jacobian;
                     sums.value += sample.value * jacobian;
                     sums.magnitude += weight;
                     square_sums.value += square(sample.value * jacobian);
                     square_sums.magnitude += square(weight);
                     if (series.adapting) {
                         Pack power = square(weight);
                         for (unsigned root = 0; root < tempering; ++root) {
                             power = sqrt(power);
                         }
                         own.grid.record(u, power, notes);
                     } else if (keep) {
                         weight.store(&notes[done]);
                     }
                     done += lanes;
                 });
        sum = {lane_sum(sums.value), lane_sum(sums.magnitude), 0.0};
        squares = {lane_sum(square_sums.value), lane_sum(square_sums.magnitude), 0.0};
    }

    void add_to(Tally& tally, const Series& series) const {
        tally.integrals.resize(replicate + 1);
        tally.absolutes.resize(replicate + 1);
        tally.integrals.back() += sum.value / static_cast<double>(tally.points);
        tally.absolutes.back() += sum.magnitude / static_cast<double>(tally.points);
        tally.value_squares += squares.value;
        tally.magnitude_squares += squares.magnitude;
        if (!std::isfinite(tally.value_squares + tally.magnitude_squares)) {
            throw NumericalError{"the integrand is too large to square: scale it down"};
        }
        if (series.adapting) {
            tally.bin_squares.resize(notes.size());
            for (std::size_t bin = 0; bin < notes.size(); ++bin) {
                tally.bin_squares[bin] += notes[bin];
            }
        } else {
            tally.weights.insert(tally.weights.end(), notes.begin(), notes.end());
        }
    }
};

/// Brings each term's tally up to its number of `replicates`. `advance(done, total)` follows the
/// evaluations. The order of every sum is fixed, so the threads leave no trace.
[[gnu::cold]] inline void extend(std::span<Tally> tallies,
                                 std::span<const std::uint64_t> replicates,
                                 std::span<const Term> terms, const Series& series,
                                 unsigned threads,
                                 const std::function<void(std::uint64_t, std::uint64_t)>& advance) {
    std::vector<SampleSize> before;
    std::vector<std::uint64_t> first_task{0};
    std::uint64_t total = 0;
    std::uint64_t longest = 0;
    for (std::size_t term = 0; term < terms.size(); ++term) {
        const SampleSize size = before.emplace_back(tallies[term].size());
        const std::uint64_t more = replicates[term] - std::min(replicates[term], size.replicates);
        first_task.push_back(first_task.back() +
                             more * std::max<std::uint64_t>(1, size.points / Chunk::max_points));
        total += more * size.points;
        longest = std::max(longest, more > 0 ? size.points : 0);
    }
    const SobolSequence sequence = sequence_for(terms, longest);
    const auto run = [&](std::uint64_t task) {
        std::size_t term = 0;
        while (first_task[term + 1] <= task) {
            ++term;
        }
        const auto [length, earlier] = before[term];
        const std::uint64_t points = std::min(length, Chunk::max_points);
        const std::uint64_t start = (task - first_task[term]) * points;
        Chunk chunk{term, earlier + start / length, start % length, points};
        const std::uint64_t kept = tallies[term].kept();
        chunk.keep = chunk.first < kept && chunk.replicate * kept < Tally::max_weights;
        chunk.run(terms[term], sequence, series, tallies[term].tempering);
        return chunk;
    };
    std::uint64_t done = 0;
    ordered_map(first_task.back(), threads, run, [&](const Chunk& chunk) {
        chunk.add_to(tallies[chunk.term], series);
        advance(done += chunk.points, total);
    });
}

}  // namespace mcnlo::detail::sampling
