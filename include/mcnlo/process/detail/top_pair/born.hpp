#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/detail/top_pair/colours.hpp"

// Momenta are the massless partons along +z and -z, the top, the antitop, and perhaps an emitted
// parton. Squared matrix elements are averaged over initial spins and colours, and lack their
// powers of 4 pi alpha_s.
namespace mcnlo::detail::top_pair {

/// The invariants of a Born point, none of which is a difference of large numbers.
template <Number T>
struct BornPoint {
    T s;
    T tau1;        ///< 2 p0.p2/s = (m^2 - t)/s.
    T tau2;        ///< 2 p1.p2/s = 1 - tau1.
    T rho;         ///< 4 m^2/s.
    T over_mt2;    ///< 1/(m^2 + pT^2).
    T transverse;  ///< pT^2/(m^2 + pT^2).

    BornPoint(Momenta<T> p, double mass) {
        assert(p.size() >= 4 && mass > 0.0);
        const auto cone = light_cone(p[2], T{mass * mass});
        s = 4.0 * p[0].e * p[1].e;
        const T over_s = 1.0 / s;
        tau1 = 2.0 * p[0].e * cone.minus * over_s;
        tau2 = 2.0 * p[1].e * cone.plus * over_s;
        rho = 4.0 * mass * mass * over_s;
        over_mt2 = 1.0 / (mass * mass + pt_squared(p[2]));
        transverse = pt_squared(p[2]) * over_mt2;
    }
};

/// In both channels the two colour amplitudes are real multiples of one amplitude.
template <Number T>
class FactorisedBorn {
public:
    FactorisedBorn(const BornColours& colours, const T& common, const T& first, const T& second)
        : colours_{&colours},
          products_{common * first * first, 2.0 * common * first * second,
                    common * second * second} {}

    [[nodiscard]] T born() const { return summed_with(colours_->gram); }

    /// <T_i.T_j> for `leg_pairs`.
    [[nodiscard]] std::array<T, leg_pairs.size()> colour_correlated() const {
        std::array<T, leg_pairs.size()> terms{};
        for (std::size_t k = 0; k < terms.size(); ++k) {
            terms[k] = summed_with(colours_->correlations[k]);
        }
        return terms;
    }

    /// The squared colour amplitudes.
    [[nodiscard]] std::array<T, 2> flow_weights() const { return {products_[0], products_[2]}; }

private:
    [[nodiscard]] T summed_with(const Eigen::Matrix2d& matrix) const {
        return matrix(0, 0) * products_[0] + matrix(0, 1) * products_[1] +
               matrix(1, 1) * products_[2];
    }

    const BornColours* colours_;
    std::array<T, 3> products_;
};

/// q qbar -> t tbar. In the first flow the top takes the quark's colour. The second is only the
/// -1/N term of the gluon's propagator, and is never drawn at leading colour.
template <Number T>
[[nodiscard]] FactorisedBorn<T> quark_born(Momenta<T> p, double mass) {
    const BornPoint<T> x{p, mass};
    const T spin_sum = 8.0 * (square(x.tau1) + square(x.tau2) + 0.5 * x.rho);
    return {quark_born_colours(), spin_sum * (1.0 / 36.0), qcd::t_f, -qcd::t_f / qcd::colours};
}

/// g g -> t tbar. In flow i the top takes the colour of the gluon on leg i. The common amplitude
/// is that of two photons.
template <Number T>
[[nodiscard]] FactorisedBorn<T> gluon_born(Momenta<T> p, double mass) {
    const BornPoint<T> x{p, mass};
    const T spin_sum =
        8.0 * (square(x.tau1) + square(x.tau2) + x.rho * x.transverse) * x.s * x.over_mt2;
    return {gluon_born_colours(), spin_sum * (1.0 / 256.0), x.tau2, x.tau1};
}

/// The part of gluon_born with the gluon on `leg` polarised along `direction`, minus the part
/// polarised across it. It is the same for both legs, and has the Born term's colour structure.
template <Number T>
[[nodiscard]] FactorisedBorn<T> polarised(Momenta<T> p, double mass,
                                          [[maybe_unused]] std::size_t leg,
                                          const Angle<T>& direction) {
    assert(leg < 2);
    const BornPoint<T> x{p, mass};
    const T along = p[2].x * direction.cos + p[2].y * direction.sin;
    const T across = p[2].y * direction.cos - p[2].x * direction.sin;
    const T spin_sum = 32.0 * square(mass * x.over_mt2) * (along - across) * (along + across);
    return {gluon_born_colours(), spin_sum * (1.0 / 256.0), x.tau2, x.tau1};
}

}  // namespace mcnlo::detail::top_pair
