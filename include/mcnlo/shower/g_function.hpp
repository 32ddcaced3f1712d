#pragma once

#include <cmath>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo {

/// The paper's G, which blends an angular-ordered shower's term into the exact soft limit.
struct GFunction {
    double alpha = 1.0;  ///< How steep the step is; at least 1.
    /// Its width, as a share of 0.305: the range of x in which HERWIG 6 has no dead zone.
    double beta = 0.1;
};

namespace detail {

/// G as a function of x (hep-ph/0204244, equation A.86). It falls from 1 to 0 at the soft limit.
class SoftStep {
public:
    explicit SoftStep(const GFunction& g)
        : g_{checked("g-alpha", g.alpha, g.alpha >= 1.0, "at least 1"),
             checked("g-beta", g.beta, g.beta >= 1e-3 && g.beta <= 1.0, "in [0.001, 1]")},
          width_{g.beta * (9.0 - std::sqrt(17.0)) / 16.0} {}

    /// G is 1 for 1 - x above this.
    [[nodiscard]] double width() const { return width_; }

    template <Number T>
    [[nodiscard]] T at(const T& x) const {
        const T hard = min((1.0 - x) / width_, 1.0);  // The paper's 1 - T(x).
        const T odds = square<T>((1.0 - hard) / hard);
        return 1.0 / (1.0 + (g_.alpha == 1.0 ? odds : exp(g_.alpha * log(odds))));
    }

    /// Gives the kernels of gluons the weight G, and P(x)/(1 - y) the rest.
    template <Number T>
    [[nodiscard]] Splittings<T> blend(Splittings<T> kernels, const Radiation<T>& r) const {
        if (any(1.0 - r.x < width_)) {
            const T g = at(r.x);
            const T collinear = 1.0 / (1.0 - r.y);
            const Splittings<T> exact =
                (1.0 - g) * collinear * qcd::splitting_kernels<T>(r.x, 1.0 - r.x);
            kernels.quark_to_quark = g * kernels.quark_to_quark + exact.quark_to_quark;
            kernels.gluon_to_gluon = g * kernels.gluon_to_gluon + exact.gluon_to_gluon;
        }
        return kernels;
    }

    [[nodiscard]] Settings settings() const {
        return {{"g-alpha", to_text(g_.alpha)}, {"g-beta", to_text(g_.beta)}};
    }

private:
    GFunction g_;
    double width_;
};

}  // namespace detail
}  // namespace mcnlo
