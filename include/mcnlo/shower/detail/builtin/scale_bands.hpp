#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>

#include "mcnlo/core/math.hpp"
#include "mcnlo/shower/detail/builtin/shower_random.hpp"

namespace mcnlo::detail::angular {

/// Equal steps in ln Q. The veto algorithm's overestimate of a rate is constant within each.
class ScaleBands {
public:
    ScaleBands(double least, double greatest)
        : origin_{std::log(least)},
          count_{1 + static_cast<std::size_t>(max(std::log(greatest / least), 0.0) / width)} {}

    [[nodiscard]] std::size_t count() const { return count_; }
    /// ln Q at the lower edge of a band.
    [[nodiscard]] double edge(std::size_t band) const {
        return origin_ + width * static_cast<double>(band);
    }
    [[nodiscard]] std::size_t band_of(double log_scale) const {
        return std::min(static_cast<std::size_t>(max(log_scale - origin_, 0.0) / width),
                        count_ - 1);
    }

    /// Lowers `log_scale` to the next trial, given `rate(band)` trials per unit of ln Q. Returns
    /// the trial's band, which `rate` saw last, or nothing if there is none above `log_stop`.
    template <class Rate>
    [[nodiscard]] std::optional<std::size_t> descend(double& log_scale, double log_stop,
                                                     ShowerRandom& random, Rate rate) const {
        double exponent = -std::log(random.uniform());
        for (std::size_t band = band_of(log_scale);; --band) {
            const bool last = band == 0 || edge(band) <= log_stop;
            const double bottom = last ? log_stop : edge(band);
            const double here = rate(band);
            const double trials = here * (log_scale - bottom);
            if (exponent < trials) {
                log_scale -= exponent / here;
                return band;
            }
            if (last) {
                return std::nullopt;
            }
            exponent -= trials;
            log_scale = bottom;
        }
    }

private:
    static constexpr double width = 0.25;

    double origin_;
    std::size_t count_;
};

}  // namespace mcnlo::detail::angular
