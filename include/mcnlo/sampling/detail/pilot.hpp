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
        return iterations_ < 4 || (searching && spent_ < 1e4 + 1e6 * share) ||
               (iterations_ < 36 && spent_ < worthwhile);
    }

    void learn(const Tally& tally, Grid& grid) {
        grid.adapt(tally.bin_squares, tally.tempering > 0);
        const auto points = static_cast<double>(tally.size().total());
        ++iterations_;
        spent_ += points;
        effective_points_ = tally.effective_points();
        improving_ = effective_points_ / points > 1.5 * evenness_;
        evenness_ = effective_points_ / points;
    }

private:
    static constexpr double enough_points = 30.0;

    unsigned iterations_ = 0;
    double spent_ = 0.0;
    double effective_points_ = 0.0;  ///< Of the last iteration.
    double evenness_ = 0.0;
    bool improving_ = true;
};

}  // namespace mcnlo::detail::sampling
