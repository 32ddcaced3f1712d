#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <vector>

#include "mcnlo/analysis/kinematics.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo {

/// A W, Z or Higgs boson of the hard process.
struct Boson {
    int id;                       ///< PDG code.
    FourVector<double> momentum;  ///< In GeV.
    bool has_decayed = false;     ///< Whether the event holds its decay products.
    /// If it is a W or Z that decayed to leptons: the fermion and the antifermion. A charged lepton
    /// is dressed with the decay's photons within Delta R = 0.1.
    std::optional<std::array<Particle, 2>> leptons{};
};

namespace detail::analysis {

inline constexpr int top_quark = 6;
inline constexpr int photon = 22;
inline constexpr int z_boson = 23;
inline constexpr int w_boson = 24;
inline constexpr int higgs_boson = 25;

[[nodiscard]] constexpr bool has_code(const Particle& particle, int least, int most) {
    return (particle.id >= least && particle.id <= most) ||
           (particle.id <= -least && particle.id >= -most);
}
[[nodiscard]] constexpr bool is_boson(const Particle& particle) {
    return has_code(particle, z_boson, higgs_boson) &&
           (particle.status == Status::outgoing || particle.status == Status::resonance);
}
[[nodiscard]] constexpr bool is_top(const Particle& particle) {
    return has_code(particle, top_quark, top_quark) &&
           (particle.status == Status::outgoing || particle.status == Status::resonance);
}
[[nodiscard]] constexpr bool is_lepton(const Particle& particle) {
    return has_code(particle, 11, 16);
}
/// Of a lepton.
[[nodiscard]] constexpr int charge(const Particle& lepton) {
    return lepton.id % 2 == 0 ? 0 : lepton.id > 0 ? -1 : 1;
}

/// The earliest of a particle and its ancestors that is of a kind. Mothers come before their
/// daughters.
template <std::predicate<const Particle&> Kind>
[[nodiscard]] const Particle* earliest(Kind is_of_kind, const Particle& particle,
                                       const Event& event) {
    const Particle* source = nullptr;
    for (const Particle* at = &particle;;) {
        source = is_of_kind(*at) ? at : source;
        const std::ptrdiff_t mother = std::ptrdiff_t{at->mothers[0]} - 1;
        if (mother < 0 || mother >= at - event.particles.data()) {
            return source;
        }
        at = event.particles.data() + mother;
    }
}

[[nodiscard]] inline const Particle* source_of(const Particle& particle, const Event& event) {
    return earliest([](const Particle& one) { return is_boson(one); }, particle, event);
}

[[nodiscard]] inline const Particle* top_or_boson_above(const Particle& particle,
                                                        const Event& event) {
    return earliest([](const Particle& one) { return is_top(one) || is_boson(one); }, particle,
                    event);
}

/// The hardest lepton and antilepton of a decay that gave only leptons and photons.
[[nodiscard]] inline std::optional<std::array<Particle, 2>> leptons_of(const Particle& boson,
                                                                       const Event& event) {
    const auto is_product = [&](const Particle& particle) {
        return particle.status == Status::outgoing && source_of(particle, event) == &boson;
    };
    std::array<Particle, 2> pair{};
    int count = 0;
    bool has_tau_neutrino = false;
    for (const Particle& particle : event.particles) {
        if (particle.id == photon || !is_product(particle)) {
            continue;
        }
        if (!is_lepton(particle)) {
            return std::nullopt;
        }
        ++count;
        has_tau_neutrino = has_tau_neutrino || has_code(particle, 16, 16);
        Particle& hardest = pair[particle.id > 0 ? 0 : 1];
        hardest = particle.momentum.e > hardest.momentum.e ? particle : hardest;
    }
    if (pair[0].id == 0 || pair[1].id == 0 || (count > 2 && has_tau_neutrino)) {
        return std::nullopt;  // The leptons of a tau's decay are not the boson's.
    }
    const std::array bare = pair;
    for (const Particle& particle : event.particles) {
        for (std::size_t i = 0; i < 2 && particle.id == photon && is_product(particle); ++i) {
            const auto& a = bare[i].momentum;
            const auto& b = particle.momentum;
            if (charge(bare[i]) != 0 &&
                square(pseudorapidity(a) - pseudorapidity(b)) + square(delta_phi(a, b)) < 0.01) {
                pair[i].momentum += b;
                break;
            }
        }
    }
    return pair;
}

/// Some programs leave bosons that are far off shell out of their parton-level events. These are
/// the remaining lepton pairs of one generation.
[[nodiscard]] inline std::vector<std::array<const Particle*, 2>> loose_pairs(const Event& event) {
    std::vector<std::array<const Particle*, 2>> pairs;
    std::vector<const Particle*> waiting;
    for (const Particle& particle : event.particles) {
        if (particle.status != Status::outgoing) {
            continue;
        }
        if (!has_code(particle, 0, 100)) {
            return {};  // Among hadrons, leptons come from their decays.
        }
        if (!is_lepton(particle) || source_of(particle, event) != nullptr) {
            continue;
        }
        const auto partner = std::ranges::find_if(waiting, [&](const Particle* other) {
            return other->id * particle.id < 0 &&
                   (std::abs(other->id) + 1) / 2 == (std::abs(particle.id) + 1) / 2;
        });
        if (partner == waiting.end()) {
            waiting.push_back(&particle);
        } else {
            pairs.push_back(particle.id > 0 ? std::array{&particle, *partner}
                                            : std::array{*partner, &particle});
            waiting.erase(partner);
        }
    }
    return pairs;
}

[[nodiscard]] inline Boson boson_from(const Particle& boson, const Event& event) {
    const bool has_decayed = boson.status == Status::resonance;
    return {boson.id, boson.momentum, has_decayed,
            has_decayed && boson.id != higgs_boson ? leptons_of(boson, event) : std::nullopt};
}

[[nodiscard]] inline Boson boson_from(const std::array<const Particle*, 2>& loose_pair) {
    const auto [fermion, antifermion] = loose_pair;
    const int total = charge(*fermion) + charge(*antifermion);
    return {total == 0 ? z_boson : total * w_boson, fermion->momentum + antifermion->momentum, true,
            std::array{*fermion, *antifermion}};
}

}  // namespace detail::analysis

