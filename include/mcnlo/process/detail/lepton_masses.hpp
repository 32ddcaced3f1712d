#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/process/process.hpp"

// Matrix elements take leptons to be massless, and the event record gives them their masses.
// Sisters make room for each other: in their common rest frame they keep their directions, and
// their three-momenta shrink by one factor. So their mother's momentum does not change.
namespace mcnlo::detail {

/// In GeV (Particle Data Group, 2024). Zero for all but the charged leptons.
[[nodiscard]] constexpr double lepton_mass(int id) {
    switch (id < 0 ? -id : id) {
        case 11:
            return 0.51099895e-3;
        case 13:
            return 0.1056583755;
        case 15:
            return 1.77693;
        default:
            return 0.0;
    }
}

/// Whether the process leaves this particle's mass to the event record.
[[nodiscard]] inline bool lacks_mass(const OutgoingParticle& particle) {
    return particle.mass == 0.0 && lepton_mass(particle.id) > 0.0;
}

/// Throws unless sisters of invariant mass `mass` can have masses that sum to `threshold`, to
/// within the rounding of laboratory momenta.
inline void require_room(double mass, double threshold) {
    if (!(mass > threshold * (1.0 - 1e-6))) [[unlikely]] {
        refuse_input({"the process made leptons with an invariant mass of ", mass,
                      " GeV, below their threshold of ", threshold,
                      " GeV: its phase space must start above that"});
    }
}

/// The positions of the sisters that share the recoil from the lepton at `index`: the leptons if
/// there are several, or else those that do not decay, or else all. Partons from the hard process
/// never do, since the matching fixes their momenta.
[[nodiscard]] inline std::vector<std::size_t> recoiling_sisters(std::span<const Particle> particles,
                                                                std::size_t index) {
    const int mother = particles[index].mothers[0];
    std::vector<std::size_t> leptons;
    std::vector<std::size_t> stable;
    std::vector<std::size_t> sisters;
    for (std::size_t i = 2; i < particles.size(); ++i) {
        const Particle& particle = particles[i];
        if (particle.mothers[0] != mother ||
            (mother <= 2 && particle.colours != std::array{0, 0})) {
            continue;
        }
        sisters.push_back(i);
        if (particle.status == Status::outgoing) {
            stable.push_back(i);
            if (std::abs(particle.id) >= 11 && std::abs(particle.id) <= 16) {
                leptons.push_back(i);
            }
        }
    }
    if (sisters.size() < 2) {
        refuse_input({"the lepton ", particles[index].id,
                      " cannot get its mass: it is the only product of its mother"});
    }
    return leptons.size() > 1 ? leptons : stable.size() > 1 ? stable : sisters;
}

/// Gives the particle at `index` the momentum `p`. Its decay products follow it.
inline void move_with_products(std::span<Particle> particles, std::size_t index,
                               const FourVector<double>& p) {
    Particle& mother = particles[index];
    for (std::size_t i = index + 1; i < particles.size(); ++i) {
        if (particles[i].mothers[0] == static_cast<int>(index + 1)) {
            const auto at_rest =
                boosted_to_rest(particles[i].momentum, mother.momentum, mother.mass);
            move_with_products(particles, i, boosted_from_rest(at_rest, p, mother.mass));
        }
    }
    mother.momentum = p;
}

/// Puts the sisters on the shells of their `mass` members, and keeps their total momentum.
inline void put_on_shell(std::span<Particle> particles, std::span<const std::size_t> sisters) {
    FourVector<double> total{};
    double threshold = 0.0;
    for (const std::size_t i : sisters) {
        total += particles[i].momentum;
        threshold += particles[i].mass;
    }
    const double mass = sqrt(mass_squared(total));
    require_room(mass, threshold);

    const auto at_rest = [&](std::size_t i, double factor) {
        FourVector<double> p = factor * boosted_to_rest(particles[i].momentum, total, mass);
        p.e = sqrt(square(particles[i].mass) + pt_squared(p) + square(p.z));
        return p;
    };
    // The energy is convex in the factor, so Newton's steps close in on it from above.
    double factor = 1.0;
    for (int step = 0; step < 60; ++step) {
        double excess = -mass;
        double slope = 0.0;
        for (const std::size_t i : sisters) {
            const FourVector<double> p = at_rest(i, factor);
            excess += p.e;
            slope += (pt_squared(p) + square(p.z)) / (factor * p.e);
        }
        if (abs(excess) < 1e-15 * mass || !(excess < factor * slope)) {
            break;
        }
        factor -= excess / slope;
    }
    for (const std::size_t i : sisters) {
        move_with_products(particles, i, boosted_from_rest(at_rest(i, factor), total, mass));
    }
}

/// The same in closed form for a massless pair, which nearly every decay is.
inline void give_pair_masses(Particle& first, Particle& second, std::array<double, 2> masses) {
    first.mass = masses[0];
    second.mass = masses[1];
    if (first.mass + second.mass == 0.0) {
        return;
    }
    const FourVector<double> p = first.momentum;
    const FourVector<double> q = second.momentum;
    const double s = 2.0 * dot(p, q);
    const double above = s - square(first.mass + second.mass);
    if (!(above > 0.0)) [[unlikely]] {
        require_room(sqrt(max(s, 0.0)), first.mass + second.mass);
    }
    const double root = sqrt(max(above, 0.0) * (s - square(first.mass - second.mass)));
    const double split = square(first.mass) - square(second.mass);
    const double scale = 0.5 / s;
    const FourVector<double> shift =
        (scale * (s - root + split)) * q - (scale * (s - root - split)) * p;
    first.momentum = p + shift;
    second.momentum = q - shift;
}

/// Whether a particle of the event has yet to get its mass.
[[nodiscard]] inline bool lacks_mass(const Particle& particle) {
    return particle.status == Status::outgoing &&
           lacks_mass(OutgoingParticle{particle.id, particle.mass});
}

/// Whether the particles at `index` and after it are massless, and all that their mother makes.
[[nodiscard]] inline bool is_massless_pair(std::span<const Particle> particles, std::size_t index) {
    const int mother = particles[index].mothers[0];
    if (mother <= 2 || index + 1 == particles.size() || particles[index + 1].mothers[0] != mother ||
        particles[index].mass != 0.0 || particles[index + 1].mass != 0.0) {
        return false;
    }
    const auto is_sister = [&](const Particle& other) { return other.mothers[0] == mother; };
    const auto after_mother = static_cast<std::size_t>(mother);
    return std::ranges::count_if(particles.subspan(after_mother), is_sister) == 2;
}

/// For the lepton at `index` and its sisters, whatever they are.
inline void give_sisters_masses(std::span<Particle> particles, std::size_t index) {
    const std::vector<std::size_t> sisters = recoiling_sisters(particles, index);
    for (const std::size_t i : sisters) {
        if (lacks_mass(particles[i])) {
            particles[i].mass = lepton_mass(particles[i].id);
        }
    }
    put_on_shell(particles, sisters);
}

/// Gives every massless charged lepton of the event its mass. Mothers come before their products.
inline void give_lepton_masses(Event& event) {
    const std::span<Particle> particles{event.particles};
    for (std::size_t index = 2; index < particles.size(); ++index) {
        if (is_massless_pair(particles, index)) {
            Particle& first = particles[index];
            Particle& second = particles[index + 1];
            give_pair_masses(first, second, {lepton_mass(first.id), lepton_mass(second.id)});
            ++index;
        } else if (lacks_mass(particles[index])) [[unlikely]] {
            give_sisters_masses(particles, index);
        }
    }
}

/// The inverse of give_lepton_masses: the event as the matrix elements of `info` take it.
[[nodiscard]] inline Event without_lepton_masses(Event event, const ProcessInfo& info) {
    const std::span<Particle> particles{event.particles};
    const auto is_due = [&](const Particle& particle) {
        return particle.mass > 0.0 &&
               std::ranges::any_of(info.outgoing, [&](const OutgoingParticle& outgoing) {
                   return outgoing.id == particle.id && lacks_mass(outgoing);
               });
    };
    for (std::size_t index = 2; index < particles.size(); ++index) {
        if (is_due(particles[index])) {
            const std::vector<std::size_t> sisters = recoiling_sisters(particles, index);
            for (const std::size_t i : sisters) {
                if (is_due(particles[i])) {
                    particles[i].mass = 0.0;
                }
            }
            put_on_shell(particles, sisters);
        }
    }
    return event;
}

}  // namespace mcnlo::detail
