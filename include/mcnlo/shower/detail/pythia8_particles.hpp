#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/process/process.hpp"

// What Pythia 8 must be told of a run's particles, whether it showers them or only decays them.
namespace mcnlo::detail {

/// Whether Pythia's table holds this code as a lepton, the top quark or a colourless boson, old or
/// new. It refuses a command on a code that it lacks, and hadrons keep their measured properties.
[[nodiscard]] inline bool is_in_pythias_table(int code) {
    static constexpr std::array<std::pair<int, int>, 23> ranges{{{6, 6},
                                                                 {11, 18},
                                                                 {23, 25},
                                                                 {32, 37},
                                                                 {39, 41},
                                                                 {45, 46},
                                                                 {51, 59},
                                                                 {1000011, 1000016},
                                                                 {1000022, 1000025},
                                                                 {1000035, 1000035},
                                                                 {1000037, 1000037},
                                                                 {1000039, 1000039},
                                                                 {2000011, 2000016},
                                                                 {4000011, 4000016},
                                                                 {4900022, 4900023},
                                                                 {5000023, 5000023},
                                                                 {5000039, 5000039},
                                                                 {5100039, 5100039},
                                                                 {9900012, 9900012},
                                                                 {9900014, 9900014},
                                                                 {9900016, 9900016},
                                                                 {9900023, 9900024},
                                                                 {9900041, 9900042}}};
    return std::ranges::any_of(
        ranges, [&](const auto& range) { return range.first <= code && code <= range.second; });
}

/// Where Pythia's range of masses starts, in GeV, which has no upper end. Infinite for new
/// particles, whose range is always to be set.
[[nodiscard]] constexpr double pythias_least_mass(int code) {
    switch (code) {
        case 6:
            return 86.0;
        case 23:
        case 24:
            return 10.0;
        case 25:
            return 50.0;
        default:
            return std::numeric_limits<double>::infinity();
    }
}

/// By the absolute value of the code. The process's own list overrides its outgoing particles.
[[nodiscard]] inline std::map<int, ParticleData> particles_of_run(const ProcessInfo& info) {
    std::map<int, ParticleData> particles;
    for (const OutgoingParticle& particle : info.outgoing) {
        const double mass = lacks_mass(particle) ? lepton_mass(particle.id) : particle.mass;
        if (mass > 0.0) {
            particles[std::abs(particle.id)] = {particle.id, mass};
        }
    }
    for (const ParticleData& particle : info.particle_data) {
        const std::string name = sentence({" of particle ", particle.id});
        checked("the mass" + name, particle.mass, particle.mass >= 0.0, "0 or more");
        const double width = particle.width.value_or(0.0);
        checked("the width" + name, width, width >= 0.0, "0 or more");
        particles[std::abs(particle.id)] = particle;
    }
    return particles;
}

[[nodiscard]] inline bool can_have_two_taus(const ProcessInfo& info) {
    const auto is_tau = [](int id) { return std::abs(id) == 15; };
    bool found = std::ranges::count_if(info.outgoing, is_tau, &OutgoingParticle::id) > 1;
    for (const FlavourSum& sum : info.flavour_sums) {
        for (const FinalState& state : sum.states) {
            found = found || std::ranges::count_if(state.ids, is_tau) > 1;
        }
    }
    return found;
}

/// The masses and widths of the run, and how to read the helicities of its taus.
[[nodiscard]] inline std::vector<std::string> pythia8_particle_commands(const ProcessInfo& info) {
    std::vector<std::string> lines;
    const std::map<int, ParticleData> particles = particles_of_run(info);
    for (const auto& [code, particle] : particles) {
        if (!is_in_pythias_table(code)) {
            continue;
        }
        lines.push_back(sentence({code, ":m0 = ", particle.mass}));
        if (code >= 11 && code <= 16) {
            continue;
        }
        // Pythia's range of masses suits its own nominal mass: a Higgs boson starts at 50 GeV.
        if (particle.mass < 2.0 * pythias_least_mass(code)) {
            lines.push_back(sentence({code, ":mMin = ", std::min(0.5 * particle.mass, 10.0)}));
        }
        if (particle.width) {
            // Pythia would otherwise overwrite the width with one of its own calculation.
            lines.push_back(sentence({code, ":mWidth = ", *particle.width}));
            lines.push_back(sentence({code, ":doForceWidth = on"}));
        }
    }
    const bool has_tau_pair = can_have_two_taus(info);
    if (has_tau_pair && info.sets_tau_helicities) {
        // A lone tau's SPINUP is always read. That of a pair is otherwise ignored.
        lines.emplace_back("TauDecays:externalMode = 0");
    }
    // Pythia takes a width for the Z or Z' only if its own processes leave out their interference.
    // That is not asked for the Z's usual width, nor if Pythia must find the taus' spins itself.
    const auto has_width = [&](int code) {
        return particles.contains(code) && particles.at(code).width &&
               (!has_tau_pair || info.sets_tau_helicities);
    };
    if (has_width(23) && (particles.at(23).mass != 91.1876 || particles.at(23).width != 2.4952)) {
        lines.emplace_back("WeakZ0:gmZmode = 2");
    }
    if (has_width(32)) {
        lines.emplace_back("Zprime:gmZmode = 3");
    }
    return lines;
}

}  // namespace mcnlo::detail
