#pragma once

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo::detail {

/// Whether a PDG code stands for a coloured particle, by the Particle Data Group's numbering
/// scheme. A code that the scheme leaves to the user counts as colourless.
[[nodiscard]] constexpr bool is_coloured(int id) {
    const long long code = id < 0 ? -static_cast<long long>(id) : id;
    // The digits are n, n_r, n_L, n_q1, n_q2, n_q3, n_J.
    const long long n = code / 1'000'000;
    const long long n_r = code / 100'000 % 10;
    const long long rest = code % 100'000;
    if (n > 9) {
        return false;  // A nucleus.
    }
    if (n == 9) {
        // These are free, but for the octet states of heavy quark pairs, such as 9900443, which
        // Pythia numbers from 9940000 on. 9900440 is a diffractive state.
        const long long quarks = rest / 10 % 1000;
        return n_r == 9 && code % 10 != 0 && (quarks == 44 || quarks == 55 || rest / 20'000 == 2);
    }
    if (rest < 100) {
        // A fundamental particle, or its superpartner, excitation or Kaluza-Klein mode. 9 is also
        // the gluon, 42 is the leptoquark, and the hidden valley's 21 is a gluon of another force.
        const bool is_hidden = n == 4 && n_r == 9;
        return (rest >= 1 && rest <= 9) || (!is_hidden && (rest == 21 || rest == 42));
    }
    const bool is_diquark = code > 1000 && code < 10'000 && code / 10 % 10 == 0;
    const bool is_technicolour_octet = n == 3 && n_r >= 1 && n_r <= 4;
    return is_diquark || is_technicolour_octet;
}

/// Throws if the process makes coloured particles, whose radiation a singlet's matching lacks.
inline void require_colour_singlet(const ProcessInfo& info) {
    const auto require = [&](int id, const char* role) {
        if (is_coloured(id)) {
            refuse_input({"process ", info.name, " has the coloured ", role, " ", id,
                          ", but a Process must make a colour singlet of colourless particles"});
        }
    };
    for (const OutgoingParticle& particle : info.outgoing) {
        require(particle.id, "outgoing particle");
    }
    for (const Resonance& resonance : info.resonances) {
        require(resonance.id, "resonance");
    }
}

/// Throws if the singlet can be too light for its leptons to get their masses.
inline void require_room_for_leptons(const ProcessInfo& info) {
    double threshold = 0.0;
    bool has_leptons = false;
    for (const OutgoingParticle& particle : info.outgoing) {
        has_leptons = has_leptons || lacks_mass(particle);
        threshold += lacks_mass(particle) ? lepton_mass(particle.id) : 0.0;
    }
    if (has_leptons && info.min_mass < threshold) {
        refuse_input({"process ", info.name, " starts at a mass of ", info.min_mass,
                      " GeV, below the threshold of its leptons at ", threshold, " GeV"});
    }
}

}  // namespace mcnlo::detail
