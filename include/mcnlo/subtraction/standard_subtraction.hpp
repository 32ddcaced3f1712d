#pragma once

#include <cmath>

#include "mcnlo/core/error.hpp"
#include "mcnlo/subtraction/subtraction.hpp"

namespace mcnlo {

/// Counterterms for x > rho and for 1 -+ y < omega (hep-ph/0204244, equations A.15 to A.17).
class StandardSubtraction {
public:
    /// No total depends on `rho` or `omega`. Throws an InputError if they are out of range.
    explicit StandardSubtraction(double rho = 0.5, double omega = 1.0)
        : rho_{detail::checked("rho", rho, rho >= 0.0 && rho <= 0.9999, "in [0, 0.9999]")},
          omega_{detail::checked("omega", omega, omega >= 1e-4 && omega <= 2.0, "in [1e-4, 2]")} {}

    /// The collinear counterterm acts for 1 -+ y below this.
    template <Number T>
    [[nodiscard]] T collinear_range(const T& /*x*/) const {
        return omega_;
    }

    /// The soft counterterm acts for 1 - |y| below this.
    template <Number T>
    [[nodiscard]] T soft_range(const T& x) const {
        return select(x > rho_, 1.0, 0.0);
    }

    /// What makes up for the soft counterterm in the soft-virtual term.
    [[nodiscard]] SoftIntegral soft_integral() const {
        const double log_range = std::log1p(-rho_);
        return {2.0 * log_range * log_range, 2.0 * log_range};
    }

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const {
        return {{"subtraction", "standard"},
                {"rho", detail::to_text(rho_)},
                {"omega", detail::to_text(omega_)}};
    }

private:
    double rho_;
    double omega_;
};

}  // namespace mcnlo
