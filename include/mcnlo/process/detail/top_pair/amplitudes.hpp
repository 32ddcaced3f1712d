#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/current.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/detail/top_pair/colours.hpp"
#include "mcnlo/process/detail/top_pair/dirac.hpp"
#include "mcnlo/qcd/colour.hpp"

// Tree amplitudes from colour-ordered Feynman rules, in the bases of colours.hpp. Gluons have
// physical, linear polarisations, so that squares do not cancel in soft and collinear limits.
namespace mcnlo::detail::top_pair {

/// For each state of the massless partons and each colour tensor. The sum over the tops' spins is
/// twice the quaternion's squared norm.
template <Number T, std::size_t states, std::size_t colours>
using Amplitudes = std::array<std::array<Quaternion<T>, colours>, states>;

/// The colour-ordered vertex of two conserved currents with outgoing momenta; `a` is nearer the
/// top.
template <Number T>
[[nodiscard]] inline FourVector<T> three_gluons(const FourVector<T>& a, const FourVector<T>& ka,
                                                const FourVector<T>& b, const FourVector<T>& kb) {
    return dot(a, b) * (kb - ka) + (2.0 * dot(b, ka)) * a - (2.0 * dot(a, kb)) * b;
}

template <Number T>
[[nodiscard]] std::array<FourVector<T>, 2> beam_polarisations() {
    return {{{0.0, 1.0, 0.0, 0.0}, {0.0, 0.0, 1.0, 0.0}}};
}

/// A point with an emitted parton, in the partonic rest frame and with all momenta outgoing.
template <Number T>
class RealPoint {
public:
    RealPoint(Momenta<T> p, double mass) {
        assert(p.size() == 5 && mass > 0.0);
        const T energy = sqrt(p[0].e * p[1].e);
        const T forward = 0.5 * energy / p[0].e;
        const T backward = 0.5 * energy / p[1].e;
        k_[0] = {-energy, 0.0, 0.0, -energy};
        k_[1] = {-energy, 0.0, 0.0, energy};
        for (std::size_t i = 2; i < 5; ++i) {
            const auto cone = light_cone(p[i], T{i < 4 ? mass * mass : 0.0});
            const T plus = forward * cone.plus;
            const T minus = backward * cone.minus;
            k_[i] = {plus + minus, p[i].x, p[i].y, plus - minus};
            if (i == 4) {
                invariants_ = {4.0 * energy * energy, -4.0 * energy * minus, -4.0 * energy * plus};
            }
        }
    }

    [[nodiscard]] const FourVector<T>& operator[](std::size_t leg) const { return k_[leg]; }

    /// (k_i + k_j)^2 of two massless legs, with all its digits in collinear limits.
    [[nodiscard]] const T& invariant(std::size_t i, std::size_t j) const {
        return invariants_[i + j == 1 ? 0 : i + j - 3];
    }

    [[nodiscard]] std::array<FourVector<T>, 2> polarisations(std::size_t leg) const {
        if (leg < 2) {
            return beam_polarisations<T>();
        }
        const FourVector<T>& k = k_[leg];
        const T pt = sqrt(pt_squared(k));
        const T inverse = 1.0 / (pt * k.e);
        const T polar = k.z * inverse;
        const T azimuthal = k.e * inverse;
        return {{{0.0, polar * k.x, polar * k.y, -pt * pt * inverse},
                 {0.0, -azimuthal * k.y, azimuthal * k.x, 0.0}}};
    }

