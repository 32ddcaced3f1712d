#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/toy/event.hpp"

namespace mcnlo::toy {

/// Histograms of y and z, in equal bins from 0 to 1. Values are integrals over a bin.
class Spectra {
public:
    /// Starts empty, with up to 10,000 bins.
    explicit Spectra(std::size_t bins = 50) {
        detail::checked("bins", static_cast<double>(bins), bins >= 1 && bins <= 10'000,
                        "from 1 to 10000");
        y_.resize(bins);
        z_.resize(bins);
    }

    /// Counts the hardest photon in y, and every photon in z.
    void fill(const Event& event) {
        ++events_;
        if (!event.photons.empty()) {
            y_[bin_of(event.y())].add(event.weight, 1.0);
        }
        // Photons of one event that share a bin are not independent entries.
        for (const double z : event.photons) {
            const auto together = std::ranges::count(
                event.photons, bin_of(z), [this](double other) { return bin_of(other); });
            z_[bin_of(z)].add(event.weight, static_cast<double>(together));
        }
    }

    /// How many each histogram has.
    [[nodiscard]] std::size_t bins() const { return y_.size(); }
    /// The lower edge of this bin, or 1 for the index after the last.
    [[nodiscard]] double edge(std::size_t index) const {
        return static_cast<double>(index) / static_cast<double>(bins());
    }

    /// The error is that of the counts. The common factor J has its own.
    [[nodiscard]] Estimate y(std::size_t bin) const { return mean(y_.at(bin)); }
    /// The same for the spectrum of all photons.
    [[nodiscard]] Estimate z(std::size_t bin) const { return mean(z_.at(bin)); }

private:
    struct Sums {
        double weights = 0.0;
        double squares = 0.0;

        void add(double weight, double together) {
            weights += weight;
            squares += together * weight * weight;
        }
    };

    [[nodiscard]] std::size_t bin_of(double x) const {
        detail::checked("a photon's energy", x, x >= 0.0 && x <= 1.0, "in [0, 1]");
        return std::min(static_cast<std::size_t>(x * static_cast<double>(bins())), bins() - 1);
    }

    [[nodiscard]] Estimate mean(const Sums& sums) const {
        const double count = std::max(1.0, static_cast<double>(events_));
        const double value = sums.weights / count;
        return {value, std::sqrt(std::max(0.0, sums.squares / count - value * value) / count)};
    }

    std::vector<Sums> y_;
    std::vector<Sums> z_;
    std::uint64_t events_ = 0;
};

}  // namespace mcnlo::toy
