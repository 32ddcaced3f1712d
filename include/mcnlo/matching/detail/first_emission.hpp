#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/matching/detail/real_colours.hpp"

namespace mcnlo::detail {

/// Makes the first emission of a pack of S events as the shower would, but damped by the scheme's
/// Q. The shower itself goes on from the event's shower scale.
class FirstEmission {
public:
    FirstEmission(const MatchedSetup& setup, const Point& born, const AcceptedPoints& accepted,
                  std::span<const Flow* const> flows, const EventRandoms& randoms,
                  std::span<Event* const> events)
        : setup_{setup}, born_{born}, randoms_{randoms}, events_{events} {
        for (std::size_t index = 0; index < events.size(); ++index) {
            start(lanes_[index].emplace(chosen_channel(accepted, index), *flows[index],
                                        randoms.bits[index]),
                  index);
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
        Lane(std::size_t of_channel, const Flow& in_flow, std::uint64_t key)
            : channel{of_channel}, flow{in_flow}, random{key, "first emission"} {}

        /// An outgoing emitter, and the line that it emits from.
        struct End {
            Emitter emitter;
            ColourLine line;
        };

        std::size_t channel;
        const Flow& flow;
        RandomStream random;
        std::vector<End> ends;
        std::vector<DipoleEnd<double>> kinematics;  ///< Of each end.
        std::unique_ptr<EvolutionInterface> evolution;
        std::size_t source = 0;  ///< Of the proposal.
        const RealChannel* proposed = nullptr;

        [[nodiscard]] Emitter emitter() const {
            return is_beam(source) ? source : ends.at(source - 2).emitter;
        }
    };

    void start(Lane& lane, std::size_t index) const {
        const ColouredChannel& channel = setup_.topology.born()[lane.channel];
        for (const Emitter emitter : setup_.topology.outgoing_emitters()) {
            const GlobalRecoil<Pack> recoil = global_recoil(setup_, born_, emitter);
            for (const ColourLine& line : lane.flow.lines) {
                if (line.touches(emitter)) {
                    const DipoleEnd<Pack> end = dipole_end(setup_.topology, born_, recoil, emitter,
                                                           line.partner_of(emitter));
                    lane.ends.push_back({emitter, line});
                    lane.kinematics.push_back(
                        {{recoil.total_mass[index], recoil.mass[index], recoil.others_mass[index]},
                         end.partner_mass[index],
                         end.product[index],
                         channel.ids[emitter] == gluon});
                }
            }
        }
        lane.evolution =
            setup_.shower.evolution({setup_.options.pdf,
                                     setup_.collider,
                                     {channel.first, channel.second},
                                     {born_.fractions[0][index], born_.fractions[1][index]},
                                     born_.mass[index],
                                     events_[index]->shower_scale,
                                     lane.kinematics,
                                     setup_.trial_factor,
                                     setup_.nominal.pdf_2},
                                    lane.random);
    }

    /// Either product of an outgoing gluon may count as the emitted one.
    static void choose_emitted_parton(Lane& lane, Proposal& proposal) {
        if (is_beam(proposal.source) || !lane.kinematics[proposal.source - 2].is_gluon) {
            return;
        }
        const std::size_t end = proposal.source - 2;
        if (lane.random.uniform() >
            share_as_emitted(lane.kinematics[end].recoil, proposal.branching)) {
            proposal.branching.cos = -proposal.branching.cos;
            proposal.emitted = proposal.emitted == gluon ? gluon : -proposal.emitted;
            // That product lies on the gluon's other line, whose end is next to this one.
            const bool is_first = end == 0 || lane.ends[end - 1].emitter != lane.ends[end].emitter;
            proposal.source = is_first ? proposal.source + 1 : proposal.source - 1;
        }
    }

    /// Evolves each lane to its next proposal. False if none has one.
    bool propose() {
        groups_ = {};
        emitters_ = {};
        for (std::size_t index = 0; index < events_.size(); ++index) {
            auto& lane = lanes_[index];
            if (!lane) {
                continue;
            }
            std::optional<Proposal> proposal = lane->evolution->next();
            events_[index]->shower_scale = lane->evolution->scale();
            if (!proposal) {
                lane.reset();
                continue;
            }
            choose_emitted_parton(*lane, *proposal);
            lane->source = proposal->source;
            const Emitter emitter = lane->emitter();
            lane->proposed = &setup_.topology.after_splitting(
                lane->channel, emitter, is_beam(emitter) ? proposal->parent : proposal->emitted);
            if (is_beam(emitter)) {
                radiation_.x.set(index, proposal->radiation.x);
                radiation_.y.set(index, proposal->radiation.y);
            } else {
                branching_.virtuality.set(index, proposal->branching.virtuality);
                branching_.cos.set(index, proposal->branching.cos);
            }
            turns_.set(index, lane->random.uniform());
            emitter_of_lane_.set(index, static_cast<double>(emitter));
            groups_.insert(lane->proposed->group);
            emitters_.insert(emitter);
        }
        return !groups_.members().empty();
    }

    /// Keeps each proposal with probability Q, over the factor on the trials.
    void decide() {
        const RealPoint real = proposed_point();
        const EmissionTerms emission{setup_, real, groups_.members()};
        EmissionLuminosities luminosities;
        if (!setup_.damps_all_flavours_alike) {
            emission.set_luminosities(setup_.nominal, luminosities);
        }
        const EventRecord record{setup_, real, angle_of_turns(randoms_.turns)};
        for (std::size_t index = 0; index < events_.size(); ++index) {
            auto& lane = lanes_[index];
            if (!lane) {
                continue;
            }
            const RealChannel& channel = *lane->proposed;
            const Pack q = emission.damping(emission.of(channel), channel, luminosities);
            if (lane->random.uniform() * setup_.trial_factor < finite_weight(q[index])[0]) {
                record.write_particles(index, channel, tags_of(*lane, randoms_.bits[index]),
                                       *events_[index]);
                lane.reset();
            }
        }
    }

    /// A gluon goes between the emitter and its partner. A gluon that emits has two of those.
    [[nodiscard]] ColourTags tags_of(const Lane& lane, std::uint64_t bits) const {
        const RealChannel& channel = *lane.proposed;
        const std::size_t emitted = 2 + born_.particles;
        if (!channel.flows.empty()) {
            return own_tags(channel, bits);
        }
        if (channel.emitted != gluon) {
            return lane.flow.with_quark(lane.emitter(), channel.emitted, emitted);
        }
        if (!is_beam(lane.source)) {
            return lane.flow.with_gluon(lane.ends[lane.source - 2].line, emitted);
        }
        const ColourLine* chosen = nullptr;
        for (const ColourLine& line : lane.flow.lines) {
            if (line.touches(lane.source) && (chosen == nullptr || bits % 2 == 1)) {
                chosen = &line;
            }
        }
        return lane.flow.with_gluon(*chosen, emitted);
    }

    /// Each lane has its own emitter. One without a proposal gets a valid point off the first beam.
    [[nodiscard]] RealPoint proposed_point() const {
        const Angle<Pack> azimuth = angle_of_turns(turns_);
        const AnyProjection& projection = setup_.shower.projection();
        RealPoint point = radiate(setup_, projection, born_, 0, radiation_, azimuth);
        for (const Emitter emitter : emitters_.members()) {
            const Mask own = emitter_of_lane_ == static_cast<double>(emitter);
            if (emitter == 1) {
                point.take_lanes(own, radiate(setup_, projection, born_, 1, radiation_, azimuth));
            } else if (!is_beam(emitter)) {
                const Branching<Pack> branching{select(own, branching_.virtuality, 0.0),
                                                branching_.cos};
                point.take_lanes(
                    own, radiate_outgoing(setup_, projection, born_, emitter, branching, azimuth));
            }
        }
        return point;
    }

    const MatchedSetup& setup_;
    const Point& born_;
    const EventRandoms& randoms_;
    std::span<Event* const> events_;
    std::array<std::optional<Lane>, lanes> lanes_;
    Radiation<Pack> radiation_{0.5, 0.0};
    Branching<Pack> branching_{0.0, 0.0};
    Pack turns_ = 0.5;
    Pack emitter_of_lane_ = 0.0;
    GroupSet groups_;
    EmitterSet emitters_;
};

}  // namespace mcnlo::detail
