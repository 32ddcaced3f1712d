#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail::builtin {

/// The gluon is 0, and a quark or antiquark its flavour.
[[nodiscard]] constexpr std::size_t species(int id) {
    return static_cast<std::size_t>(id == gluon ? 0 : std::max(id, -id));
}
inline constexpr std::size_t species_count = qcd::light_flavours + 1;

[[nodiscard]] constexpr bool is_parton(int id) {
    return id == gluon || (id != 0 && id >= -qcd::light_flavours && id <= qcd::light_flavours);
}

/// HERWIG's effective masses in GeV, which partons have when they leave the shower.
[[nodiscard]] constexpr double parton_mass(int id) {
    constexpr std::array<double, species_count> masses{0.75, 0.32, 0.32, 0.5, 1.55, 4.95};
    return masses[species(id)];
}

/// The least scale at which each parton can be emitted.
struct Cutoffs {
    double above_quark_mass;
    double above_gluon_mass;

    [[nodiscard]] double operator()(int id) const {
        return parton_mass(id) + (id == gluon ? above_gluon_mass : above_quark_mass);
    }
};

/// HERWIG's two-loop coupling. Its argument is about pT/sqrt(2), and its Lambda is rescaled so
/// that it is the coupling of Catani, Marchesini and Webber at pT.
class Coupling {
public:
    /// From the logarithm of the five-flavour MSbar Lambda, which may be too small for a double.
    explicit Coupling(double log_lambda) {
        constexpr double k = qcd::c_a * (67.0 / 18.0 - pi * pi / 6.0) - 25.0 / 9.0;
        log_lambda_ = log_lambda + k / (4.0 * pi * b(5)) - 0.5 * std::numbers::ln2;
        const auto step = [this](int flavour) {
            const double rho = 2.0 * (std::log(parton_mass(flavour)) - log_lambda_);
            return inverse(flavour, rho) - inverse(flavour - 1, rho);
        };
        four_flavour_shift_ = step(5);
        three_flavour_shift_ = four_flavour_shift_ + step(4);
    }

    /// The logarithm of the MSbar Lambda that gives `alpha_s` at the Z mass.
    [[nodiscard]] static double log_lambda_for(double alpha_s) {
        double rho = 1.0 / (b(5) * alpha_s);
        for (int step = 0; step < 20; ++step) {
            rho /= alpha_s * inverse(5, rho);
        }
        return std::log(z_mass) - 0.5 * rho;
    }

    /// Never rises with the scale, and is frozen at 1 short of the Landau pole.
    [[nodiscard]] double operator()(double log_scale) const {
        const double rho = max(2.0 * (log_scale - log_lambda_), 1e-3);
        if (log_scale > log_bottom_mass_) {
            return 1.0 / max(inverse(5, rho), 1.0);
        }
        return 1.0 / max(log_scale > log_charm_mass_ ? inverse(4, rho) + four_flavour_shift_
                                                     : inverse(3, rho) + three_flavour_shift_,
                         1.0);
    }

    static constexpr double z_mass = 91.1876;

private:
    static constexpr double b(int flavours) { return (33.0 - 2.0 * flavours) / (12.0 * pi); }

    /// 1/alpha_s at rho = ln(scale^2/Lambda^2).
    static double inverse(int flavours, double rho) {
        const double c = (153.0 - 19.0 * flavours) / (24.0 * pi * pi * square(b(flavours)));
        return b(flavours) * rho * rho / (rho - c * std::log(rho));
    }

    double log_lambda_;
    double log_charm_mass_ = std::log(parton_mass(4));
    double log_bottom_mass_ = std::log(parton_mass(5));
    double four_flavour_shift_;  ///< Of 1/alpha_s, which makes it continuous.
    double three_flavour_shift_;
};

}  // namespace mcnlo::detail::builtin
