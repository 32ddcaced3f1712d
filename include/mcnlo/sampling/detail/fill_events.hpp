#pragma once

#include <cmath>
#include <cstddef>
#include <span>

#include "mcnlo/sampling/detail/lanes.hpp"
#include "mcnlo/sampling/event_class.hpp"

// Makes the events of accepted points, in whichever form their class offers.
namespace mcnlo::detail::sampling {

template <EventClass C>
void fill_pack(const C& c, const AcceptedPoints& accepted, RandomStream& random,
               std::span<typename C::event_type* const> events) {
    if constexpr (PackEventClass<C>) {
        c.fill(accepted, random, events);
    } else {
        for_each_lane(
            accepted.point, events.size(), [&](std::size_t lane, std::span<const double> x) {
                // Where terms cancel, so must the events.
                const double mean = accepted.sample.value[lane] / accepted.sample.magnitude[lane];
                const double draw = std::abs(mean) < 1.0 ? 2.0 * random.uniform() - 1.0 : 0.0;
                const double sign = mean < draw ? -1.0 : 1.0;
                *events[lane] = c.event(x, sign * accepted.unit_weight, random);
            });
    }
}

template <EventClass C>
void fill_events(const C& c, std::span<const AcceptedPoints> packs, RandomStream& random,
                 std::span<typename C::event_type* const> events) {
    if constexpr (FillsManyPacks<C>) {
        c.fill_packs(packs, random, events);
    } else {
        for (std::size_t pack = 0; pack < packs.size(); ++pack) {
            fill_pack(c, packs[pack], random, events_of_pack(events, pack));
        }
    }
}

}  // namespace mcnlo::detail::sampling
