#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/light_cone.hpp"

namespace mcnlo::detail::higgs_jet {

/// A Higgs boson and three partons, summed over spins and colours, in the units of real.hpp. The
/// arrays are for g g, q g, g q and q qbar.
template <Number T>
class Born {
public:
    /// `p` has the beams, the Higgs boson and a parton.
    explicit Born(Momenta<T> p) : jet_{p[3]} {
        assert(p.size() == 4);
        const auto jet = light_cone(jet_, T{0.0});
        without_ = {-2.0 * p[1].e * jet.plus, -2.0 * p[0].e * jet.minus, 4.0 * p[0].e * p[1].e};
        mass_fourth_ = square(without_[0] + without_[1] + without_[2]);
        inverse_ = 1.0 / (without_[0] * without_[1] * without_[2]);
    }

    [[nodiscard]] std::array<T, 4> summed() const {
        const auto& [u, t, s] = without_;
        const T powers = square(mass_fourth_) + square(s * s) + square(t * t) + square(u * u);
        return {1.5 * powers * inverse_, -0.25 * (s * s + u * u) * s * u * inverse_,
                -0.25 * (s * s + t * t) * s * t * inverse_,
                0.25 * (t * t + u * u) * t * u * inverse_};
    }

    /// For the gluon that is parton 0, 1 or 2, the part polarised along `direction` less that
    /// across it. It is the interference of the gluon's helicities, which is real in the plane of
    /// the scattering.
    [[nodiscard]] std::array<T, 4> polarised(std::size_t parton,
                                             const FourVector<T>& direction) const {
        const T cos_twice =
            1.0 - 2.0 * square(direction.x * jet_.y - direction.y * jet_.x) / pt_squared(jet_);
        const T with_others = without_[(parton + 1) % 3] * without_[(parton + 2) % 3];
        const T common = cos_twice * inverse_;
        std::array<T, 4> result{};
        result[0] = 3.0 * (mass_fourth_ * square(without_[parton]) + square(with_others)) * common;
        // The quarks' channel with this gluon; an incoming quark changes the sign.
        constexpr std::array<std::size_t, 3> channels{2, 1, 3};
        result[channels[parton]] = (parton == 2 ? -0.5 : 0.5) * square(with_others) * common;
        return result;
    }

private:
    FourVector<T> jet_;
    std::array<T, 3> without_;  ///< The invariant of the other two partons: u, t and s.
    T mass_fourth_;
    T inverse_;
};

}  // namespace mcnlo::detail::higgs_jet
