#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/boson_jet/crossings.hpp"

namespace mcnlo::detail::boson_jet {

/// 2 a.b for massless momenta. As a sum of squares it keeps its digits at small angles.
template <Number T>
[[nodiscard]] T massless_invariant(const FourVector<T>& a, const FourVector<T>& b) {
    const FourVector<T> apart = b.e * a - a.e * b;
    return (pt_squared(apart) + square(apart.z)) / (a.e * b.e);
}

/// A lepton pair, a quark line and a gluon, over the square of the strong coupling g.
template <Number T>
class BornLine {
public:
    BornLine(Momenta<T> p, const Crossing<3>& crossing)
        : p_{p},
          ends_{crossing.legs[0], crossing.legs[1]},
          gluon_{crossing.legs[2]},
          inverses_{1.0 / invariant(ends_[0], gluon_), 1.0 / invariant(ends_[1], gluon_)},
          factor_{32.0 * crossing.average} {}

    [[nodiscard]] LineSquares<T> squares() const {
        const T common = factor_ * invariant(2, 3) * abs(inverses_[0] * inverses_[1]);
        return {common * (square(invariant(ends_[0], 2)) + square(invariant(ends_[1], 3))),
                common * (square(invariant(ends_[0], 3)) + square(invariant(ends_[1], 2)))};
    }

    /// The part with the gluon polarised along `direction`, minus that across it. The product of
    /// the two helicity amplitudes is the square of a real conserved current, along which the gluon
    /// is polarised. In the soft limit that is the eikonal current.
    [[nodiscard]] LineSquares<T> spin_correlated(const FourVector<T>& direction) const {
        const T poles = inverses_[0] * inverses_[1];
        const T weight = select(poles > 0.0, T{2.0 * factor_}, T{-2.0 * factor_});
        const auto along = [&](std::size_t leg) { return sign(leg) * dot(p_[leg], direction); };
        const auto with = [&](std::size_t lepton) {
            const T near = invariant(ends_[0], lepton);
            const T current = near * inverses_[1] * along(ends_[1]) + along(lepton) -
                              (near + invariant(gluon_, lepton)) * inverses_[0] * along(ends_[0]);
            const T size = near * invariant(ends_[1], 5 - lepton) * invariant(2, 3) * poles;
            return weight * (2.0 * current * current - size);
        };
        return {with(2), with(3)};
    }

private:
    [[nodiscard]] static double sign(std::size_t leg) { return leg < 2 ? -1.0 : 1.0; }

    /// 2 p_i.p_j with both outgoing.
    [[nodiscard]] T invariant(std::size_t i, std::size_t j) const {
        return sign(i) * sign(j) * massless_invariant(p_[i], p_[j]);
    }

    Momenta<T> p_;
    std::array<std::size_t, 2> ends_;
    std::size_t gluon_;
    std::array<T, 2> inverses_;  ///< Of the invariant of each end with the gluon.
    double factor_;
};

}  // namespace mcnlo::detail::boson_jet
