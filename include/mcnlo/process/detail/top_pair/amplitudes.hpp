#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/current.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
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
[[nodiscard]] inline FourVector<T> four_gluons(const FourVector<T>& a, const FourVector<T>& b,
                                               const FourVector<T>& c) {
    return (2.0 * dot(a, c)) * b - dot(a, b) * c - dot(b, c) * a;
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

/// g g -> t tbar g, for `gluon_orders`.
template <Number T>
[[nodiscard]] Amplitudes<T, 8, 6> gluon_real_amplitudes(const RealPoint<T>& k, double mass) {
    const TopLine<T> line{k[2], k[3], mass};
    const auto emitted = k.polarisations(4);
    const auto beam = beam_polarisations<T>();
    const std::array tops{line.top_with(k[4], emitted[0]), line.top_with(k[4], emitted[1])};
    const T over_pair = 0.5 / (mass * mass + dot(k[2], k[3]));
    const T over_s = 1.0 / k.invariant(0, 1);
    Amplitudes<T, 8, 6> amplitudes;

    // The two orders (4, b, c), with the emitted gluon next to the top.
    for (std::size_t b = 0; b < 2; ++b) {
        const std::size_t c = 1 - b;
        const std::array antitops{line.antitop_with(k[c], beam[0]),
                                  line.antitop_with(k[c], beam[1])};
        const T over_collinear = 1.0 / k.invariant(4, b);
        for (std::size_t j = 0; j < 2; ++j) {
            std::array<FourVector<T>, 2> first_two;
            std::array<DiracSpinor<T>, 2> top_with_two;
            for (std::size_t i = 0; i < 2; ++i) {
                first_two[i] = over_collinear * three_gluons(emitted[i], k[4], beam[j], k[b]);
                top_with_two[i] = slashed(beam[j], tops[i]) + slashed(first_two[i], line.u());
            }
            for (std::size_t l = 0; l < 2; ++l) {
                // The beams' vertex vanishes unless their polarisations are the same.
                const FourVector<T> last_two = over_s * (k[b] - k[c]);
                for (std::size_t i = 0; i < 2; ++i) {
                    Quaternion<T> sum = chain(top_with_two[i], antitops[l]);
                    FourVector<T> all = three_gluons(first_two[i], k[4] + k[b], beam[l], k[c]) +
                                        four_gluons(emitted[i], beam[j], beam[l]);
                    if (j == l) {
                        sum = sum + chain(tops[i], slashed(last_two, line.v()));
                        all += three_gluons(emitted[i], k[4], last_two, k[b] + k[c]);
                    }
                    amplitudes[4 * i + (j << b) + (l << c)][b] = sum + line.with(over_pair * all);
                }
            }
        }
    }

    // The relations of Bern, Carrasco and Johansson give the other four; Johansson and Ochirov
    // (arXiv:1507.00332) extend them to massive quarks. They divide by massive propagators only.
    const T over_antitop = 1.0 / dot(k[3], k[4]);
    for (std::size_t b = 0; b < 2; ++b) {
        const T top_beam = dot(k[2], k[b]);
        const T top_emitted = dot(k[2], k[4]);
        const T collinear = 0.5 * k.invariant(4, b);
        const T over_top = 1.0 / top_beam;
        const T same = -1.0 - collinear * over_top;
        const T exchanged = dot(k[3], k[b]) * over_top;
        const T first = top_emitted * over_antitop;
        const T middle = (top_emitted + collinear) * over_antitop;
        for (auto& orders : amplitudes) {
            orders[2 + b] = same * orders[b] + exchanged * orders[1 - b];
            orders[4 + b] = first * orders[b] + middle * orders[2 + b];
        }
    }
    return amplitudes;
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
