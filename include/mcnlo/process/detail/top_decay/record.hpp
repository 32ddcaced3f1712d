#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/event/event.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/detail/top_decay/kinematics.hpp"

namespace mcnlo::detail::top_decay {

/// The rest frame of an event's incoming partons.
class PartonicFrame {
public:
    explicit PartonicFrame(std::span<const Particle> particles)
        : boost_{sqrt(particles[0].momentum.e / particles[1].momentum.e)},
          energy_{particles[1].momentum.e * boost_} {}

    /// The incoming parton 0 or 1.
    [[nodiscard]] FourVector<> incoming(std::size_t leg) const {
        return {energy_, 0.0, 0.0, leg == 0 ? energy_ : -energy_};
    }

    [[nodiscard]] FourVector<> from_laboratory(const FourVector<>& p, double mass) const {
        const auto cone = light_cone(p, mass * mass);
        const double plus = 0.5 * cone.plus / boost_;
        const double minus = 0.5 * cone.minus * boost_;
        return {plus + minus, p.x, p.y, plus - minus};
    }

    [[nodiscard]] FourVector<> to_laboratory(const FourVector<>& p, double mass) const {
        const auto cone = light_cone(p, mass * mass);
        const double plus = 0.5 * cone.plus * boost_;
        const double minus = 0.5 * cone.minus / boost_;
        return {plus + minus, p.x, p.y, plus - minus};
    }

    /// Takes a decay from the rest frame of `top`, which is given in this frame.
    [[nodiscard]] DecayPoint to_laboratory(const DecayPoint& point, const FourVector<>& top,
                                           double mass) const {
        const auto moved = [&](const FourVector<>& at_rest) {
            return boosted_along_z(boosted_from_rest(at_rest, top, mass), boost_);
        };
        return {point.mass_w, moved(point.bottom), moved(point.down), moved(point.up)};
    }

private:
    double boost_;
    double energy_;
};

/// Puts the W at `place` and the b after it, and the W's products from `products_place` on.
inline void write(std::span<Particle> particles, std::size_t top_place, std::size_t place,
                  std::size_t products_place, const WChannel& channel, const DecayPoint& point) {
    Particle& top = particles[top_place];
    const int sign = top.id > 0 ? 1 : -1;
    const auto from = [](std::size_t mother) {
        return std::array{static_cast<int>(mother + 1), static_cast<int>(mother + 1)};
    };
    int tag = 501;
    for (const Particle& particle : particles) {
        tag = std::max({tag, particle.colours[0] + 1, particle.colours[1] + 1});
    }
    const auto product = [&](const Fermion& fermion, const FourVector<>& momentum) {
        const int id = sign * fermion.id;
        Particle particle{id, Status::outgoing, from(place), {}, momentum, fermion.mass};
        if (std::abs(id) < 6) {
            particle.colours[id > 0 ? 0 : 1] = tag;
        } else if (std::abs(id) == static_cast<int>(Lepton::tau)) {
            particle.helicity = id > 0 ? -1.0 : 1.0;
        }
        return particle;
    };
    const FourVector<> w = point.down + point.up;
    top.status = Status::resonance;
    top.momentum = w + point.bottom;
    particles[place] = {sign * 24, Status::resonance, from(top_place), {}, w, point.mass_w};
    particles[place + 1] = {sign * 5,    Status::outgoing, from(top_place),
                            top.colours, point.bottom,     bottom_mass};
    particles[products_place] = product(channel.down, point.down);
    particles[products_place + 1] = product(channel.up, point.up);
}

}  // namespace mcnlo::detail::top_decay
