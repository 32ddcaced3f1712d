#pragma once

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/pack.hpp"

namespace mcnlo {

/// An outgoing particle of mass m that becomes p + k by emitting a gluon k.
template <Number T>
struct Branching {
    T virtuality;  ///< (p + k)^2 - m^2, in GeV^2.
    T cos;         ///< Of k's angle to the direction of flight, in the rest frame of p + k.
};

/// An outgoing emitter and all other outgoing particles, which take its recoil by one common boost.
/// The beams do not change, and p + k keeps the emitter's direction in their rest frame.
template <Number T>
struct GlobalRecoil {
    T total_mass;   ///< Of the whole final state, in GeV.
    T mass;         ///< Of the emitter.
    T others_mass;  ///< Of the others together.

    /// The (p + k)^2 - m^2 at which p + k and the others are at rest.
    [[nodiscard]] T greatest_virtuality() const {
        return max((total_mass - others_mass - mass) * (total_mass - others_mass + mass), T{0.0});
    }

    /// Of p + k in the rest frame of the whole. Zero virtuality gives the Born emitter's.
    [[nodiscard]] T energy(const T& virtuality) const {
        return 0.5 *
               ((total_mass - others_mass) * (total_mass + others_mass) + mass * mass +
                virtuality) /
               total_mass;
    }
    /// Of p + k in the rest frame of the whole.
    [[nodiscard]] T momentum(const T& virtuality) const {
        const T gap = max(greatest_virtuality() - virtuality, T{0.0});
        return 0.5 * sqrt(gap * (gap + 4.0 * total_mass * others_mass)) / total_mass;
    }
    /// Of p + k in the rest frame of the whole.
    [[nodiscard]] T velocity(const T& virtuality) const {
        return momentum(virtuality) / energy(virtuality);
    }

    /// In the rest frame of the whole.
    [[nodiscard]] T gluon_energy(const Branching<T>& b) const {
        return 0.5 * b.virtuality / (mass * mass + b.virtuality) *
               (energy(b.virtuality) + momentum(b.virtuality) * b.cos);
    }

    /// 8 pi^2 times dPhi(n + 1) over dPhi(n) d(virtuality) d(cos) d(azimuth)/(2 pi).
    [[nodiscard]] T phase_space(const T& virtuality) const {
        return 0.25 * virtuality / (mass * mass + virtuality) * momentum(virtuality) /
               momentum(T{0.0});
    }
};

}  // namespace mcnlo
