#pragma once

#include <concepts>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo {

/// The singlet in the laboratory after an emission off `leg`.
template <Number T>
struct Recoil {
    FourVector<T> momentum;  ///< In GeV.
    T mass;                  ///< In GeV.
    Leg leg;                 ///< The incoming parton that emitted.
};

/// Relates a Born point to the point with one more parton (hep-ph/0204244, equation 4.17).
/// `jacobian` is d(ln z1, ln z2)/d(ln x1, ln x2), with z the real and x the Born fractions.
template <class P>
concept Projection =
    requires(const P& projection, const Fractions<Pack>& fractions, const Radiation<Pack>& r,
             Leg leg, const FourVector<Pack>& p, const Recoil<Pack>& recoil) {
        { P::same_for_both_legs } -> std::convertible_to<bool>;
        { projection.real_fractions(fractions, r, leg) } -> std::same_as<Fractions<Pack>>;
        { projection.born_fractions(fractions, r, leg) } -> std::same_as<Fractions<Pack>>;
        { projection.jacobian(fractions, fractions, r) } -> std::same_as<Pack>;
        { projection.to_laboratory(p, recoil) } -> std::same_as<FourVector<Pack>>;
        { projection.to_rest_frame(p, recoil) } -> std::same_as<FourVector<Pack>>;
    };

/// A Projection under which only resonances recoil. Their products follow by the one boost in the
/// laboratory from the old momentum to the new.
template <class P>
concept DecaysFollowResonances = requires { requires P::decays_follow_resonances; };

namespace detail {

/// HERWIG's way to the laboratory: a longitudinal boost, and then a transverse one.
struct TwoBoostRecoil {
    static constexpr bool same_for_both_legs = true;

    template <Number T>
    [[nodiscard]] static FourVector<T> to_laboratory(const FourVector<T>& p, const Recoil<T>& to) {
        const FourVector<T>& k = to.momentum;
        const T energy = sqrt(square(to.mass) + square(k.z));
        return boosted_from_rest(boosted_from_rest(p, {energy, 0.0, 0.0, k.z}, to.mass),
                                 {k.e, k.x, k.y, 0.0}, energy);
    }

    template <Number T>
    [[nodiscard]] static FourVector<T> to_rest_frame(const FourVector<T>& p, const Recoil<T>& of) {
        const FourVector<T>& k = of.momentum;
        const T energy = sqrt(square(of.mass) + square(k.z));
        return boosted_to_rest(boosted_to_rest(p, {k.e, k.x, k.y, 0.0}, energy),
                               {energy, 0.0, 0.0, k.z}, of.mass);
    }
};

/// For projections that only shift the logarithms of the fractions.
struct UnitJacobian {
    template <Number T>
    [[nodiscard]] static T jacobian(const Fractions<T>& /*born*/, const Fractions<T>& /*real*/,
                                    const Radiation<T>& /*r*/) {
        return 1.0;
    }
};

/// The two positive numbers with this product and this difference, without cancellation.
template <Number T>
[[nodiscard]] Fractions<T> factors_with_difference(const T& product, const T& difference) {
    const T larger = 0.5 * (sqrt(square(difference) + 4.0 * product) + abs(difference));
    const T smaller = product / larger;
    return {select(difference > 0.0, larger, smaller), select(difference > 0.0, smaller, larger)};
}

}  // namespace detail

/// The singlet keeps its mass and its rapidity (hep-ph/0204244, equation A.42).
struct RapidityProjection : detail::TwoBoostRecoil, detail::UnitJacobian {
    /// What results depend on, for the header of a file.
    [[nodiscard]] static Settings settings() { return {{"projection", "rapidity"}}; }

    /// The momentum fractions after the emission `r` off a Born point.
    template <Number T>
    [[nodiscard]] static Fractions<T> real_fractions(const Fractions<T>& born,
                                                     const Radiation<T>& r, Leg /*leg*/) {
        const T first = first_ratio(r);
        return {born[0] / first, born[1] * first / r.x};
    }

    /// The inverse of real_fractions.
    template <Number T>
    [[nodiscard]] static Fractions<T> born_fractions(const Fractions<T>& real,
                                                     const Radiation<T>& r, Leg /*leg*/) {
        const T first = first_ratio(r);
        return {real[0] * first, real[1] * r.x / first};
    }

private:
    template <Number T>
    static T first_ratio(const Radiation<T>& r) {
        const Fractions<T> shares = detail::singlet_shares(r);
        return sqrt(r.x * shares[0] / shares[1]);
    }
};

