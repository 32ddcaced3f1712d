#pragma once

#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <vector>

// The one parent that stands for a particle's descent, where a vertex has several.
namespace mcnlo::detail::hepmc {

[[nodiscard]] inline bool is_top(const HepMC3::GenParticle& particle) {
    return std::abs(particle.pid()) == 6;
}

/// About (Delta R)^2 over the lesser pT^2, so that a hard hadron does not go with a soft parton
/// that happens to be near it.
[[nodiscard]] inline double distance(const HepMC3::FourVector& a, const HepMC3::FourVector& b) {
    const auto mt_squared = [](const HepMC3::FourVector& p) {
        return std::max((p.e() - p.z()) * (p.e() + p.z()), 1e-12);
    };
    const double product = a.e() * b.e() - a.x() * b.x() - a.y() * b.y() - a.z() * b.z();
    return product / std::sqrt(mt_squared(a) * mt_squared(b)) /
           std::min(mt_squared(a), mt_squared(b));
}

/// By the particles' numbers; 0 is none. A string goes with its first parton. But a top's b quark
/// always shares its string with partons from outside the decay, so in an event with tops each
/// hadron goes with the nearest parton.
[[nodiscard]] inline std::vector<std::size_t> parents_in(const HepMC3::GenEvent& event) {
    const bool has_tops =
        std::ranges::any_of(event.particles(), [](const auto& one) { return is_top(*one); });
    std::vector<std::size_t> parents(event.particles().size() + 1);
    for (const auto& particle : event.particles()) {
        const auto vertex = particle->production_vertex();
        if (!vertex || vertex->particles_in().empty()) {
            continue;
        }
        const auto& incoming = vertex->particles_in();
        const auto distance_to = [&](const auto& parent) {
            return distance(particle->momentum(), parent->momentum());
        };
        const auto parent =
            has_tops ? std::ranges::min_element(incoming, {}, distance_to) : incoming.begin();
        parents[static_cast<std::size_t>(particle->id())] =
            static_cast<std::size_t>((*parent)->id());
    }
    return parents;
}

}  // namespace mcnlo::detail::hepmc
