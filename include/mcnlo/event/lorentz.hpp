#pragma once

#include "mcnlo/core/lorentz.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo {

/// The event with every momentum moved. All else is kept: helicities and Event::pdf still refer
/// to the frame in which the event was made.
[[nodiscard]] inline Event operator*(const LorentzTransformation& transformation, Event event) {
    for (Particle& particle : event.particles) {
        particle.momentum = transformation * particle.momentum;
    }
    return event;
}

}  // namespace mcnlo
