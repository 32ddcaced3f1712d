#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/event/event.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/detail/top_decay/kinematics.hpp"
#include "mcnlo/sampling/event_class.hpp"

namespace mcnlo::detail::top_decay {

/// Up to `lanes` events. The lanes beyond them repeat the last.
class EventPack {
public:
    explicit EventPack(std::span<Event* const> events) : events_{events} {}

    [[nodiscard]] std::size_t size() const { return events_.size(); }
    [[nodiscard]] std::vector<Particle>& operator[](std::size_t lane) const {
        return events_[std::min(lane, events_.size() - 1)]->particles;
    }

private:
    std::span<Event* const> events_;
};

/// Calls `decay(pack, numbers)` for one pack of the events after the other.
template <std::invocable<const EventPack&, UniformPacks&> Decay>
void for_each_pack(std::span<Event* const> events, RandomStream& random, const Decay& decay) {
    for (std::size_t pack = 0; pack * lanes < events.size(); ++pack) {
        UniformPacks numbers{RandomStream{random.bits(), "top decays"}};
        decay(EventPack{events_of_pack(events, pack)}, numbers);
    }
}

/// The rest frame of events' incoming partons.
class PartonicFrame {
public:
    explicit PartonicFrame(const EventPack& events) {
        const auto energy_of = [&](std::size_t leg) {
            return pack_of([&](std::size_t lane) { return events[lane][leg].momentum.e; });
        };
        boost_ = sqrt(energy_of(0) / energy_of(1));
        energy_ = energy_of(1) * boost_;
    }

    /// The incoming parton 0 or 1.
    [[nodiscard]] FourVector<Pack> incoming(std::size_t leg) const {
        return {energy_, 0.0, 0.0, leg == 0 ? energy_ : -energy_};
    }

    [[nodiscard]] FourVector<Pack> from_laboratory(const FourVector<Pack>& p, double mass) const {
        return on_shell(p, mass, 1.0 / boost_);
    }
    [[nodiscard]] FourVector<Pack> to_laboratory(const FourVector<Pack>& p, double mass) const {
        return on_shell(p, mass, boost_);
    }

    /// Takes a decay from the rest frame of `top`, which is given in this frame.
    [[nodiscard]] DecayPoint to_laboratory(const DecayPoint& point, const FourVector<Pack>& top,
                                           const Pack& mass) const {
        const auto moved = [&, boosted = BoostAlongZ{boost_}](const FourVector<Pack>& at_rest) {
            return boosted(boosted_from_rest(at_rest, top, mass));
        };
        return {point.mass_w, moved(point.bottom), moved(point.down), moved(point.up)};
    }

private:
    /// A boost along z that keeps the mass to all its digits.
    [[nodiscard]] static FourVector<Pack> on_shell(const FourVector<Pack>& p, double mass,
                                                   const Pack& factor) {
        const auto cone = light_cone(p, Pack{mass * mass});
        const Pack plus = 0.5 * cone.plus * factor;
        const Pack minus = 0.5 * cone.minus / factor;
        return {plus + minus, p.x, p.y, plus - minus};
    }

    Pack boost_;
    Pack energy_;
};

/// The momenta of one lane.
[[nodiscard]] inline std::array<FourVector<>, 5> momenta_in(
    const std::array<FourVector<Pack>, 5>& p, std::size_t lane) {
    std::array<FourVector<>, 5> one{};
    std::ranges::transform(p, one.begin(), [&](const auto& pack) { return lane_of(pack, lane); });
    return one;
}

/// Puts the W at `place` and the b after it, and the W's products from `products_place` on.
inline void write(std::span<Particle> particles, std::size_t top_place, std::size_t place,
                  std::size_t products_place, const WChannel& channel, const DecayPoint& point,
                  std::size_t lane) {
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
    const FourVector<> bottom = lane_of(point.bottom, lane);
    const FourVector<> down = lane_of(point.down, lane);
    const FourVector<> up = lane_of(point.up, lane);
    const FourVector<> w = down + up;
    top.status = Status::resonance;
    top.momentum = w + bottom;
    particles[place] = {sign * 24, Status::resonance, from(top_place), {}, w, point.mass_w[lane]};
    particles[place + 1] = {sign * 5,    Status::outgoing, from(top_place),
                            top.colours, bottom,           bottom_mass};
    particles[products_place] = product(channel.down, down);
    particles[products_place + 1] = product(channel.up, up);
}

}  // namespace mcnlo::detail::top_decay
