#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/event/event.hpp"
#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/process/detail/flavour_draw.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"

namespace mcnlo::detail {

/// The position of an S event's Born channel.
[[nodiscard]] inline std::size_t born_channel_of(const Calculation& calculation,
                                                 const Event& event) {
    const ProcessInfo& info = calculation.info();
    const std::vector<ColouredChannel>& channels = calculation.topology.born();
    if (event.particles.size() == 2 + info.resonances.size() + info.outgoing.size()) {
        const auto outgoing = std::span{event.particles}.last(info.outgoing.size());
        for (std::size_t index = 0; index < channels.size(); ++index) {
            const ColouredChannel& channel = channels[index];
            if (channel.first == event.particles[0].id && channel.second == event.particles[1].id &&
                std::ranges::equal(outgoing, std::span{channel.ids}.subspan(2), {},
                                   &Particle::id)) {
                return index;
            }
        }
    }
    refuse_input({"the event is no Born event of process ", info.name});
}

/// An S event, in every lane.
[[nodiscard]] inline Point born_point_of(const Calculation& calculation, const Event& event) {
    Point point{calculation};
    for (const Leg leg : both_legs) {
        point.fractions[leg] =
            event.particles[leg].momentum.e / calculation.collider.beam_energy(leg);
    }
    point.mass = calculation.collider.energy() * sqrt(point.fractions[0] * point.fractions[1]);
    std::size_t index = event.particles.size() - point.particles;
    for (FourVector<Pack>& p : point.outgoing()) {
        const FourVector<double>& from = event.particles[index++].momentum;
        p = {from.e, from.x, from.y, from.z};
    }
    point.boost_outgoing(1.0 / (calculation.collider.boost() * point.boost()));
    point.set_hardness(calculation);
    point.complete(calculation, 0.5 * point.mass);
    return point;
}

[[nodiscard]] inline double event_damping(const MatchedSetup& setup, const Event& event, Leg leg,
                                          int parent, const Radiation<double>& r, double azimuth) {
    checked("the leg", static_cast<double>(leg), leg < both_legs.size(), "0 or 1");
    checked("the radiation's x", r.x, r.x > 0.0 && r.x <= 1.0 + 1e-9, "in (0, 1]");
    checked("the radiation's y", r.y, std::abs(r.y) <= 1.0 + 1e-9, "in [-1, 1]");
    checked("the azimuth", azimuth, true, "finite");
    Event plain = before_flavour_draw(event, setup.info());
    const RealChannel& channel =
        setup.topology.after_splitting(born_channel_of(setup, plain), leg, parent);
    if (!setup.damped() || scaled_pt_squared(r) <= least_scaled_pt_squared) {
        return 1.0;
    }
    const Point born = born_point_of(setup, without_lepton_masses(std::move(plain), setup.info()));
    const RealPoint real = radiate(setup, setup.projection, born, leg, {r.x, r.y},
                                   {std::cos(azimuth), std::sin(azimuth)});
    const EmissionTerms emission{setup, real, {&channel.group, 1}};
    return emission.damping(emission.of(channel), channel, emission.luminosities(setup.nominal))[0];
}

}  // namespace mcnlo::detail