    [[nodiscard]] Spinor<T> spinor(std::size_t leg) const {
        return left_handed_spinor(leg < 2 ? -k_[leg] : k_[leg]);
    }

private:
    std::array<FourVector<T>, 5> k_;
    std::array<T, 3> invariants_;
};

/// The component along x or y.
template <class Vector>
[[nodiscard]] auto& across(std::size_t axis, Vector& v) {
    return axis == 0 ? v.x : v.y;
}

/// g g -> t tbar g, for the first two of `gluon_orders`: (4, b, c), with the emitted gluon next to
/// the top. The beams b and c are polarised along the axes j and l, and the vertices are written
/// out for that.
template <Number T>
[[nodiscard]] Amplitudes<T, 8, 2> gluon_real_amplitudes(const RealPoint<T>& k, double mass) {
    const TopLine<T> line{k[2], k[3], mass};
    const auto emitted = k.polarisations(4);
    const std::array tops{line.top_with(k[4], emitted[0]), line.top_with(k[4], emitted[1])};
    const T over_pair = 0.5 / (mass * mass + dot(k[2], k[3]));
    const T over_s = 1.0 / k.invariant(0, 1);
    Amplitudes<T, 8, 2> amplitudes;
    for (std::size_t b = 0; b < 2; ++b) {
        const std::size_t c = 1 - b;
        const std::array antitops{line.antitop_with_beam(k[c], 0), line.antitop_with_beam(k[c], 1)};
        const T over_collinear = 1.0 / k.invariant(4, b);
        // The beams' vertex vanishes unless their polarisations are the same.
        const FourVector<T> last_two = over_s * (k[b] - k[c]);
        const DiracSpinor<T> antitop_with_two = slashed_along(last_two, line.v());
        const FourVector<T> last_apart = k[4] + k[b] - k[c];
        for (std::size_t i = 0; i < 2; ++i) {
            const FourVector<T>& e = emitted[i];
            const Quaternion<T> if_alike =
                chain(tops[i], antitop_with_two) +
                line.with(over_pair * (e + three_gluons(e, k[4], last_two, k[b] + k[c])));
#pragma GCC unroll 2
            for (std::size_t j = 0; j < 2; ++j) {
                FourVector<T> first_two =
                    across(j, e) * (k[4] - k[b]) - (2.0 * across(j, k[4])) * e;
                across(j, first_two) += 2.0 * e.z * k[b].z;
                first_two = over_collinear * first_two;
                const DiracSpinor<T> top_with_two =
                    slashed_across(j, tops[i]) + slashed(first_two, line.u());
                const T along_last = across(j, e) - 2.0 * dot(first_two, k[c]);
#pragma GCC unroll 2
                for (std::size_t l = 0; l < 2; ++l) {
                    // The vertices of three and of four gluons.
                    FourVector<T> all =
                        across(l, first_two) * last_apart - (2.0 * across(l, k[4])) * first_two;
                    across(l, all) += along_last;
                    across(j, all) -= 2.0 * across(l, e);
                    const Quaternion<T> sum =
                        chain(top_with_two, antitops[l]) + over_pair * line.with(all);
                    amplitudes[4 * i + (j << b) + (l << c)][b] = j == l ? sum + if_alike : sum;
                }
            }
        }
    }
    return amplitudes;
}

/// Each of `gluon_orders` as a sum of the first two, by the relations of Bern, Carrasco and
/// Johansson. Johansson and Ochirov (arXiv:1507.00332) extend them to massive quarks. They divide
/// by massive propagators only.
template <Number T>
[[nodiscard]] std::array<std::array<T, 2>, 6> gluon_relations(const RealPoint<T>& k) {
    std::array<std::array<T, 2>, 6> orders;
    const T over_antitop = 1.0 / dot(k[3], k[4]);
    const T top_emitted = dot(k[2], k[4]);
    for (std::size_t b = 0; b < 2; ++b) {
        const std::size_t c = 1 - b;
        const T collinear = 0.5 * k.invariant(4, b);
        const T over_top = 1.0 / dot(k[2], k[b]);
        const T middle = (top_emitted + collinear) * over_antitop;
        orders[b][b] = 1.0;
        orders[b][c] = 0.0;
        orders[2 + b][b] = -1.0 - collinear * over_top;
        orders[2 + b][c] = dot(k[3], k[b]) * over_top;
        orders[4 + b][b] = top_emitted * over_antitop + middle * orders[2 + b][b];
        orders[4 + b][c] = middle * orders[2 + b][c];
    }
    return orders;
}

/// The colour matrix that goes with gluon_real_amplitudes.
template <Number T>
[[nodiscard]] std::array<std::array<T, 2>, 2> gluon_real_colours(const RealPoint<T>& k) {
    const auto orders = gluon_relations(k);
    const auto& gram = gluon_real_gram();
    std::array<std::array<T, 2>, 2> matrix{};
    for (Eigen::Index row = 0; const auto& left : orders) {
        std::array<T, 2> sum{};
        for (Eigen::Index column = 0; const auto& right : orders) {
            sum[0] += gram(row, column) * right[0];
            sum[1] += gram(row, column++) * right[1];
        }
        matrix[0][0] += left[0] * sum[0];
        matrix[0][1] += left[0] * sum[1];
        matrix[1][1] += left[1] * sum[1];
        ++row;
    }
    matrix[1][0] = matrix[0][1];
    return matrix;
}

/// Where the massless partons of a real channel with light quarks are, taken as outgoing.
struct LightLegs {
    std::size_t quark = 4;
    std::size_t antiquark = 4;
    std::size_t gluon_leg = 4;

