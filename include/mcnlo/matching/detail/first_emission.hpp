#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/evolving_event.hpp"

namespace mcnlo::detail {

/// Makes the first emission of S events as the shower would, but damped by the scheme's Q. The
/// shower itself goes on from the event's shower scale.
///
/// A proposal waits until a pack is full of those with the same emitter and the same group of
/// matrix elements. Each event has its own random numbers, so the order changes nothing.
class FirstEmissions {
public:
    explicit FirstEmissions(const MatchedSetup& setup) : setup_{setup} {}

    /// Takes a pack of Born events, which must stay in place until finish().
    void add(const Point& born, const AcceptedPoints& accepted, std::span<const Flow* const> flows,
             const EventRandoms& randoms, std::span<Event* const> events) {
        std::array<GlobalRecoil<Pack>, max_singlet_particles> recoils;
        std::size_t count = 0;
        for (const Emitter emitter : setup_.topology.outgoing_emitters()) {
            recoils[count++] = global_recoil(setup_, born, emitter);
        }
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            if (free_.empty()) {
                free_.push_back(&slots_.emplace_back());
            }
            Slot* const slot = free_.back();
            free_.pop_back();
            slot->emplace(setup_, born, std::span{recoils}.first(count), randoms, lane,
                          chosen_channel(accepted, lane), *flows[lane], *events[lane]);
            evolving_.push_back(slot);
            evolve();
        }
    }

    void finish() {
        while (true) {
            const auto longest = std::ranges::max_element(queues_, {}, &Queue::size);
            if (longest == queues_.end() || longest->size == 0) {
                return;
            }
            decide(*longest);
            evolve();
        }
    }

private:
    /// Slots are reused, since an event is too large for the allocator's fast path.
    using Slot = std::optional<EvolvingEvent>;

    [[nodiscard]] static EvolvingEvent& event_in(Slot* filled) {
        return **filled;  // NOLINT(bugprone-unchecked-optional-access)
    }

    struct Queue {
        Emitter emitter;
        std::size_t group;
        std::array<Slot*, lanes> events{};
        std::size_t size = 0;

        /// Lanes beyond the end repeat the last event.
        [[nodiscard]] const EvolvingEvent& operator[](std::size_t lane) const {
            return event_in(events[std::min(lane, size - 1)]);
        }
    };

    /// Until each event has ended, or waits in a queue that is not full.
    void evolve() {
        while (!evolving_.empty()) {
            Slot* const slot = evolving_.back();
            evolving_.pop_back();
            EvolvingEvent& one = event_in(slot);
            if (!one.propose()) {
                free_.push_back(slot);
                continue;
            }
            Queue& queue = queue_for(one.emitter(), one.proposed->group);
            queue.events[queue.size++] = slot;
            if (queue.size == lanes) {
                decide(queue);
            }
        }
    }

    [[nodiscard]] Queue& queue_for(Emitter emitter, std::size_t group) {
        const auto found = std::ranges::find_if(queues_, [&](const Queue& queue) {
            return queue.emitter == emitter && queue.group == group;
        });
        return found != queues_.end() ? *found : queues_.emplace_back(Queue{emitter, group});
    }

    /// Keeps each proposal with probability Q, over the factor on the trials. The others go on.
    void decide(Queue& queue) {
        const auto pack = [&](const auto& value) {
            return pack_of([&](std::size_t lane) { return value(queue[lane]); });
        };
        const Point born =
            joined_lanes(setup_, [&](std::size_t lane) -> auto& { return queue[lane].born; });
        const BornAmplitudes amplitudes{setup_, born};
        const KnownEmission known{
            born,
            amplitudes,
            queue.emitter,
            {pack([](const auto& one) { return one.proposal.branching.virtuality; }),
             pack([](const auto& one) { return one.proposal.branching.cos; })}};
        const Radiation<Pack> radiation{
            pack([](const auto& one) { return one.proposal.radiation.x; }),
            pack([](const auto& one) { return one.proposal.radiation.y; })};
        const Angle<Pack> azimuth =
            angle_of_turns(pack([](const auto& one) { return one.turns_of_emission; }));
        const AnyProjection& projection = setup_.projection;
        const RealPoint real =
            is_beam(queue.emitter)
                ? radiate(setup_, projection, born, queue.emitter, radiation, azimuth)
                : radiate_outgoing(setup_, projection, born, queue.emitter, known.branching,
                                   azimuth);

        const EmissionTerms emission{setup_, real, {&queue.group, 1}, &known};
        EmissionLuminosities luminosities;
        if (!setup_.damps_all_flavours_alike) {
            emission.set_luminosities(setup_.nominal, luminosities);
        }
        const EventRecord record{
            setup_, real, angle_of_turns(pack([](const auto& one) { return one.turns_of_whole; }))};
        for (std::size_t lane = 0; lane < queue.size; ++lane) {
            Slot* const slot = queue.events[lane];
            EvolvingEvent& one = event_in(slot);
            const RealChannel& channel = *one.proposed;
            const Pack q = emission.damping(emission.of(channel), channel, luminosities);
            if (one.random.uniform() * setup_.trial_factor < finite_weight(q[lane])[0]) {
                record.write_particles(lane, channel, one.tags(), one.event);
                free_.push_back(slot);
            } else {
                evolving_.push_back(slot);
            }
        }
        queue.size = 0;
    }

    const MatchedSetup& setup_;
    std::deque<Slot> slots_;
    std::vector<Slot*> free_;
    std::vector<Slot*> evolving_;
    std::vector<Queue> queues_;
};

}  // namespace mcnlo::detail
