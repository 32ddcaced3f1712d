#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/process/detail/line_shape.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo::detail {

/// The technical limit on the mass of a lepton pair, in GeV: 1e-5 GeV^2.
inline constexpr double least_pair_mass = 3.1622776601683794e-3;

/// A W or Z that decays into a fermion and an antifermion, in that order.
struct DecayingBoson {
    int id;
    Lepton lepton;
    int fermion;
    int antifermion;
    LineShape shape;
    MassWindow window;  ///< Above the threshold and the technical limit.
    Setting setting;    ///< The window as the user gave it.

    /// Adds the decay to the final state.
    void describe(ProcessInfo& info) const {
        const std::size_t position = info.outgoing.size();
        info.outgoing.push_back({fermion});
        info.outgoing.push_back({antifermion});
        info.resonances.push_back({id, {position, position + 1}});
        info.sets_tau_helicities = info.sets_tau_helicities || lepton == Lepton::tau;
        // Two bosons may share a window.
        if (info.settings.back() != setting) {
            info.settings.push_back(setting);
        }
    }
};

[[nodiscard]] inline Setting window_setting(const std::string& key, const MassWindow& window) {
    return {key, sentence({window.low, " ", window.high})};
}

/// The window of a pair with `charged` leptons of this flavour. A lower end of 0 is no cut: the
/// window then starts at the threshold, or at the technical limit `least_mass`.
[[nodiscard]] inline MassWindow checked_window(const std::string& key, const MassWindow& window,
                                               Lepton lepton, int charged, double least_mass) {
    const double threshold = charged * lepton_mass(static_cast<int>(lepton));
    checked(sentence({"the lower end of ", key}), window.low, window.low >= 0.0, "0 or more");
    if (window.low > 0.0 && window.low < threshold) {
        refuse_input({"the lower end of ", key, " must be at least ", threshold,
                      " GeV, the mass of ", charged == 1 ? "the " : "two ", name_of(lepton),
                      charged == 1 ? " lepton" : " leptons", ", not ", window.low});
    }
    const double low = std::max({window.low, threshold, least_mass});
    if (!(window.high > low)) {
        refuse_input({"the upper end of ", key, " must be above ", low, ", not ", window.high});
    }
    return {low, window.high};
}

[[nodiscard]] inline int checked_code(Lepton lepton) {
    return static_cast<int>(lepton_named(name_of(lepton)));
}

[[nodiscard]] inline int sign_of(Charge charge) {
    const int sign = static_cast<int>(charge);
    checked("the charge of a W", sign, sign == 1 || sign == -1, "+1 or -1");
    return sign;
}

/// "w+" or "w-".
[[nodiscard]] inline std::string w_name(Charge charge) {
    return sign_of(charge) > 0 ? "w+" : "w-";
}

[[nodiscard]] inline LineShape w_shape(const Electroweak& parameters) {
    return {parameters.mass_w, parameters.width_w};
}

[[nodiscard]] inline LineShape z_shape(const Electroweak& parameters, bool has_photon) {
    return {parameters.mass_z, parameters.width_z, has_photon};
}

[[nodiscard]] inline DecayingBoson decaying_w(Charge charge, Lepton lepton, const MassWindow& mlnu,
                                              const Electroweak& parameters,
                                              double least_mass = least_pair_mass) {
    const int code = checked_code(lepton);
    const bool positive = sign_of(charge) > 0;
    return {positive ? 24 : -24,         lepton,
            positive ? code + 1 : code,  positive ? -code : -code - 1,
            w_shape(parameters),         checked_window("mlnu", mlnu, lepton, 1, least_mass),
            window_setting("mlnu", mlnu)};
}

[[nodiscard]] inline DecayingBoson decaying_z(Lepton lepton, const MassWindow& mll,
                                              const LineShape& shape) {
    const int code = checked_code(lepton);
    if (shape.has_photon) {
        const double least = std::max(0.1, 2.0 * lepton_mass(code));
        checked("the lower end of mll", mll.low, mll.low >= least,
                least == 0.1 ? "at least 0.1 GeV, away from the pole of the photon"
                             : sentence({"at least ", least, " GeV, the mass of two ",
                                         name_of(lepton), " leptons"}));
    }
    return {23,
            lepton,
            code,
            -code,
            shape,
            checked_window("mll", mll, lepton, 2, least_pair_mass),
            window_setting("mll", mll)};
}

}  // namespace mcnlo::detail
