#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>

#include "mcnlo/event/event.hpp"
#include "mcnlo/shower/builtin_shower_options.hpp"
#include "mcnlo/shower/detail/builtin/reconstruction.hpp"

namespace mcnlo::detail::angular {

/// What all events of a run share.
struct Setup {
    ShowerOptions options;
    std::array<int, 2> beams;
    std::array<double, 2> beam_energies;  ///< In their centre-of-mass frame.
    Kept kept;
    Cutoffs cutoffs;
    Timelike timelike;
    std::array<std::shared_ptr<const Spacelike>, 2> spacelike;  ///< Beams of one PDF share it.
};

/// The shower of one event, with the two ways of keeping it within the energy of the beams.
class EventShower {
public:
    EventShower(const Setup& setup, const HardProcess& hard, Cascade& cascade)
        : setup_{setup}, hard_{hard}, cascade_{cascade}, system_{hard}, start_{cascade.mark()} {
        for (const Leg leg : both_legs) {
            const double beam = setup.beam_energies[leg];
            limits_[leg] = beam - min(remnant_energy, 0.5 * (beam - hard.parton(leg).momentum.e));
        }
    }

    /// Vetoes each splitting that does not fit, so that none changes the rate of an earlier one.
    /// A leg without room for its forced splittings stops short of a valence quark. False if there
    /// is not even room for the mass of an H event's parton.
    [[nodiscard]] bool with_vetoes(Event& showered) {
        for (int attempt = 0; attempt < attempts; ++attempt) {
            if (std::optional<Legs> legs = start(attempt); legs && fits(*legs)) {
                evolve_together(*legs);
                force_what_fits(*legs);
                reconstructed(*legs).write(cascade_.partons, showered);
                return true;
            }
        }
        return false;
    }

    /// Starts again until the whole shower fits, as HERWIG does. False if it never does.
    [[nodiscard]] bool with_restarts(Event& showered) {
        for (int attempt = 0; attempt < attempts; ++attempt) {
            std::optional<Legs> legs = start(attempt);
            if (legs && evolve_alone((*legs)[0]) && evolve_alone((*legs)[1]) &&
                reach_valence(*legs) && fits(*legs)) {
                reconstructed(*legs).write(cascade_.partons, showered);
                return true;
            }
        }
        return false;
    }

private:
    using Legs = std::array<IncomingJet, 2>;

    /// GeV that a beam keeps, if the hard process left it enough. Pythia needs about 1.
    static constexpr double remnant_energy = 2.0;
    static constexpr int attempts = 200;
    /// A parton too soft for its own effective mass gets the energy from the beams after these.
    static constexpr int strict_attempts = 10;
    static constexpr int forced_attempts = 20;

    [[nodiscard]] bool has_parton() const { return hard_.jets() > outgoing_jet; }

    [[nodiscard]] Reconstruction reconstructed(const Legs& legs) const {
        return {hard_, system_, setup_.kept, legs};
    }

    [[nodiscard]] bool fits(const Legs& legs) const {
        return Reconstruction::clearly_fits(hard_, system_, legs, limits_) ||
               reconstructed(legs).fits(limits_);
    }

    /// The legs before their evolution, once the outgoing parton, if any, has a jet that fits.
    [[nodiscard]] std::optional<Legs> start(int attempt) {
        cascade_.go_back(start_);
        if (has_parton() && !shower_outgoing(attempt >= strict_attempts)) {
            return std::nullopt;
        }
        const auto incoming = [&](Leg leg) {
            return IncomingJet{*setup_.spacelike[leg],    setup_.timelike,       hard_,   leg,
                               setup_.beam_energies[leg], setup_.beams[leg] < 0, cascade_};
        };
        return Legs{incoming(0), incoming(1)};
    }

