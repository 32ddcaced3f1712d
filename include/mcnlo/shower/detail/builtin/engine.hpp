#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "mcnlo/event/run_info.hpp"
#include "mcnlo/shower/detail/builtin/reconstruction.hpp"

namespace mcnlo::detail::angular {

/// Showers an event's jets and puts them together, until they fit.
class Engine {
public:
    Engine(const RunInfo& run, AnyDensity density, ShowerOptions options, const Coupling& coupling,
           Kept kept)
        : options_{std::move(options)},
          seed_{options_.seed.value_or(run.seed)},
          beams_{run.beams},
          beam_energies_{run.beam_energies},
          kept_{kept},
          timelike_{cutoffs(), coupling, greatest_scale()},
          spacelike_{std::move(density), cutoffs(), coupling, options_.spacelike_cutoff,
                     greatest_scale()} {}

    [[nodiscard]] bool shower(const Event& event, Event& showered) const {
        const HardProcess hard{event, beam_energies_};
        HardSystem system{hard};
        const bool has_parton = hard.jets() > outgoing_jet;
        const EmissionDamping* damping =
            options_.damping && !has_parton ? &options_.damping : nullptr;
        Cascade cascade{{seed_, "shower", event.number},
                        event.shower_scale * (has_parton ? options_.h_veto_factor : 1.0)};

        for (int attempt = 0; attempt < attempts; ++attempt) {
            cascade.partons.clear();
            cascade.last_colour = hard.last_colour();
            if (has_parton && !shower_outgoing(hard, system, attempt >= strict_attempts, cascade)) {
                continue;
            }
            std::array legs{incoming(hard, 0, cascade), incoming(hard, 1, cascade)};
            if (legs[0].evolve(event, damping, cascade) &&
                legs[1].evolve(event, damping, cascade) &&
                finish(hard, system, legs, cascade, showered)) {
                return true;
            }
        }
        return false;
    }

private:
    static constexpr int attempts = 200;
    /// A parton too soft for its own effective mass gets the energy from the beams after these.
    static constexpr int strict_attempts = 10;
    static constexpr int forced_attempts = 20;

    [[nodiscard]] Cutoffs cutoffs() const { return {options_.quark_cutoff, options_.gluon_cutoff}; }
    [[nodiscard]] double greatest_scale() const { return beam_energies_[0] + beam_energies_[1]; }

    [[nodiscard]] IncomingJet incoming(const HardProcess& hard, Leg leg, Cascade& cascade) const {
        return {spacelike_, timelike_, hard, leg, beam_energies_[leg], beams_[leg] < 0, cascade};
    }

    [[nodiscard]] bool shower_outgoing(const HardProcess& hard, HardSystem& system, bool may_grow,
                                       Cascade& cascade) const {
        const Particle& parton = hard.parton(outgoing_jet);
        const std::size_t partner = hard.partner(outgoing_jet, cascade.radiating_line(parton.id));
        const double scale = max(hard.starting_scale(outgoing_jet, partner), cutoffs()(parton.id));
        place(timelike_.grow(parton.id, scale, scale, cascade), parton.colours,
              {{0.0, 0.0, 1.0}, {1.0, 0.0, 0.0}}, 1.0, outgoing_jet, cascade);
        return system.hold(jet_momenta(cascade.partons)[outgoing_jet], partner, may_grow);
    }

    /// Adds the forced splittings, and writes the event if the beams have the energy for it.
    [[nodiscard]] bool finish(const HardProcess& hard, const HardSystem& system,
                              const std::array<IncomingJet, 2>& evolved, Cascade& cascade,
                              Event& showered) const {
        const std::size_t partons = cascade.partons.size();
        const int last_colour = cascade.last_colour;
        for (int attempt = 0; attempt < (options_.retry == Retry::event ? 1 : forced_attempts);
             ++attempt) {
            cascade.partons.resize(partons);
            cascade.last_colour = last_colour;
            std::array legs = evolved;
            if (legs[0].reach_valence(cascade) && legs[1].reach_valence(cascade)) {
                const Reconstruction whole{hard, system, kept_, legs, cascade.partons};
                if (whole.fits(beam_energies_)) {
                    whole.write(showered);
                    return true;
                }
            }
        }
        return false;
    }

    ShowerOptions options_;
    std::uint64_t seed_;
    std::array<int, 2> beams_;
    std::array<double, 2> beam_energies_;
    Kept kept_;
    Timelike timelike_;
    Spacelike spacelike_;
};

}  // namespace mcnlo::detail::angular
