#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <utility>

#include "mcnlo/event/run_info.hpp"
#include "mcnlo/shower/detail/builtin/event_shower.hpp"

namespace mcnlo::detail::angular {

/// Takes any S or H event to one that starts from two valence quarks.
class Engine {
public:
    Engine(const RunInfo& run, AnyDensity density, const ShowerOptions& options,
           const Coupling& coupling, Kept kept)
        : seed_{options.seed.value_or(run.seed)},
          boost_{std::sqrt(run.beam_energies[0] / run.beam_energies[1])},
          setup_{setup_of(run, std::move(density), options, coupling, kept)} {
        if (options.damping && boost_ != 1.0) {
            setup_.options.damping = [damping = options.damping, boost = boost_](
                                         const Event& born, const SpacelikeEmission& emission) {
                return damping(boosted(born, boost), emission);
            };
        }
    }

    /// The recoil depends on the frame, and the MC terms are those of the beams' centre of mass.
    void shower(const Event& event, Event& showered) const {
        if (boost_ == 1.0) {
            shower_at_rest(event, showered);
        } else {
            shower_at_rest(boosted(event, 1.0 / boost_), showered);
            showered = boosted(std::move(showered), boost_);
        }
    }

private:
    [[nodiscard]] static Event boosted(Event event, double factor) {
        for (Particle& particle : event.particles) {
            particle.momentum = boosted_along_z(particle.momentum, factor);
        }
        return event;
    }

    void shower_at_rest(const Event& event, Event& showered) const {
        const HardProcess hard{event, setup_.beam_energies};
        const PdfInfo pdf = completed_pdf(event);
        const double veto_factor = hard.jets() > outgoing_jet ? setup_.options.h_veto_factor : 1.0;
        Cascade cascade{{seed_, "shower", event.number}, event.shower_scale * veto_factor};
        cascade.last_colour = hard.last_colour();

        EventShower whole{setup_, hard, cascade};
        const bool is_done =
            (setup_.options.retry == Retry::event && whole.with_restarts(showered)) ||
            whole.with_vetoes(showered);
        if (!is_done) {
            showered = event;
        }
        for (const Leg leg : both_legs) {
            split_along_beam(leg, cascade, showered);
        }
        showered.pdf = pdf;
    }

    [[nodiscard]] static Setup setup_of(const RunInfo& run, AnyDensity density,
                                        const ShowerOptions& options, const Coupling& coupling,
                                        Kept kept) {
        const Cutoffs cutoffs{options.quark_cutoff, options.gluon_cutoff};
        const double energy = std::sqrt(run.beam_energies[0] * run.beam_energies[1]);
        const double greatest_scale = 2.0 * energy;
        const auto evolution_in = [&](AnyDensity pdf) {
            return std::make_shared<const Spacelike>(std::move(pdf), cutoffs, coupling,
                                                     options.spacelike_cutoff, greatest_scale);
        };
        const auto first = evolution_in(std::move(density));
        return {options,
                run.beams,
                {energy, energy},
                kept,
                cutoffs,
                {cutoffs, coupling, greatest_scale},
                {first, options.pdf_2 ? evolution_in(*options.pdf_2) : first}};
    }

    [[nodiscard]] int in_proton(Leg leg, int id) const {
        return setup_.beams[leg] < 0 ? antiparton(id) : id;
    }

    /// The shower replaces the hard process's partons, so this is the last chance to note them.
    [[nodiscard]] PdfInfo completed_pdf(const Event& event) const {
        PdfInfo pdf = event.pdf;
        if (!(pdf.scale > 0.0)) {
            pdf.scale = event.mu_f > 0.0 ? event.mu_f : event.shower_scale;
        }
        for (const Leg leg : both_legs) {
            if (pdf.ids[leg] == 0) {
                pdf.ids[leg] = event.particles[leg].id;
            }
            if (!(pdf.x[leg] > 0.0)) {
                pdf.x[leg] = event.particles[leg].momentum.e / setup_.beam_energies[leg];
            }
            if (pdf.xf[leg] == 0.0 && is_parton(pdf.ids[leg]) && pdf.x[leg] < 1.0 &&
                pdf.scale > 0.0) {
                pdf.xf[leg] = setup_.spacelike[leg]->density().xf(
                    pdf.x[leg], pdf.scale)[in_proton(leg, pdf.ids[leg])];
            }
        }
        return pdf;
    }

    /// Leads a leg that had no room for forced splittings back to a valence quark all the same.
    /// The emitted partons are massless and go along the beam, so that nothing recoils.
    void split_along_beam(Leg leg, Cascade& cascade, Event& event) const {
        while (!Spacelike::is_valence(in_proton(leg, event.particles[leg].id))) {
            Particle& incoming = event.particles[leg];
            const int parent = incoming.id == gluon
                                   ? in_proton(leg, cascade.random.uniform() < 2.0 / 3.0 ? 2 : 1)
                                   : gluon;
            const double energy = (setup_.beam_energies[leg] - incoming.momentum.e) / 3.0;
            const Particle emitted{emitted_parton(parent, incoming.id),
                                   Status::outgoing,
                                   {1, 2},
                                   cascade.pass_colours(incoming.id, parent, incoming.colours),
                                   {energy, 0.0, 0.0, leg == 0 ? energy : -energy}};
            incoming = {parent,
                        Status::incoming,
                        {},
                        incoming.colours,
                        incoming.momentum + emitted.momentum};
            event.particles.push_back(emitted);
        }
    }

    std::uint64_t seed_;
    double boost_;  ///< To the laboratory.
    Setup setup_;
};

}  // namespace mcnlo::detail::angular
