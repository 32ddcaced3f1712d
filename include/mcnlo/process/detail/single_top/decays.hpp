#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <vector>

#include "mcnlo/core/error.hpp"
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
/// stays. The momenta are in the partonic rest frame, and an absent parton's is zero.
inline void reshuffle(std::span<FourVector<Pack>> p, const Pack& mass) {
    const Pack total = p[0].e + p[1].e;
    Pack light = 0.0;
    for (const FourVector<Pack>& parton : p.subspan(top_leg + 1)) {
        light += parton.e;
    }
    // The smaller root of (total - scale light)^2 = mass^2 + scale^2 size.
    const Pack size = pt_squared(p[top_leg]) + square(p[top_leg].z);
    const Pack room = (total - mass) * (total + mass);
    const Pack scale =
        select(room > 0.0, room / (total * light + sqrt(square(mass * light) + room * size)), 1.0);
    for (FourVector<Pack>& outgoing : p.subspan(top_leg)) {
        outgoing = scale * outgoing;
    }
    p[top_leg].e = sqrt(mass * mass + scale * scale * size);
}

/// Masses below the partons' energy. The pole mass, if that energy is no greater.
[[nodiscard]] inline Pack draw_mass(const top_decay::Model& model, const Pack& total,
                                    top_decay::UniformPacks& random) {
    const Mask has_room = total > model.mass();
    Pack mass = model.mass();
    for (Mask again = has_room; any(again); again = has_room && mass >= total) {
        mass = select(again, model.draw_mass(random), mass);
    }
    return mass;
}

/// Decays the top of finished events, at unchanged weight, with its polarisation in the tree
/// amplitude of each event's channel and multiplicity (hep-ph/0702198). An event has the incoming
/// partons, the top on shell, and one or two partons. W, b and the W's products are appended.
inline void decay(const top_decay::EventPack& events, const Exchange& exchange,
                  const top_decay::Model& model, top_decay::UniformPacks& random) {
    std::array<Crossing, lanes> crossings{};
    for (std::size_t lane = 0; lane < events.size(); ++lane) {
        crossings[lane] = crossing_of(events[lane]);
    }
    const top_decay::PartonicFrame frame{events};
    std::array<FourVector<Pack>, 5> p{frame.incoming(0), frame.incoming(1)};
    const Mask has_emission =
        pack_of([&](std::size_t lane) { return static_cast<double>(events[lane].size()); }) > 4.0;
    for (std::size_t i = top_leg; i < p.size(); ++i) {
        const auto momentum = [&](std::size_t lane) {
            return events[lane][std::min(i, events[lane].size() - 1)].momentum;
        };
        p[i] = frame.from_laboratory(pack_momenta(momentum), i == top_leg ? model.mass() : 0.0);
    }
    p.back() = select(has_emission, 1.0, 0.0) * p.back();
    std::array<Eigen::Vector3d, lanes> spins;
    for (std::size_t lane = 0; lane < events.size(); ++lane) {
        const auto own = top_decay::momenta_in(p, lane);
        spins[lane] =
            polarisation(exchange, std::span{own}.first(events[lane].size()), crossings[lane]);
        if (!spins[lane].allFinite()) {
            throw NumericalError{"the top's polarisation is not finite at an event's momenta"};
        }
    }

    const Pack mass = draw_mass(model, p[0].e + p[1].e, random);
    if (model.has_line_shape()) {
        reshuffle(p, mass);
        for (std::size_t i = top_leg + 1; i < p.size(); ++i) {
            const FourVector<Pack> moved = frame.to_laboratory(p[i], 0.0);
            for (std::size_t lane = 0; lane < events.size(); ++lane) {
                if (i < events[lane].size()) {
                    events[lane][i].momentum = lane_of(moved, lane);
                }
            }
        }
    }
    const top_decay::WChannels channels = model.draw_channels(random);
    const top_decay::DecayPoint unpolarised = model.draw_decay(mass, channels, random);
    const Pack along = pack_of([&](std::size_t lane) {
        return lane < events.size() ? spins[lane].dot(unpolarised.analyser(lane)) : 0.0;
    });
    const top_decay::DecayPoint point =
        frame.to_laboratory(top_decay::polarised(unpolarised, along, random), p[top_leg], mass);
    for (std::size_t lane = 0; lane < events.size(); ++lane) {
        std::vector<Particle>& particles = events[lane];
        const std::size_t size = particles.size();
        particles.resize(size + 4);
        particles[top_leg].mass = mass[lane];
        top_decay::write(particles, top_leg, size, size + 2, *channels[lane], point, lane);
    }
}

}  // namespace mcnlo::detail::single_top
