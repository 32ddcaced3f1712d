#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <string>

#include "mcnlo/event/event.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace support {

inline int three_times_charge(int id) {
    const int kind = std::abs(id);
    const int of_particle = kind <= 6    ? (kind % 2 == 0 ? 2 : -1)
                            : kind <= 16 ? -3 * (kind % 2)
                            : kind == 24 ? 3
                                         : 0;
    return id > 0 ? of_particle : -of_particle;
}

inline double size_of(const mcnlo::FourVector<>& p) {
    return std::abs(p.e) + std::abs(p.x) + std::abs(p.y) + std::abs(p.z);
}

/// What is wrong with an event at up to 13.6 TeV whose resonances have no colour, or nothing.
inline std::string defect_of(const mcnlo::Event& event, double unit_weight) {
    using namespace mcnlo;
    const auto& particles = event.particles;
    const double energy = particles[0].momentum.e + particles[1].momentum.e;
    // What flows into the hard vertex (0) and into each resonance.
    std::map<int, FourVector<>> momenta;
    std::map<int, int> charges;
    std::map<int, int> colours;
    int position = 0;
    for (const Particle& particle : particles) {
        const int sign = particle.status == Status::incoming ? 1 : -1;
        const int vertex = particle.mothers[0] > 2 ? particle.mothers[0] : 0;
        momenta[vertex] += static_cast<double>(sign) * particle.momentum;
        charges[vertex] += sign * three_times_charge(particle.id);
        ++position;
        if (particle.status == Status::resonance) {
            momenta[position] += particle.momentum;
            charges[position] += three_times_charge(particle.id);
        }
        colours[particle.colours[0]] += sign;
        colours[particle.colours[1]] -= sign;
        const bool is_quark = std::abs(particle.id) <= 6;
        if ((particle.colours[0] != 0) != (particle.id == gluon || (is_quark && particle.id > 0)) ||
            (particle.colours[1] != 0) != (particle.id == gluon || (is_quark && particle.id < 0)) ||
            (particle.id == gluon && particle.colours[0] == particle.colours[1])) {
            return "colour tags that do not suit a particle";
        }
        if (!(std::abs(mass_squared(particle.momentum) - particle.mass * particle.mass) <
              1e-10 * energy * energy)) {
            return "a particle off its mass shell";
        }
    }
    const auto unbalanced = [](const auto& entry) { return entry.first > 0 && entry.second != 0; };
    if (!std::ranges::all_of(
            momenta, [&](const auto& entry) { return size_of(entry.second) < 1e-11 * energy; })) {
        return "momentum is not conserved";
    }
    if (charges[0] != 0 || std::ranges::any_of(charges, unbalanced) ||
        std::ranges::any_of(colours, unbalanced)) {
        return "charge or colour is not conserved";
    }
    if (std::abs(event.weight) != unit_weight || !(event.shower_scale > 0.0) ||
        !(event.alpha_s > 0.0)) {
        return "a wrong weight or scale";
    }
    return std::max(particles[0].momentum.e, particles[1].momentum.e) < 6800.0
               ? ""
               : "a parton beyond its beam";
}

}  // namespace support
