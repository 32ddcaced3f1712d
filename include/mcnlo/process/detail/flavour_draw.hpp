#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <span>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/process/process.hpp"

// An event of a sum of final states is made with the codes that stand for a FlavourSum, and gets
// its own flavours last. Its resonances follow the incoming partons, and their products come next.
namespace mcnlo::detail {

[[nodiscard]] constexpr bool is_quark(int id) {
    return id != 0 && id >= -6 && id <= 6;
}

/// Of a quark from a W or Z in the event record, in GeV. These are Pythia 8's values.
[[nodiscard]] constexpr double decay_quark_mass(int id) {
    return id == 4 || id == -4 ? 1.5 : id == 5 || id == -5 ? 4.8 : 0.0;
}

/// The particles of an event whose flavours the sums choose.
[[nodiscard]] inline std::span<Particle> summed_particles(const ProcessInfo& info, Event& event) {
    return std::span{event.particles}.subspan(2 + info.resonances.size(),
                                              info.flavour_sums.front().ids.size());
}

/// The position in ProcessInfo::flavour_sums of an event whose flavours are not yet drawn.
[[nodiscard]] inline std::size_t flavour_sum_of(const ProcessInfo& info, Event& event) {
    for (std::size_t index = 0; index < info.flavour_sums.size(); ++index) {
        if (std::ranges::equal(summed_particles(info, event), info.flavour_sums[index].ids, {},
                               &Particle::id)) {
            return index;
        }
    }
    refuse_input({"process ", info.name, " has no flavour sum with the particles of its event"});
}

/// One of the states that are open at the masses of `resonances`, by their weights.
[[nodiscard]] inline const FinalState& drawn_state(const FlavourSum& sum,
                                                   std::span<const Particle> resonances,
                                                   double random) {
    const auto open_weight = [&](const FinalState& state) {
        for (std::size_t i = 0; i < state.thresholds.size(); ++i) {
            if (resonances[i].mass < state.thresholds[i]) {
                return 0.0;
            }
        }
        return state.weight;
    };
    double total = 0.0;
    for (const FinalState& state : sum.states) {
        total += open_weight(state);
    }
    double left = random * total;
    for (const FinalState& state : sum.states) {
        left -= open_weight(state);
        if (left < 0.0) {
            return state;
        }
    }
    return sum.states.front();  // Rounding has put a mass just below the lowest threshold.
}

/// Gives the event its flavours, each W its charge and each quark pair its colour line. `random`
/// is uniform in (0, 1). No momentum changes.
inline void draw_flavours(const ProcessInfo& info, Event& event, double random) {
    const auto resonances = std::span{event.particles}.subspan(2, info.resonances.size());
    const std::span<Particle> products = summed_particles(info, event);
    const FinalState& state =
        drawn_state(info.flavour_sums[flavour_sum_of(info, event)], resonances, random);
    for (std::size_t i = 0; i < products.size(); ++i) {
        products[i].id = state.ids[i];
    }
    for (std::size_t index = 0; index < resonances.size(); ++index) {
        int tag = 501;
        for (const Particle& particle : event.particles) {
            tag = std::max({tag, particle.colours[0] + 1, particle.colours[1] + 1});
        }
        for (const std::size_t position : info.resonances[index].products) {
            Particle& product = event.particles[2 + resonances.size() + position];
            if (is_quark(product.id)) {
                product.colours = product.id > 0 ? std::array{tag, 0} : std::array{0, tag};
            }
            // A W+ gives a neutrino or an up-type quark, and a W- their antiparticles.
            if (std::abs(resonances[index].id) == 24 && product.id % 2 == 0) {
                resonances[index].id = product.id > 0 ? 24 : -24;
            }
        }
    }
}

/// Gives the quark pairs that draw_flavours made their masses, as give_lepton_masses does.
inline void give_quark_masses(const ProcessInfo& info, Event& event) {
    if (info.flavour_sums.empty()) {
        return;
    }
    const std::span<Particle> products = summed_particles(info, event);
    for (std::size_t i = 0; i + 1 < products.size(); i += 2) {
        if (is_quark(products[i].id)) {
            give_pair_masses(
                products[i], products[i + 1],
                {decay_quark_mass(products[i].id), decay_quark_mass(products[i + 1].id)});
        }
    }
}

/// The inverse of the two, and of give_lepton_masses: the event as the matrix elements take it.
[[nodiscard]] inline Event before_flavour_draw(Event event, const ProcessInfo& info) {
    for (const FlavourSum& sum : info.flavour_sums) {
        const std::size_t start = 2 + info.resonances.size();
        if (event.particles.size() < start + sum.ids.size()) {
            break;
        }
        const std::span<Particle> products = summed_particles(info, event);
        if (std::ranges::none_of(sum.states, [&](const FinalState& state) {
                return std::ranges::equal(products, state.ids, {}, &Particle::id);
            })) {
            continue;
        }
        for (std::size_t i = 0; i < products.size(); ++i) {
            products[i].id = sum.ids[i];
            products[i].colours = {};
            products[i].mass = 0.0;
        }
        for (std::size_t i = start; i + 1 < start + products.size(); i += 2) {
            put_on_shell(event.particles, std::array{i, i + 1});
        }
        break;
    }
    return event;
}

}  // namespace mcnlo::detail
