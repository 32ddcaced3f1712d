#pragma once

#include <gsl/gsl_sf_dilog.h>

#include <cmath>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/subtraction/subtraction.hpp"

namespace mcnlo {

/// Counterterms for (1 - x)^2 (1 - y^2) < zeta (hep-ph/0204244, equation A.20). They act down to
/// x = 0, not to a pair's threshold as in the paper, so its beta is 1 and any singlet is served.
class ZetaSubtraction {
public:
    /// No total depends on `zeta`. Throws an InputError if it is out of range.
    explicit ZetaSubtraction(double zeta = 0.2)
        : zeta_{detail::checked("zeta", zeta, zeta >= 1e-6 && zeta <= 1.0, "in [1e-6, 1]")} {}

    /// The paper's 1 - F_c(x), equation A.29.
    template <Number T>
    [[nodiscard]] T collinear_range(const T& x) const {
        const T sine_squared = min(zeta_ / detail::square<T>(1.0 - x), 1.0);
        return sine_squared / (1.0 + sqrt(1.0 - sine_squared));
    }

    /// The soft counterterm acts for 1 - |y| below this.
    template <Number T>
    [[nodiscard]] T soft_range(const T& x) const {
        return collinear_range(x);
    }

    /// A quarter of the paper's F_s, equation A.28.
    [[nodiscard]] SoftIntegral soft_integral() const {
        const double near = collinear_range(0.0);
        const double far = 2.0 - near;
        return {0.5 * std::log(far / near) * std::log(zeta_ / 4.0) + gsl_sf_dilog(far / 2.0) -
                    gsl_sf_dilog(near / 2.0),
                0.0};
    }

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const {
        return {{"subtraction", "zeta"}, {"zeta", detail::to_text(zeta_)}};
    }

private:
    double zeta_;
};

}  // namespace mcnlo
