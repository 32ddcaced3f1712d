#pragma once

#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/two_body.hpp"

namespace mcnlo::detail {

/// The spectrum of a W or Z, or of a Z together with the photon.
struct LineShape {
    double mass;
    double width;
    bool has_photon = false;

    /// Roughly the reciprocal of the squared propagator times the squared decay current.
    template <Number T>
    [[nodiscard]] T inverse_height(const T& s) const {
        const T resonance = square(s - mass * mass) + square(mass * width);
        return has_photon ? resonance * s / (s * s + 2.0 * resonance) : resonance / s;
    }

    /// A mass between the limits, or `low` with no measure if they leave no room. The measure is
    /// dm^2. The density falls only like the distance from the peak, on a logarithmic scale: every
    /// tail and the photon's pole are then smooth in `r`, and the sampling grid does the rest.
    template <Number T>
    [[nodiscard]] MappedVariable<T, T> sample(double low, const T& high, const T& r) const {
        const double offset = has_photon ? 0.0 : mass * mass;
        const double peak = mass * mass + offset;
        const double relative_width = mass * width / peak;
        const auto coordinate = [&](const T& m) {
            const T x = log((m * m + offset) * (1.0 / peak)) * (1.0 / relative_width);
            const T size = log(abs(x) + sqrt(1.0 + x * x));
            return select(x < 0.0, -size, size);
        };
        const T top = max(high, T{low});
        const T start = coordinate(low);
        const T range = coordinate(top) - start;
        const T rising = exp(start + range * r);
        const T falling = 1.0 / rising;
        const T shifted = peak * exp(0.5 * relative_width * (rising - falling));
        return {min(sqrt(max(shifted - offset, T{low * low})), top),
                0.5 * relative_width * (rising + falling) * shifted * range};
    }
};

}  // namespace mcnlo::detail
