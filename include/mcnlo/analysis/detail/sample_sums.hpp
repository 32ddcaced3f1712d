#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/analysis/histogram.hpp"

namespace mcnlo::detail::analysis {

/// The mean over independent samples of what each puts into some cells, for several weights.
/// Whatever one sample puts into a cell is added up before it is squared for the error.
class SampleSums {
public:
    /// `total_of` gives for each cell the one that adds it up with its neighbours.
    SampleSums(std::vector<std::size_t> total_of, std::size_t weights)
        : total_of_{std::move(total_of)},
          weights_{weights},
          sums_(total_of_.size() * weights),
          pending_(sums_.size()),
          entries_(total_of_.size()),
          is_touched_(total_of_.size()) {}

    void add(std::size_t cell, double value, std::span<const double> weights, double share) {
        touch(cell);
        ++entries_[cell];
        value = std::isfinite(value) ? value : 0.0;
        for (std::size_t i = 0; i < weights_; ++i) {
            Sums& sums = sums_[cell * weights_ + i];
            const double weight = share * weights[i];
            pending_[cell * weights_ + i] += weight;
            sums.first_moment += weight * value;
            sums.second_moment += weight * value * value;
        }
    }

    void end_sample() {
        // Totals join the list behind all their cells, so they are complete when their turn comes.
        for (std::size_t next = 0; next < touched_.size(); ++next) {  // NOLINT(*-loop-convert)
            const std::size_t cell = touched_[next];
            const std::size_t total = total_of_[cell];
            touch(total);
            for (std::size_t i = 0; i < weights_; ++i) {
                const double weight = pending_[cell * weights_ + i];
                sums_[cell * weights_ + i].weight += weight;
                sums_[cell * weights_ + i].square += weight * weight;
                pending_[total * weights_ + i] += weight;
                pending_[cell * weights_ + i] = 0.0;
            }
            is_touched_[cell] = 0;
        }
        touched_.clear();
        ++samples_;
    }

    [[nodiscard]] bool is_inside_sample() const { return !touched_.empty(); }
    [[nodiscard]] std::uint64_t samples() const { return samples_; }

    /// Pools the samples, those of `other` with their weights times `factor`.
    void merge(const SampleSums& other, double factor) {
        for (std::size_t i = 0; i < sums_.size(); ++i) {
            sums_[i].weight += factor * other.sums_[i].weight;
            sums_[i].square += factor * factor * other.sums_[i].square;
            sums_[i].first_moment += factor * other.sums_[i].first_moment;
            sums_[i].second_moment += factor * other.sums_[i].second_moment;
        }
        std::ranges::transform(entries_, other.entries_, entries_.begin(), std::plus{});
        samples_ += other.samples_;
    }

    /// The moments and entries of a total are left at zero.
    [[nodiscard]] Bin mean(std::size_t cell, std::size_t weight) const {
        const Sums& sums = sums_[cell * weights_ + weight];
        const double count = std::max(static_cast<double>(samples_), 1.0);
        // One sample says nothing of the spread, so its error is its size.
        const double variance =
            samples_ > 1 ? (sums.square - sums.weight * sums.weight / count) / (count - 1.0)
                         : sums.square;
        return {sums.weight / count, std::sqrt(std::max(variance, 0.0) / count),
                sums.first_moment / count, sums.second_moment / count, entries_[cell]};
    }

private:
    struct Sums {
        double weight = 0.0;
        double square = 0.0;
        double first_moment = 0.0;
        double second_moment = 0.0;
    };

    void touch(std::size_t cell) {
        if (is_touched_[cell] == 0) {
            is_touched_[cell] = 1;
            touched_.push_back(cell);
        }
    }

    std::vector<std::size_t> total_of_;
    std::size_t weights_;
    std::vector<Sums> sums_;
    std::vector<double> pending_;
    std::vector<std::uint64_t> entries_;
    std::vector<unsigned> is_touched_;
    std::vector<std::size_t> touched_;
    std::uint64_t samples_ = 0;
};

}  // namespace mcnlo::detail::analysis
