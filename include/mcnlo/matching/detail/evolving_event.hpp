#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "mcnlo/matching/detail/flavour_choice.hpp"
#include "mcnlo/matching/detail/outgoing_terms.hpp"
#include "mcnlo/matching/detail/real_colours.hpp"
#include "mcnlo/subtraction/detail/born_lane.hpp"

namespace mcnlo::detail {

/// An S event that waits for its first emission. It takes what it needs of its pack with it.
class EvolvingEvent {
public:
    /// `recoils` are those of the outgoing emitters. `event` has its starting scale.
    EvolvingEvent(const MatchedSetup& setup, const Point& point,
                  std::span<const GlobalRecoil<Pack>> recoils, const EventRandoms& randoms,
                  std::size_t lane, std::size_t channel, const Flow& flow, Event& of_event)
        : event{of_event},
          born{point, lane},
          turns_of_whole{randoms.turns[lane]},
          random{randoms.bits[lane], "first emission"},
          topology_{setup.topology},
          channel_{channel},
          flow_{flow},
          bits_{randoms.bits[lane]} {
        const ColouredChannel& partons = topology_.born()[channel];
        std::size_t count = 0;
        for (std::size_t index = 0; const auto& [total_mass, mass, others_mass] : recoils) {
            const Emitter emitter = topology_.outgoing_emitters()[index++];
            for (const ColourLine& line : flow.lines) {
                if (line.touches(emitter)) {
                    const Emitter partner = line.partner_of(emitter);
                    ends_[count] = {emitter, line};
                    dipoles_[count++] = {{total_mass[lane], mass[lane], others_mass[lane]},
                                         topology_.mass_of(partner),
                                         dot(born.momenta[emitter], born.momenta[partner]),
                                         partons.ids[emitter] == gluon};
                }
            }
        }
        evolution_ = setup.shower.evolution({setup.options.pdf,
                                             setup.collider,
                                             {partons.first, partons.second},
                                             born.fractions,
                                             born.mass,
                                             event.shower_scale,
                                             std::span{dipoles_}.first(count),
                                             setup.trial_factor,
                                             setup.nominal.pdf_2,
                                             setup.beam_bounds.get()},
                                            random);
    }
    EvolvingEvent(const EvolvingEvent&) = delete;
    EvolvingEvent& operator=(const EvolvingEvent&) = delete;

    /// Evolves to the next proposal, and lowers the event's scale. False if there is none.
    [[nodiscard]] bool propose() {
        const std::optional<Proposal> next = evolution_->next();
        event.shower_scale = evolution_->scale();
        if (!next) {
            return false;
        }
        proposal = *next;
        choose_emitted_parton();
        proposed = &topology_.after_splitting(
            channel_, emitter(), is_beam(emitter()) ? proposal.parent : proposal.emitted);
        turns_of_emission = random.uniform();
        return true;
    }

    /// Of the proposal.
    [[nodiscard]] Emitter emitter() const {
        return is_beam(proposal.source) ? proposal.source : ends_.at(proposal.source - 2).emitter;
    }

    /// After the proposal. A gluon goes between the emitter and its partner, and a gluon that emits
    /// has two of those.
    [[nodiscard]] ColourTags tags() const {
        const std::size_t emitted = proposed->ids.size() - 1;
        if (!proposed->flows.empty()) {
            return own_tags(*proposed, bits_);
        }
        if (proposed->emitted != gluon) {
            return flow_.with_quark(emitter(), proposed->emitted, emitted);
        }
        if (!is_beam(proposal.source)) {
            return flow_.with_gluon(ends_[proposal.source - 2].line, emitted);
        }
        const ColourLine* chosen = nullptr;
        for (const ColourLine& line : flow_.lines) {
            if (line.touches(proposal.source) && (chosen == nullptr || bits_ % 2 == 1)) {
                chosen = &line;
            }
        }
        return flow_.with_gluon(*chosen, emitted);
    }

    Event& event;
    const BornLane born;
    const double turns_of_whole;
    RandomStream random;
    Proposal proposal{};
    const RealChannel* proposed = nullptr;
    double turns_of_emission = 0.0;

private:
    /// An outgoing emitter, and the line that it emits from.
    struct End {
        Emitter emitter;
        ColourLine line;
    };

    /// Either product of an outgoing gluon may count as the emitted one.
    void choose_emitted_parton() {
        if (is_beam(proposal.source) || !dipoles_.at(proposal.source - 2).is_gluon) {
            return;
        }
        const std::size_t end = proposal.source - 2;
        if (random.uniform() > share_as_emitted(dipoles_[end].recoil, proposal.branching)) {
            proposal.branching.cos = -proposal.branching.cos;
            proposal.emitted = proposal.emitted == gluon ? gluon : -proposal.emitted;
            // That product lies on the gluon's other line, whose end is next to this one.
            const bool is_first = end == 0 || ends_[end - 1].emitter != ends_[end].emitter;
            proposal.source = is_first ? proposal.source + 1 : proposal.source - 1;
        }
    }

    static constexpr std::size_t max_ends = max_singlet_particles + max_partons;

    const Topology& topology_;
    std::size_t channel_;
    const Flow& flow_;
    std::uint64_t bits_;
    std::array<End, max_ends> ends_;
    std::array<DipoleEnd<double>, max_ends> dipoles_;
    std::unique_ptr<EvolutionInterface> evolution_;
};

}  // namespace mcnlo::detail
