#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// One lane of a Born point, from which packs can be put together in another way.
struct BornLane {
    BornLane(const Point& point, std::size_t lane)
        : fractions{point.fractions[0][lane], point.fractions[1][lane]},
          mass{point.mass[lane]},
          hardness{point.hardness[lane]},
          softness{point.softness[lane]},
          scale{point.scale[lane]} {
        for (std::size_t leg = 0; leg < 2 + point.particles; ++leg) {
            momenta[leg] = lane_of(point.momenta[leg], lane);
        }
    }

    std::array<FourVector<double>, max_born_legs> momenta;
    Fractions<double> fractions;
    double mass;
    double hardness;
    double softness;
    double scale;
};

/// The point with `of(lane)` in each lane.
template <std::invocable<std::size_t> BornOfLane>
[[nodiscard]] Point joined_lanes(const Calculation& calculation, const BornOfLane& of) {
    Point point{calculation};
    for (std::size_t leg = 2; leg < 2 + point.particles; ++leg) {
        point.momenta[leg] = pack_momenta([&](std::size_t lane) { return of(lane).momenta[leg]; });
    }
    for (const Leg leg : both_legs) {
        point.fractions[leg] = pack_of([&](std::size_t lane) { return of(lane).fractions[leg]; });
    }
    point.mass = pack_of([&](std::size_t lane) { return of(lane).mass; });
    point.hardness = pack_of([&](std::size_t lane) { return of(lane).hardness; });
    point.softness = pack_of([&](std::size_t lane) { return of(lane).softness; });
    point.scale = pack_of([&](std::size_t lane) { return of(lane).scale; });
    point.set_legs(0.5 * point.mass);
    return point;
}

}  // namespace mcnlo::detail
