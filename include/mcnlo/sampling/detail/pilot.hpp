#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "mcnlo/sampling/detail/grid.hpp"
#include "mcnlo/sampling/detail/tally.hpp"

namespace mcnlo::detail::sampling {

/// Steers the adaptation of one term's grid.
class Pilot {
public:
    /// In each replicate of the next iteration.
    [[nodiscard]] std::uint64_t points() const {
        return std::uint64_t{Grid::bins} << std::min(iterations_ / 2, 16U);
    }

    /// In many dimensions one point outweighs the rest until the grid is nearly right, and roots
    /// of the weights let the others count. In few, such bold steps would lose a second peak.
    [[nodiscard]] unsigned tempering(std::size_t axes) const {
        if (axes <= 12 || effective_points_ >= 8.0 * enough_points) {
            return 0;
        }
        return effective_points_ >= enough_points ? 1 : effective_points_ >= 6.0 ? 2 : 3;
    }

    /// `share` is the term's part of J, and `planned` the size that its final sample would have.
    [[nodiscard]] bool goes_on(double share, std::uint64_t planned) const {
        // A few points that carry all the weight mean a peak that is not yet found.
        const bool searching = improving_ || effective_points_ < enough_points;
        const double worthwhile = std::max(1e4 * share, 0.25 * static_cast<double>(planned));
        return iterations_ < 4 || (searching && spent_ < 2e4 + 1e6 * share) ||
               (iterations_ < 36 && spent_ < worthwhile);
    }

    void learn(const Tally& tally, Grid& grid) {
        const auto points = static_cast<double>(tally.size().total());
        spent_ += points;
        effective_points_ = tally.effective_points();
        improving_ = effective_points_ / points > 1.5 * evenness_;
        evenness_ = effective_points_ / points;
        // While a larger sample is cheap, take that: a few points may all lie on one of two peaks.
        if (tally.tempering == 0 && effective_points_ < enough_points && points < 4096.0) {
            iterations_ += 2;
            evenness_ = 0.0;
            return;
        }
        // The first step gains so much that the next can do with fewer points.
        iterations_ = has_stepped_ ? iterations_ + 1 : std::min(iterations_ + 1, 3U);
        has_stepped_ = true;
        grid.adapt(tally.bin_squares, tally.tempering > 0);
    }

private:
    static constexpr double enough_points = 30.0;

    unsigned iterations_ = 0;
    double spent_ = 0.0;
    double effective_points_ = 0.0;  ///< Of the last iteration.
    double evenness_ = 0.0;
    bool improving_ = true;
    bool has_stepped_ = false;
};

}  // namespace mcnlo::detail::sampling
