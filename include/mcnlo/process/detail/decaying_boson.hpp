#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/process/detail/line_shape.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// The technical limit on the mass of a lepton pair, in GeV: 1e-5 GeV^2.
inline constexpr double least_pair_mass = 3.1622776601683794e-3;
/// That for two neutrinos, which have neither a threshold nor the photon's pole to keep away from.
inline constexpr double least_neutrino_pair_mass = 1.0;
/// What a quark pair must have beyond its masses to make hadrons, in GeV.
inline constexpr double hadronization_margin = 2.0;
/// Colours, and the correction 1 + alpha_s(mZ)/pi to the hadronic width.
inline constexpr double quark_decay_factor = qcd::colours * (1.0 + 0.118 / pi);

/// One pair of flavours that a boson decays into.
struct FermionPair {
    int fermion;
    int antifermion;
    double weight;     ///< Colours and mixing.
    double threshold;  ///< The least mass of the pair, in GeV.
};

/// A W or Z that decays into a fermion and an antifermion, in that order.
struct DecayingBoson {
    int id;  ///< That of the W+ if it has both charges.
    bool has_both_charges;
    DecayModes modes;
    std::vector<FermionPair> pairs;  ///< Those of equal couplings together, the lightest first.
    LineShape shape;
    MassWindow window;  ///< Above the lowest threshold and the technical limit.
    Setting setting;    ///< The window as the user gave it.
};

[[nodiscard]] inline Setting window_setting(const std::string& key, const MassWindow& window) {
    return {key, sentence({window.low, " ", window.high})};
}

/// The charged leptons among `modes`, by their masses.
[[nodiscard]] inline std::vector<Lepton> leptons_among(DecayModes modes) {
    std::vector<Lepton> leptons;
    for (const Lepton lepton : {Lepton::electron, Lepton::muon, Lepton::tau}) {
        if (includes(modes, modes_of(lepton))) {
            leptons.push_back(lepton);
        }
    }
    return leptons;
}

/// The masses of a pair with `charged` leptons of this flavour. A window must not start below
/// them, but for a lower end of 0, which is no cut.
[[nodiscard]] inline double checked_threshold(const std::string& key, const MassWindow& window,
                                              Lepton lepton, int charged) {
    const double threshold = charged * lepton_mass(static_cast<int>(lepton));
    if (window.low > 0.0 && window.low < threshold) {
        refuse_input({"the lower end of ", key, " must be at least ", threshold,
                      " GeV, the mass of ", charged == 1 ? "the " : "two ", name_of(lepton),
                      charged == 1 ? " lepton" : " leptons", ", not ", window.low});
    }
    return threshold;
}

[[nodiscard]] inline FermionPair quark_pair(int quark, int antiquark, double mixing) {
    return {quark, antiquark, quark_decay_factor * mixing,
            decay_quark_mass(quark) + decay_quark_mass(antiquark) + hadronization_margin};
}

/// The window, raised to the lowest threshold and to the technical limit `least_mass`. It must
/// leave room for each lepton and for the lightest quarks.
[[nodiscard]] inline MassWindow checked_window(const std::string& key, const MassWindow& window,
                                               const std::vector<FermionPair>& pairs,
                                               double least_mass) {
    checked(sentence({"the lower end of ", key}), window.low, window.low >= 0.0, "0 or more");
    const double lowest = std::ranges::min(pairs, {}, &FermionPair::threshold).threshold;
    const double low = std::max({window.low, lowest, least_mass});
    double needed = low;
    for (const FermionPair& pair : pairs) {
        needed = std::max(needed, is_quark(pair.fermion) ? hadronization_margin : pair.threshold);
    }
    if (!(window.high > needed)) {
        refuse_input({"the upper end of ", key, " must be above ", needed, ", not ", window.high});
    }
    return {low, window.high};
}

/// +1 for both charges too, since W- is then taken as the CP image of W+.
[[nodiscard]] inline int sign_of(Charge charge) {
    const int code = static_cast<int>(charge);
    checked("the charge of a W", code, code >= -1 && code <= 1, "+1, -1, or 0 for both");
    return charge == Charge::minus ? -1 : 1;
}