    /// From the PDG codes along +z and -z.
    LightLegs(int first, int second) {
        assert(first == gluon ? second != gluon : second == gluon || second == -first);
        leg_of(first) = 0;
        leg_of(second) = 1;
    }

private:
    std::size_t& leg_of(int incoming) {
        if (incoming == gluon) {
            return gluon_leg;
        }
        return incoming > 0 ? antiquark : quark;
    }
};

/// Every crossing of q qbar -> t tbar g. The two chiralities of the light quark have conjugate
/// currents, so its states are their real and imaginary parts, and each counts twice.
template <Number T>
[[nodiscard]] Amplitudes<T, 4, 4> quark_real_amplitudes(const RealPoint<T>& k, double mass,
                                                        const LightLegs& legs) {
    const auto [q, a, g] = legs;
    const TopLine<T> line{k[2], k[3], mass};
    const T over_pair = 0.5 / (mass * mass + dot(k[2], k[3]));
    const Spinor<T> out = k.spinor(q);
    const Spinor<T> in = k.spinor(a);
    const auto parts = [](const T& factor, const VectorCurrent<T>& j) {
        return std::array{factor * FourVector<T>{j.e.re, j.x.re, j.y.re, j.z.re},
                          factor * FourVector<T>{j.e.im, j.x.im, j.y.im, j.z.im}};
    };
    const auto light = parts(1.0 / k.invariant(q, a), current(out, in));
    const auto polarisations = k.polarisations(g);
    Amplitudes<T, 4, 4> amplitudes;
    for (std::size_t i = 0; i < 2; ++i) {
        const FourVector<T>& e = polarisations[i];
        const auto off_quark = parts(over_pair / k.invariant(q, g),
                                     current(propagated(k[q] + k[g], vertex(e, out)), in));
        const auto off_antiquark = parts(-over_pair / k.invariant(a, g),
                                         current(out, propagated(k[a] + k[g], vertex(e, in))));
        const DiracSpinor<T> top = line.top_with(k[g], e);
        const DiracSpinor<T> antitop = line.antitop_with(k[g], e);
        for (std::size_t j = 0; j < 2; ++j) {
            const auto off_top = chain(top, slashed(light[j], line.v()));
            const auto off_antitop = chain(slashed(light[j], line.u()), antitop);
            const auto off_gluon = over_pair * three_gluons(e, k[g], light[j], k[q] + k[a]);
            const T leading = qcd::t_f;
            const T singlet = -qcd::t_f / qcd::colours;
            amplitudes[2 * i + j] = {leading * (off_top + line.with(off_antiquark[j] + off_gluon)),
                                     leading * (off_antitop + line.with(off_quark[j] - off_gluon)),
                                     singlet * line.with(off_quark[j] + off_antiquark[j]),
                                     singlet * (off_top + off_antitop)};
        }
    }
    return amplitudes;
}

}  // namespace mcnlo::detail::top_pair
