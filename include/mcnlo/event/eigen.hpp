#pragma once

// An event as Eigen objects. A view copies nothing and follows changes of the event's numbers. It
// lasts as long as the event does and keeps its size, so there is none of a temporary.

#include <cstddef>
#include <iterator>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/core/eigen.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo {

/// A read-only view with a column (E, px, py, pz) for each particle. It is an expression, since
/// an Eigen::Map would have to step from one member of a struct to the next, which is undefined.
[[nodiscard]] inline auto momenta_view(const Event& event) {
    return Eigen::Matrix4Xd::NullaryExpr(
        4, std::ssize(event.particles), [&event](Eigen::Index component, Eigen::Index index) {
            return to_eigen(event.particles[static_cast<std::size_t>(index)].momentum)[component];
        });
}
void momenta_view(const Event&&) = delete;

/// Takes a column for each particle. Particle::mass is left as it is.
inline void set_momenta(Event& event, const Eigen::MatrixXd& momenta) {
    if (momenta.rows() != 4 || momenta.cols() != std::ssize(event.particles)) {
        detail::refuse_input({"the momenta of this event must be a matrix of 4 by ",
                              event.particles.size(), ", not ", momenta.rows(), " by ",
                              momenta.cols()});
    }
    if (!momenta.allFinite()) {
        throw InputError{"the momenta of an event must be finite"};
    }
    for (Eigen::Index index = 0; Particle & particle : event.particles) {
        particle.momentum = from_eigen(momenta.col(index++));
    }
}

/// A read-only view of the nominal weight, followed by the variations.
[[nodiscard]] inline auto weights_view(const Event& event) {
    return Eigen::VectorXd::NullaryExpr(
        1 + std::ssize(event.variations), [&event](Eigen::Index index) {
            return index == 0 ? event.weight
                              : event.variations[static_cast<std::size_t>(index - 1)];
        });
}
void weights_view(const Event&&) = delete;

/// A view of Event::variations, through which they can be changed too.
[[nodiscard]] inline Eigen::Map<Eigen::VectorXd> variations_view(Event& event) {
    return {event.variations.data(), std::ssize(event.variations)};
}
[[nodiscard]] inline Eigen::Map<const Eigen::VectorXd> variations_view(const Event& event) {
    return {event.variations.data(), std::ssize(event.variations)};
}
void variations_view(const Event&&) = delete;

}  // namespace mcnlo
