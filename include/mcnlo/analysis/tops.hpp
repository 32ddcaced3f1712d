#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "mcnlo/analysis/bosons.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo {

/// A top quark or antiquark. After a shower, it is the top as it decays.
struct Top {
    int id;                       ///< PDG code.
    FourVector<double> momentum;  ///< In GeV.
    bool has_decayed = false;     ///< Whether the event holds its decay products.
    /// The W of its decay, if the event has that or its leptons. The rest of `momentum` is the b
    /// quark's, with the decay's radiation.
    std::optional<Boson> w{};
};

namespace detail::analysis {

[[nodiscard]] inline std::optional<Boson> w_of(const Particle& top, const Event& event) {
    const int id = top.id > 0 ? w_boson : -w_boson;
    for (const Particle& particle : event.particles) {
        if (particle.id == id && is_boson(particle) && source_of(particle, event) == &particle &&
            top_or_boson_above(particle, event) == &top) {
            return boson_from(particle, event);
        }
    }
    for (const auto& pair : loose_pairs(event)) {
        if (top_or_boson_above(*pair[0], event) == &top && boson_from(pair).id == id) {
            return boson_from(pair);
        }
    }
    return std::nullopt;
}

}  // namespace detail::analysis

/// The tops and then the antitops of an event, before or after showering and hadronization. Those
/// that a W, Z or Higgs boson decays to are left out.
[[nodiscard]] inline std::vector<Top> tops(const Event& event) {
    using namespace detail::analysis;
    std::vector<Top> found;
    for (const Particle& particle : event.particles) {
        if (is_top(particle) && top_or_boson_above(particle, event) == &particle) {
            const bool has_decayed = particle.status == Status::resonance;
            found.insert(std::ranges::upper_bound(found, particle.id, std::greater{}, &Top::id),
                         {particle.id, particle.momentum, has_decayed,
                          has_decayed ? w_of(particle, event) : std::nullopt});
        }
    }
    return found;
}

}  // namespace mcnlo
