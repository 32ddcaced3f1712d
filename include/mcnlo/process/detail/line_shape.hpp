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
};

/// Masses of a LineShape within a window. The density falls only like the distance from the peak,
/// on a logarithmic scale: every tail and the photon's pole are then smooth in the coordinate, and
/// the sampling grid does the rest.
class LineSampler {
public:
    LineSampler(const LineShape& shape, const MassWindow& window)
        : window_{window},
          offset_{shape.has_photon ? 0.0 : square(shape.mass)},
          peak_{square(shape.mass) + offset_},
          relative_width_{shape.mass * shape.width / peak_},
          start_{coordinate(window.low)},
          end_{coordinate(window.high)} {}

    /// A mass below `room`, or the least one with no measure if there is none. The measure is dm^2.
    template <Number T>
    [[nodiscard]] MappedVariable<T, T> operator()(const T& room, const T& r) const {
        const T top = max(min(room, T{window_.high}), T{window_.low});
        T end = end_;
        if (const auto is_cut = top < window_.high; any(is_cut)) {
            end = select(top > window_.low, select(is_cut, coordinate(top), end), T{start_});
        }
        const T range = max(end - start_, T{0.0});
        const T rising = exp(start_ + range * r);
        const T falling = 1.0 / rising;
        const T shifted = peak_ * exp(0.5 * relative_width_ * (rising - falling));
        return {min(sqrt(max(shifted - offset_, T{square(window_.low)})), top),
                0.5 * relative_width_ * (rising + falling) * shifted * range};
    }

private:
    template <Number T>
    [[nodiscard]] T coordinate(const T& mass) const {
        const T x = log((mass * mass + offset_) * (1.0 / peak_)) * (1.0 / relative_width_);
        const T size = log(abs(x) + sqrt(1.0 + x * x));
        return select(x < 0.0, -size, size);
    }

    MassWindow window_;
    double offset_;
    double peak_;
    double relative_width_;
    double start_;  ///< The coordinates of the window's ends.
    double end_;
};

}  // namespace mcnlo::detail
