#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/process/detail/single_top/amplitudes.hpp"
#include "mcnlo/process/detail/top_decay/model.hpp"
#include "mcnlo/process/detail/top_decay/record.hpp"

namespace mcnlo::detail::single_top {

/// Read as outgoing, and conjugated if the top is an antitop, each leg has a flavour of its own
/// kind. So the light partons may come in either order.
[[nodiscard]] inline Crossing crossing_of(std::span<const Particle> particles) {
    const std::size_t size = particles.size();
    Crossing x{size, size, size, size};
    if ((size == 4 || size == 5) && std::abs(particles[top_leg].id) == 6) {
        const int sign = particles[top_leg].id / 6;
        for (std::size_t i = 0; i < size; ++i) {
            const int flavour = (i < top_leg ? -sign : sign) * particles[i].id;
            if (particles[i].id == gluon) {
                x.g = i;
            } else if (i != top_leg) {
                (flavour == -5 ? x.b : flavour < 0 ? x.u : x.d) = i;
            }
        }
    }
    if (x.u == size || x.b == size || x.d == size || x.g == 5) {
        refuse_input({"the decay of a single top needs the partons of one of its subprocesses"});
    }
    return x;
}

/// The mean direction, times 3, of the down-type fermion in the top's rest frame.
[[nodiscard]] inline Eigen::Vector3d polarisation(const Exchange& exchange, Momenta<double> p,
                                                  const Crossing& x) {
    FourVector<> n = p[x.d];
    if (p.size() == 5) {
        const auto [u, b, t, d, g] = exchange.real_vector(Invariants{p, exchange.mass_t}, x);
        const auto outgoing = [&](std::size_t leg) { return leg < top_leg ? -p[leg] : p[leg]; };
        n = u * outgoing(x.u) + b * outgoing(x.b) + t * p[top_leg] + d * outgoing(x.d) +
            g * outgoing(x.g);
    }
    n = boosted_to_rest(n, p[top_leg], exchange.mass_t);
    return Eigen::Vector3d{n.x, n.y, n.z} / n.e;
}

/// Gives the top another mass, and scales all outgoing three-momenta alike so that the energy
/// stays. The momenta are in the partonic rest frame.
inline void reshuffle(std::span<FourVector<>> p, double mass) {
    const double total = p[0].e + p[1].e;
    double light = 0.0;
    for (const FourVector<>& parton : p.subspan(top_leg + 1)) {
        light += parton.e;
    }
    // The smaller root of (total - scale light)^2 = mass^2 + scale^2 size.
    const double size = pt_squared(p[top_leg]) + square(p[top_leg].z);
    const double room = (total - mass) * (total + mass);
    const double scale = room / (total * light + sqrt(square(mass * light) + room * size));
    for (FourVector<>& outgoing : p.subspan(top_leg)) {
        outgoing = scale * outgoing;
    }
    p[top_leg].e = sqrt(mass * mass + scale * scale * size);
}

/// Decays the top of a finished event, at unchanged weight, with its polarisation in the tree
/// amplitude of that event's channel and multiplicity (hep-ph/0702198). The event has the incoming
/// partons, the top on shell, and one or two partons. W, b and the W's products are appended.
inline void decay(std::vector<Particle>& particles, const Exchange& exchange,
                  const top_decay::Model& model, RandomStream& random) {
    const Crossing x = crossing_of(particles);
    const std::size_t size = particles.size();
    const top_decay::PartonicFrame frame{particles};
    std::array<FourVector<>, 5> momenta{frame.incoming(0), frame.incoming(1)};
    const std::span p = std::span{momenta}.first(size);
    for (std::size_t i = top_leg; i < size; ++i) {
        p[i] = frame.from_laboratory(particles[i].momentum, i == top_leg ? model.mass() : 0.0);
    }
    const Eigen::Vector3d spin = polarisation(exchange, p, x);
    if (!spin.allFinite()) {
        throw NumericalError{"the top's polarisation is not finite at an event's momenta"};
    }

    double mass = model.mass();
    if (const double total = p[0].e + p[1].e; model.has_line_shape() && total > mass) {
        do {
            mass = model.draw_mass(random);
        } while (mass >= total);
        reshuffle(p, mass);
        for (std::size_t i = top_leg + 1; i < size; ++i) {
            particles[i].momentum = frame.to_laboratory(p[i], 0.0);
        }
    }
    const top_decay::WChannel& channel = model.draw_channel(random);
    const top_decay::DecayPoint point =
        oriented(model.draw_decay(mass, channel, random), spin, random);
    particles.resize(size + 4);
    particles[top_leg].mass = mass;
    top_decay::write(particles, top_leg, size, size + 2, channel,
                     frame.to_laboratory(point, p[top_leg], mass));
}

}  // namespace mcnlo::detail::single_top
