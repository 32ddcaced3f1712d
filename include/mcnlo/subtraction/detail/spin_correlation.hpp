#pragma once

#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// The greatest 1 - y at which a counterterm has the spin correlation.
[[nodiscard]] inline Pack widest_spin_angle(const Point& born) {
    return 1e-2 * square(born.softness);
}

/// The part of the collinear limit that goes with cos(2 phi), where a gluon enters a Born term that
/// depends on its polarisation. It averages to zero at a fixed Born point, so it only makes the
/// cancellation local. No shower here has it, so it is confined to small angles.
class SpinCorrelation {
public:
    void set(const Calculation& calculation, const Point& born, const RealPoint& real, Leg leg) {
        const Pack widest = widest_spin_angle(born);
        const auto [x, y] = real.radiation.seen_from(leg);
        present_ = calculation.process->has_spin_correlations() && any(1.0 - y < widest);
        if (present_) {
            kernel_ = 2.0 * (1.0 - x) / x * max(1.0 / (1.0 - y) - 1.0 / widest, 0.0);
            difference_ = calculation.process.spin_correlated(
                born.all(), leg, {0.0, real.azimuth.cos, real.azimuth.sin, 0.0});
        }
    }

    [[nodiscard]] bool is_present() const { return present_; }

    /// To be added to the kernel times the Born term.
    [[nodiscard]] Pack term(int parent, const Channel& born, Leg leg) const {
        if (!present_ || incoming(born, leg) != gluon) {
            return 0.0;
        }
        return casimir(parent) * kernel_ * difference_.of(born);
    }

private:
    bool present_ = false;
    Pack kernel_ = 0.0;
    Amplitudes difference_;
};

}  // namespace mcnlo::detail