/// The singlet keeps its mass and its longitudinal momentum (hep-ph/0204244, equation A.47).
struct LongitudinalProjection : detail::TwoBoostRecoil {
    /// What results depend on, for the header of a file.
    [[nodiscard]] static Settings settings() { return {{"projection", "longitudinal"}}; }

    /// The momentum fractions after the emission `r` off a Born point.
    template <Number T>
    [[nodiscard]] static Fractions<T> real_fractions(const Fractions<T>& born,
                                                     const Radiation<T>& r, Leg /*leg*/) {
        const auto [a, b] = detail::singlet_shares(r);
        const Fractions<T> singlet =
            detail::factors_with_difference<T>(a * b * born[0] * born[1] / r.x, born[0] - born[1]);
        return {singlet[0] / a, singlet[1] / b};
    }

    /// The inverse of real_fractions.
    template <Number T>
    [[nodiscard]] static Fractions<T> born_fractions(const Fractions<T>& real,
                                                     const Radiation<T>& r, Leg /*leg*/) {
        const auto [a, b] = detail::singlet_shares(r);
        return detail::factors_with_difference<T>(r.x * real[0] * real[1],
                                                  a * real[0] - b * real[1]);
    }

    /// d(ln z1, ln z2)/d(ln x1, ln x2), with z the real and x the Born fractions.
    template <Number T>
    [[nodiscard]] static T jacobian(const Fractions<T>& born, const Fractions<T>& real,
                                    const Radiation<T>& r) {
        const auto [a, b] = detail::singlet_shares(r);
        return (born[0] + born[1]) / (a * real[0] + b * real[1]);
    }
};

/// The leg that does not emit keeps its momentum, and the singlet its rest-frame angles to that
/// leg. The transformation is a light-front boost.
struct SpectatorProjection : detail::UnitJacobian {
    /// What results depend on, for the header of a file.
    [[nodiscard]] static Settings settings() { return {{"projection", "spectator"}}; }
    /// Only the leg that emits changes.
    static constexpr bool same_for_both_legs = false;
    /// Pythia recoils a resonance without its decay products. They follow it by the one boost in
    /// the laboratory that leads from its old momentum to its new one.
    static constexpr bool decays_follow_resonances = true;

    /// The momentum fractions after the emission `r` off a Born point.
    template <Number T>
    [[nodiscard]] static Fractions<T> real_fractions(const Fractions<T>& born,
                                                     const Radiation<T>& r, Leg leg) {
        return {leg == 0 ? born[0] / r.x : born[0], leg == 0 ? born[1] : born[1] / r.x};
    }

    /// The inverse of real_fractions.
    template <Number T>
    [[nodiscard]] static Fractions<T> born_fractions(const Fractions<T>& real,
                                                     const Radiation<T>& r, Leg leg) {
        return {leg == 0 ? real[0] * r.x : real[0], leg == 0 ? real[1] : real[1] * r.x};
    }

    /// Takes `p` from the singlet's rest frame to the laboratory.
    template <Number T>
    [[nodiscard]] static FourVector<T> to_laboratory(const FourVector<T>& p, const Recoil<T>& to) {
        const FourVector<T>& k = to.momentum;
        return light_front_boost<T>(p, forward(k, to.leg) / to.mass, k.x / to.mass, k.y / to.mass,
                                    to.leg);
    }

    /// The inverse of to_laboratory.
    template <Number T>
    [[nodiscard]] static FourVector<T> to_rest_frame(const FourVector<T>& p, const Recoil<T>& of) {
        const FourVector<T>& k = of.momentum;
        const T inverse = 1.0 / forward(k, of.leg);
        return light_front_boost<T>(p, of.mass * inverse, -k.x * inverse, -k.y * inverse, of.leg);
    }

private:
    /// The light-cone component along `leg`.
    template <Number T>
    static T forward(const FourVector<T>& p, Leg leg) {
        return leg == 0 ? p.e + p.z : p.e - p.z;
    }

    /// Scales the forward component, and shifts pT by that component times (vx, vy).
    template <Number T>
    static FourVector<T> light_front_boost(const FourVector<T>& p, const T& factor, const T& vx,
                                           const T& vy, Leg leg) {
        const T before = forward(p, leg);
        const T x = p.x + before * vx;
        const T y = p.y + before * vy;
        const T plus = 0.5 * factor * before;
        const T minus = 0.5 * (forward(p, 1 - leg) + vx * (p.x + x) + vy * (p.y + y)) / factor;
        return {plus + minus, x, y, leg == 0 ? plus - minus : minus - plus};
    }
};

}  // namespace mcnlo