    [[nodiscard]] bool shower_outgoing(bool may_grow) {
        const Particle& parton = hard_.parton(outgoing_jet);
        const std::size_t partner = hard_.partner(outgoing_jet, cascade_.radiating_line(parton.id));
        const double scale =
            max(hard_.starting_scale(outgoing_jet, partner), setup_.cutoffs(parton.id));
        place(setup_.timelike.grow(parton.id, scale, scale, cascade_), parton.colours,
              {Eigen::Vector3d::UnitZ(), Eigen::Vector3d::UnitX()}, 1.0, outgoing_jet, cascade_);
        return system_.hold(sum_of(cascade_.partons), partner, may_grow);
    }

    [[nodiscard]] std::optional<IncomingJet::Step> propose(IncomingJet& leg) {
        const EmissionDamping& damping = setup_.options.damping;
        return leg.propose(hard_.event(), damping && !has_parton() ? &damping : nullptr, cascade_);
    }

    /// False if the leg runs out of phase space.
    [[nodiscard]] bool evolve_alone(IncomingJet& leg) {
        while (true) {
            if (const auto step = propose(leg)) {
                leg.emit(*step, cascade_);
            } else if (leg.early_end() == 0.0) {
                return true;
            } else if (!leg.force(cascade_)) {
                return false;
            }
        }
    }

    /// The legs take turns in the order of their scales. Otherwise the first would have the better
    /// claim to the beams' energy, and pp collisions would be lopsided.
    void evolve_together(Legs& legs) {
        std::array<std::optional<IncomingJet::Step>, 2> steps;
        std::array<double, 2> scales{};  // Of each leg's next splitting, or 0 if it has none.
        const auto look_ahead = [&](Leg leg) {
            steps[leg] = propose(legs[leg]);
            scales[leg] = steps[leg] ? legs[leg].scale() : legs[leg].early_end();
        };
        look_ahead(0);
        look_ahead(1);
        while (scales[0] > 0.0 || scales[1] > 0.0) {
            const Leg leg = scales[0] > scales[1] ? 0 : 1;
            if (const auto& step = steps[leg]) {
                keep_if_it_fits(legs, leg, [&](IncomingJet& jet) {
                    jet.emit(*step, cascade_);
                    return true;
                });
                look_ahead(leg);
            } else if (force(legs, leg, &IncomingJet::force)) {
                look_ahead(leg);
            } else {
                scales[leg] = 0.0;
            }
        }
    }

    /// Undoes the change of a leg unless it succeeds and the event then fits.
    template <std::predicate<IncomingJet&> Change>
    bool keep_if_it_fits(Legs& legs, Leg leg, Change change) {
        const IncomingJet before = legs[leg];
        const Cascade::Mark mark = cascade_.mark();
        if (change(legs[leg]) && fits(legs)) {
            return true;
        }
        legs[leg] = before;
        cascade_.go_back(mark);
        return false;
    }

    /// Draws forced splittings within what the recoil has left of the beam, until they fit.
    bool force(Legs& legs, Leg leg, bool (IncomingJet::*split)(Cascade&)) {
        legs[leg].raise_x_to(reconstructed(legs).energy(leg) / limits_[leg]);
        for (int attempt = 0; attempt < forced_attempts; ++attempt) {
            if (keep_if_it_fits(legs, leg,
                                [&](IncomingJet& jet) { return (jet.*split)(cascade_); })) {
                return true;
            }
        }
        return false;
    }

    /// The leg that goes first is drawn, for the same reason as in evolve_together.
    void force_what_fits(Legs& legs) {
        const Leg first = cascade_.random.uniform() < 0.5 ? 0 : 1;
        for (const Leg leg : {first, 1 - first}) {
            if (!legs[leg].is_valence()) {
                force(legs, leg, &IncomingJet::reach_valence);
            }
        }
    }

    [[nodiscard]] bool reach_valence(Legs& legs) {
        return legs[0].reach_valence(cascade_) && legs[1].reach_valence(cascade_);
    }

    const Setup& setup_;
    const HardProcess& hard_;
    Cascade& cascade_;
    HardSystem system_;
    Cascade::Mark start_;
    std::array<double, 2> limits_{};  ///< On the energies of the partons nearest the beams.
};

}  // namespace mcnlo::detail::angular
