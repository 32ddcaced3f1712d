#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/tally.hpp"
#include "mcnlo/sampling/detail/term.hpp"
#include "mcnlo/sampling/ordered_map.hpp"

namespace mcnlo::detail::sampling {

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
    std::uint64_t kept = 0;  ///< So many weights are noted.
    Sample<double> sum{};
    Sample<double> squares{};
    std::vector<double> notes{};  ///< Its part of Tally::bin_squares or Tally::weights.

    void run(const Term& own, const SobolSequence& sequence, const Series& series,
             unsigned tempering) {
        Sample<Pack> sums{};
        Sample<Pack> square_sums{};
        notes.resize(series.adapting ? own.grid.axes() * Grid::sums_per_axis : kept);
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
                     } else if (done < kept) {
                         weight.store(&notes[done]);
                     }
                     done += lanes;
                 });
        sum = {lane_sum(sums.value), lane_sum(sums.magnitude), 0.0};
        squares = {lane_sum(square_sums.value), lane_sum(square_sums.magnitude), 0.0};
    }

    void add_to(Tally& tally, const Series& series) const {
        tally.integrals[replicate] += sum.value / static_cast<double>(tally.points);
        tally.absolutes[replicate] += sum.magnitude / static_cast<double>(tally.points);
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

/// The same stretch of points in some consecutive replicates of a term.
struct Stretch {
    std::size_t term;
    std::uint64_t first_replicate;
    std::uint64_t replicates;
    std::uint64_t first_point;
    std::uint64_t points;

    [[nodiscard]] std::uint64_t chunk_points() const { return std::min(points, Chunk::max_points); }
    [[nodiscard]] std::uint64_t chunks() const { return replicates * (points / chunk_points()); }
    [[nodiscard]] Chunk chunk(std::uint64_t index) const {
        const std::uint64_t start = index * chunk_points();
        return {term, first_replicate + start / points, first_point + start % points,
                chunk_points()};
    }
};

/// Brings each term's tally up to its size, whose replicates are as long as before or twice that.
/// `advance(done, total)` follows the evaluations. The order of every sum is fixed, so the threads
/// leave no trace.
inline void extend(std::span<Tally> tallies, std::span<const SampleSize> sizes,
                   std::span<const Term> terms, const Series& series, unsigned threads,
                   const std::function<void(std::uint64_t, std::uint64_t)>& advance) {
    std::vector<Stretch> stretches;
    std::uint64_t tasks = 0;
    std::uint64_t total = 0;
    std::uint64_t longest = 0;
    const auto add = [&](const Stretch& stretch) {
        stretches.push_back(stretch);
        tasks += stretch.chunks();
        total += stretch.replicates * stretch.points;
        longest = std::max(longest, stretch.first_point + stretch.points);
    };
    for (std::size_t term = 0; term < terms.size(); ++term) {
        Tally& tally = tallies[term];
        const SampleSize had = tally.size();
        const auto [points, replicates] = sizes[term];
        if (points > had.points) {
            add({term, 0, had.replicates, had.points, points - had.points});
            tally.lengthen(points);
        }
        if (replicates > had.replicates) {
            add({term, had.replicates, replicates - had.replicates, 0, points});
            tally.integrals.resize(replicates);
            tally.absolutes.resize(replicates);
        }
    }
    const SobolSequence sequence = sequence_for(terms, longest);
    const auto run = [&](std::uint64_t task) {
        const Stretch* stretch = stretches.data();
        for (; task >= stretch->chunks(); ++stretch) {
            task -= stretch->chunks();
        }
        Chunk chunk = stretch->chunk(task);
        const Tally& tally = tallies[chunk.term];
        // A chunk of a lengthened replicate may reach beyond the points that are kept.
        if (chunk.first < tally.kept && chunk.replicate * tally.kept < Tally::max_weights) {
            chunk.kept = std::min(chunk.points, tally.kept);
        }
        chunk.run(terms[chunk.term], sequence, series, tally.tempering);
        return chunk;
    };
    std::uint64_t done = 0;
    ordered_map(tasks, threads, run, [&](const Chunk& chunk) {
        chunk.add_to(tallies[chunk.term], series);
        advance(done += chunk.points, total);
    });
}

}  // namespace mcnlo::detail::sampling
