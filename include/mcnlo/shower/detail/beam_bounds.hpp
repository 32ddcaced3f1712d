#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/event/collider.hpp"
#include "mcnlo/shower/detail/density_bounds.hpp"

namespace mcnlo::detail {

/// The DensityBounds of both beams, for the first emissions of a whole run.
class BeamBounds {
public:
    static constexpr double least_scale = 2.5;     ///< In GeV. Softer emissions are the shower's.
    static constexpr double bottom_scale = 7.0;    ///< The same for an incoming b. It ends a band.
    static constexpr double greatest_ratio = 1e4;  ///< Beyond it a density all but vanishes.

    /// For fractions from `least_x` on, and up to `greatest_scale` in GeV.
    BeamBounds(const AnyDensity& first, const AnyDensity& second, const Collider& collider,
               double least_x, double greatest_scale)
        : least_x_{least_x},
          scales_{scales_up_to(greatest_scale)},
          is_antiproton_{collider.beam(0) < 0, collider.beam(1) < 0} {
        protons_.emplace_back(first, scales_, greatest_ratio, least_x);
        if (&second != &first) {
            protons_.emplace_back(second, scales_, greatest_ratio, least_x);
        }
    }

    [[nodiscard]] bool covers(double x, double scale) const {
        return x >= least_x_ && scale <= scales_.back();
    }

    /// The edges of the bands.
    [[nodiscard]] std::span<const double> scales() const { return scales_; }

    [[nodiscard]] std::span<const DensityBounds::Cell> at(std::size_t beam, int id,
                                                          double log_odds) const {
        const DensityBounds& proton = beam == 0 ? protons_.front() : protons_.back();
        return proton.at(is_antiproton_[beam] && id != gluon ? -id : id, log_odds);
    }

private:
    [[nodiscard]] static std::vector<double> scales_up_to(double greatest) {
        std::vector<double> scales{least_scale, 4.0, bottom_scale};
        while (scales.back() < greatest) {
            scales.push_back(std::min(2.0 * scales.back(), greatest));
        }
        return scales;
    }

    double least_x_;
    std::vector<double> scales_;
    std::array<bool, 2> is_antiproton_;
    std::vector<DensityBounds> protons_;  ///< One, if the beams share their PDF.
};

}  // namespace mcnlo::detail
