#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/shower/detail/pythia8_evolution.hpp"

namespace mcnlo::detail {

/// Under positive matching, makes the first emission of a pack of S events as Pythia would, but
/// damped by Q. Pythia itself cannot be told to veto, and goes on from the event's shower scale.
class FirstEmission {
public:
    FirstEmission(const MatchedSetup& setup, const Point& born, const AcceptedPoints& accepted,
                  const EventRandoms& randoms, std::span<Event* const> events)
        : setup_{setup}, born_{born}, randoms_{randoms}, events_{events} {
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            const Channel& channel = setup.flavours.born()[chosen_channel(accepted, lane)];
            lanes_[lane].emplace(setup, born, lane, channel, events[lane]->shower_scale,
                                 randoms.bits[lane]);
        }
    }

    void run() {
        while (propose()) {
            decide();
        }
    }

private:
    /// An event that is still evolving.
    struct Lane {
        Lane(const MatchedSetup& setup, const Point& point, std::size_t lane,
             const Channel& channel, double start, std::uint64_t key)
            : born{channel},
              random{key, "first emission"},
              evolution{setup.options.pdf,
                        setup.collider,
                        setup.shower.pythia_alpha_s(),
                        {{channel.first, channel.second},
                         {point.fractions[0][lane], point.fractions[1][lane]},
                         point.mass[lane]},
                        start,
                        random} {}

        const Channel& born;
        RandomStream random;
        Pythia8Evolution evolution;
        const RealChannel* proposed = nullptr;
    };

    /// Evolves each lane to its next proposal. False if none has one.
    bool propose() {
        initials_ = {};
        for (std::size_t index = 0; index < events_.size(); ++index) {
            auto& lane = lanes_[index];
            if (!lane) {
                continue;
            }
            const std::optional<Proposal> proposal = lane->evolution.next();
            events_[index]->shower_scale = lane->evolution.scale();
            if (!proposal) {
                lane.reset();
                continue;
            }
            lane->proposed =
                &setup_.flavours.after_splitting(lane->born, proposal->leg, proposal->parent);
            radiation_.x.set(index, proposal->radiation.x);
            radiation_.y.set(index, proposal->radiation.y);
            turns_.set(index, lane->random.uniform());
            legs_.set(index, static_cast<double>(proposal->leg));
            initials_.insert(initial_of(*lane->proposed));
        }
        return !initials_.members().empty();
    }

    /// Keeps each proposal with probability Q.
    void decide() {
        const RealPoint real = proposed_point();
        const EmissionTerms emission{setup_, real, initials_.members()};
        const EmissionLuminosities luminosities = emission.luminosities(setup_.nominal);
        const EventRecord record{setup_, real, angle_of_turns(randoms_.turns)};
        for (std::size_t index = 0; index < events_.size(); ++index) {
            auto& lane = lanes_[index];
            if (lane && lane->random.uniform() < finite_weight(emission.damping(
                                                     *lane->proposed, luminosities)[index])[0]) {
                record.write_particles(index, *lane->proposed, randoms_.reversed_colours(index),
                                       *events_[index]);
                lane.reset();
            }
        }
    }

    /// Each lane has its own emitting leg.
    [[nodiscard]] RealPoint proposed_point() const {
        const auto off = [&](Leg leg) {
            return radiate(setup_, setup_.shower.projection(), born_, leg, radiation_,
                           angle_of_turns(turns_));
        };
        RealPoint point = off(0);
        const RealPoint other = off(1);
        const auto blend = [second = legs_ == 1.0](Pack& into, const Pack& from) {
            into = select(second, from, into);
        };
        for (std::size_t i = 0; i < point.particles; ++i) {
            for (const auto component : {&FourVector<Pack>::e, &FourVector<Pack>::x,
                                         &FourVector<Pack>::y, &FourVector<Pack>::z}) {
                blend(point.outgoing()[i].*component, other.outgoing()[i].*component);
            }
        }
        blend(point.fractions[0], other.fractions[0]);
        blend(point.fractions[1], other.fractions[1]);
        blend(point.scale, other.scale);
        return point;
    }

    const MatchedSetup& setup_;
    const Point& born_;
    const EventRandoms& randoms_;
    std::span<Event* const> events_;
    std::array<std::optional<Lane>, lanes> lanes_;
    Radiation<Pack> radiation_{0.5, 0.0};
    Pack turns_ = 0.5;
    Pack legs_ = 0.0;
    InitialSet initials_;
};

}  // namespace mcnlo::detail
