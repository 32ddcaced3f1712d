#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/quark_line.hpp"

namespace mcnlo::detail {

/// Products of diagrams for one chirality of the quark line, summed over all polarisations.
/// Entry i has boson i next to the first end, and the s-channel vertex signed to go with it.
/// That vertex is divided by s, and the exchange includes it once: their growth with energy then
/// cancels before they are squared.
template <Number T>
struct PairProducts {
    std::array<T, 2> exchange{};
    std::array<T, 2> interference{};
    T s_channel{};
};

/// The axes of the rest frame of `q`.
template <Number T>
[[nodiscard]] std::array<FourVector<T>, 3> linear_polarisations(const FourVector<T>& q,
                                                                double mass) {
    const FourVector<T> u = T{1.0 / mass} * q;
    const T share = 1.0 / (1.0 + u.e);
    const T x = share * u.x;
    const T y = share * u.y;
    return {{{u.x, 1.0 + x * u.x, x * u.y, x * u.z},
             {u.y, x * u.y, 1.0 + y * u.y, y * u.z},
             {u.z, x * u.z, y * u.z, 1.0 + share * u.z * u.z}}};
}

/// Two on-shell bosons of equal `mass` and a gluon on a quark line.
template <Number T>
[[nodiscard, gnu::flatten]] PairProducts<T> radiating_pair_products(
    const RadiatingLine<T>& line, const std::array<FourVector<T>, 2>& q, double mass, const T& s) {
    const std::array<const PartonLeg<T>*, 2> ends{&line.first, &line.second};
    const std::array helicities{GluonHelicity<T>{line.first, line.second, line.gluon},
                                GluonHelicity<T>{line.second, line.first, line.gluon}};
    const std::array<BosonMomentum<T>, 2> bosons{{{q[0], mass * mass}, {q[1], mass * mass}}};
    const std::array polarisations{linear_polarisations(q[0], mass),
                                   linear_polarisations(q[1], mass)};

    // What each end of the line becomes by emitting one boson in one polarisation.
    struct Emission {
        Spinor<T> bare;       // With the propagator that follows.
        Spinor<T> radiating;  // With the gluon before or after the boson.
        Complex<T> alone;     // The whole amplitude if there were no other boson.
    };
    std::array<std::array<std::array<Emission, 3>, 2>, 2> emissions;
    for (std::size_t end = 0; end < 2; ++end) {
        for (std::size_t boson = 0; boson < 2; ++boson) {
            const auto propagator = propagator_after(*ends[end], bosons[boson]);
#pragma GCC unroll 3
            for (std::size_t i = 0; i < 3; ++i) {
                const FourVector<T>& e = polarisations[boson][i];
                const Spinor<T> bare = propagated(propagator, vertex(e, ends[end]->spinor));
                const Spinor<T> after_gluon = vertex(e, helicities[end].radiated());
                emissions[end][boson][i] = {bare, after_gluon + helicities[end].attached_to(bare),
                                            inner(ends[1 - end]->spinor, after_gluon)};
            }
        }
    }

    const T over_s = 1.0 / s;
    std::array<std::array<T, 3>, 3> overlap;
    std::array<std::array<T, 3>, 2> recoil;
#pragma GCC unroll 3
    for (std::size_t i = 0; i < 3; ++i) {
        recoil[0][i] = 2.0 * over_s * dot(polarisations[0][i], q[1]);
        recoil[1][i] = 2.0 * over_s * dot(polarisations[1][i], q[0]);
#pragma GCC unroll 3
        for (std::size_t j = 0; j < 3; ++j) {
            overlap[i][j] = dot(polarisations[0][i], polarisations[1][j]);
        }
    }

    PairProducts<T> total;
    for (std::size_t end = 0; end < 2; ++end) {
        const auto& near = emissions[end];
        const auto& far = emissions[1 - end];
        const Complex<T> difference =
            over_s * inner(ends[1 - end]->spinor, vertex(q[0] - q[1], helicities[end].radiated()));
        PairProducts<T> sum;  // Here entry i has boson i next to `end`.
#pragma GCC unroll 3
        for (std::size_t i = 0; i < 3; ++i) {
#pragma GCC unroll 3
            for (std::size_t j = 0; j < 3; ++j) {
                const Complex<T> v = overlap[i][j] * difference + recoil[0][i] * near[1][j].alone -
                                     recoil[1][j] * near[0][i].alone;
                // Seen from the far end, momentum flows against the line: these lack a sign.
                const Complex<T> t = inner(far[1][j].bare, near[0][i].radiating) - v;
                const Complex<T> u = inner(far[0][i].bare, near[1][j].radiating) + v;
                sum.exchange[0] = sum.exchange[0] + t.re * t.re + t.im * t.im;
                sum.exchange[1] = sum.exchange[1] + u.re * u.re + u.im * u.im;
                sum.interference[0] = sum.interference[0] - t.re * v.re - t.im * v.im;
                sum.interference[1] = sum.interference[1] + u.re * v.re + u.im * v.im;
                sum.s_channel = sum.s_channel + v.re * v.re + v.im * v.im;
            }
        }
        const T& factor = helicities[end].normalisation();
        for (std::size_t boson = 0; boson < 2; ++boson) {
            total.exchange[boson ^ end] += factor * sum.exchange[boson];
            total.interference[boson ^ end] += factor * sum.interference[boson];
        }
        total.s_channel += factor * sum.s_channel;
    }
    return total;
}

}  // namespace mcnlo::detail