/// The bosons of an event before or after showering and hadronization: W+, W-, Z and then H.
/// Those of top decays are among them.
[[nodiscard]] inline std::vector<Boson> bosons(const Event& event) {
    using namespace detail::analysis;
    std::vector<Boson> found;
    found.reserve(2);
    const auto add = [&](const Boson& boson) {
        const auto rank = [](const Boson& one) {
            return one.id == w_boson ? -higgs_boson : one.id;
        };
        found.insert(std::ranges::upper_bound(found, rank(boson), {}, rank), boson);
    };
    for (const Particle& particle : event.particles) {
        if (is_boson(particle) && source_of(particle, event) == &particle) {
            add(boson_from(particle, event));
        }
    }
    for (const auto& pair : loose_pairs(event)) {
        add(boson_from(pair));
    }
    return found;
}

/// What jets are made of: the final particles but for bosons, tops and their decay products.
[[nodiscard]] inline std::vector<FourVector<double>> jet_inputs(const Event& event) {
    using namespace detail::analysis;
    const auto pairs = loose_pairs(event);
    std::vector<FourVector<double>> momenta;
    for (const Particle& particle : event.particles) {
        const auto holds = [&](const auto& pair) {
            return std::ranges::count(pair, &particle) > 0;
        };
        if (particle.status == Status::outgoing && top_or_boson_above(particle, event) == nullptr &&
            std::ranges::none_of(pairs, holds)) {
            momenta.push_back(particle.momentum);
        }
    }
    return momenta;
}

}  // namespace mcnlo