/// "w+", "w-", or "w" for both.
[[nodiscard]] inline std::string w_name(Charge charge) {
    return charge == Charge::both ? "w" : sign_of(charge) > 0 ? "w+" : "w-";
}

[[nodiscard]] inline LineShape w_shape(const Electroweak& parameters) {
    return {parameters.mass_w, parameters.width_w};
}

[[nodiscard]] inline LineShape z_shape(const Electroweak& parameters, bool has_photon) {
    return {parameters.mass_z, parameters.width_z, has_photon};
}

[[nodiscard]] inline DecayingBoson decaying_w(Charge charge, DecayModes modes,
                                              const MassWindow& mlnu, const Electroweak& parameters,
                                              double least_mass = least_pair_mass) {
    const std::string name = decay_modes_name(modes);
    if (includes(modes, DecayModes::neutrinos)) {
        refuse_input({"leptons of a W must be among e, mu, tau, all and quarks, not ", name,
                      ": only a Z decays to nu"});
    }
    std::vector<FermionPair> pairs;
    for (const Lepton lepton : leptons_among(modes)) {
        const int code = static_cast<int>(lepton);
        pairs.push_back({code + 1, -code, 1.0, checked_threshold("mlnu", mlnu, lepton, 1)});
    }
    if (includes(modes, DecayModes::quarks)) {
        const std::array<double, 6> ckm = parameters.validated().ckm;
        // In the order of their masses: u d, u s, c d, c s, u b and c b.
        for (const int i : {0, 1, 3, 4, 2, 5}) {
            if (const double element = ckm[static_cast<std::size_t>(i)]; element > 0.0) {
                pairs.push_back(quark_pair(i < 3 ? 2 : 4, -1 - 2 * (i % 3), square(element)));
            }
        }
    }
    const int sign = sign_of(charge);
    if (sign < 0) {
        for (FermionPair& pair : pairs) {
            pair = {-pair.antifermion, -pair.fermion, pair.weight, pair.threshold};
        }
    }
    return {24 * sign,
            charge == Charge::both,
            modes,
            pairs,
            w_shape(parameters),
            checked_window("mlnu", mlnu, pairs, least_mass),
            window_setting("mlnu", mlnu)};
}

[[nodiscard]] inline DecayingBoson decaying_z(DecayModes modes, const MassWindow& mll,
                                              LineShape shape) {
    static_cast<void>(decay_modes_name(modes));  // It refuses a code that is none.
    const std::vector<Lepton> leptons = leptons_among(modes);
    shape.has_photon = shape.has_photon && modes != DecayModes::neutrinos;
    if (shape.has_photon) {
        const Lepton heaviest = leptons.empty() ? Lepton::electron : leptons.back();
        const double least = std::max(0.1, 2.0 * lepton_mass(static_cast<int>(heaviest)));
        checked("the lower end of mll", mll.low, mll.low >= least,
                least == 0.1 ? "at least 0.1 GeV, away from the pole of the photon"
                             : sentence({"at least ", least, " GeV, the mass of two ",
                                         name_of(heaviest), " leptons"}));
    }
    std::vector<FermionPair> pairs;
    for (const Lepton lepton : leptons) {
        const int code = static_cast<int>(lepton);
        pairs.push_back({code, -code, 1.0, checked_threshold("mll", mll, lepton, 2)});
    }
    if (includes(modes, DecayModes::neutrinos)) {
        for (const int neutrino : {12, 14, 16}) {
            pairs.push_back({neutrino, -neutrino, 1.0, least_neutrino_pair_mass});
        }
    }
    if (includes(modes, DecayModes::quarks)) {
        for (const int quark : {1, 3, 5, 2, 4}) {
            pairs.push_back(quark_pair(quark, -quark, 1.0));
        }
    }
    return {23,
            false,
            modes,
            pairs,
            shape,
            checked_window("mll", mll, pairs, least_pair_mass),
            window_setting("mll", mll)};
}

}  // namespace mcnlo::detail
