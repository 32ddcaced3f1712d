#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo {

/// Inputs of the G_F scheme with real couplings, in powers of GeV. Processes validate their copy.
struct Electroweak {
    double mass_w = 80.385;              ///< With mass_z, it fixes the weak mixing angle.
    double mass_z = 91.1876;             ///< It must be above mass_w.
    double mass_h = 125.0;               ///< The Higgs boson is made on shell.
    double width_w = 2.085;              ///< Fixed, not running.
    double width_z = 2.4952;             ///< Fixed, not running.
    double fermi_constant = 1.16639e-5;  ///< G_F, in GeV^-2.
    /// |V_ud|, |V_us|, |V_ub|, |V_cd|, |V_cs|, |V_cb|.
    std::array<double, 6> ckm{1.0, 0.0, 0.0, 0.0, 1.0, 0.0};

    /// On shell: 1 - mW^2/mZ^2.
    [[nodiscard]] double sin2_theta_w() const { return 1.0 - detail::square(mass_w / mass_z); }
    /// g^2, the square of the SU(2) coupling.
    [[nodiscard]] double weak_coupling_squared() const {
        return 4.0 * std::numbers::sqrt2 * fermi_constant * mass_w * mass_w;
    }
    /// The electromagnetic coupling, sqrt(2) G_F mW^2 sin^2(theta_W)/pi.
    [[nodiscard]] double alpha() const {
        return weak_coupling_squared() * sin2_theta_w() / (4.0 * detail::pi);
    }

    /// A copy, or an InputError that names the first value that cannot be used.
    [[nodiscard]] Electroweak validated() const {
        using detail::checked;
        detail::checked_positive("mass-w", mass_w);
        checked("mass-z", mass_z, mass_z > mass_w, "above mass-w");
        detail::checked_positive("mass-h", mass_h);
        checked("width-w", width_w, width_w > 0.0 && width_w < mass_w, "between 0 and mass-w");
        checked("width-z", width_z, width_z > 0.0 && width_z < mass_z, "between 0 and mass-z");
        detail::checked_positive("fermi-constant", fermi_constant);
        double sum = 0.0;
        for (const double element : ckm) {
            sum += checked("each element of ckm", element, element >= 0.0 && element <= 1.0,
                           "between 0 and 1");
        }
        detail::checked_positive("the largest element of ckm", sum);
        return *this;
    }

    /// The Higgs boson is made on shell, so the run has no width for it.
    [[nodiscard]] std::vector<ParticleData> particle_data() const {
        return {{23, mass_z, width_z}, {24, mass_w, width_w}, {25, mass_h}};
    }

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const {
        Settings all;
        for (const auto& [key, value] : {std::pair{"mass-w", mass_w},
                                         {"mass-z", mass_z},
                                         {"mass-h", mass_h},
                                         {"width-w", width_w},
                                         {"width-z", width_z},
                                         {"fermi-constant", fermi_constant}}) {
            all.push_back({key, detail::to_text(value)});
        }
        const auto& [ud, us, ub, cd, cs, cb] = ckm;
        all.push_back({"ckm", detail::sentence({ud, " ", us, " ", ub, " ", cd, " ", cs, " ", cb})});
        return all;
    }
};

}  // namespace mcnlo
