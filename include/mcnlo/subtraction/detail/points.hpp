#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/subtraction/detail/any_projection.hpp"
#include "mcnlo/subtraction/detail/calculation.hpp"
#include "mcnlo/subtraction/detail/quark_axes.hpp"

namespace mcnlo::detail {

/// (hbar c)^2 in pb GeV^2.
inline constexpr double picobarn = 0.3893793721e9;

/// A point outside the cuts counts as zero, whatever its matrix elements are.
[[nodiscard]] inline Pack times_measure(const Pack& measure, const Pack& weight) {
    return select(measure == 0.0, 0.0, measure * weight);
}

/// A pack of phase-space points in the partons' centre-of-mass frame. The momenta are in the
/// order of Process: the two legs, the Born final state, and the emitted parton if there is one.
struct Point {
    explicit Point(const Calculation& calculation)
        : particles{calculation.info().outgoing.size()} {}

    [[nodiscard]] std::span<FourVector<Pack>> outgoing() { return {&momenta[2], particles}; }
    [[nodiscard]] Momenta<Pack> outgoing() const { return {&momenta[2], particles}; }
    [[nodiscard]] Momenta<Pack> all() const {
        return {momenta.data(), particles + (has_parton ? 3 : 2)};
    }
    /// For boosted_along_z, to the beams' centre of mass. Showers recoil in that frame, so
    /// projections take it for the laboratory; Collider::boost leads on to the true one.
    [[nodiscard]] Pack boost() const { return sqrt(fractions[0] / fractions[1]); }

    void set_outgoing(Momenta<Pack> from, const Pack& boost_factor) {
        const BoostAlongZ<Pack> boosted{boost_factor};
        for (std::size_t i = 0; i < particles; ++i) {
            momenta[2 + i] = boosted(from[i]);
        }
    }

    void boost_outgoing(const Pack& factor) { set_outgoing(outgoing(), factor); }

    /// Needs the outgoing momenta in their rest frame, and the mass.
    void set_hardness(const Calculation& calculation) {
        if (calculation.topology.outgoing_emitters().empty()) {
            hardness = 1.0;
            return;
        }
        hardness = (calculation.info().jet_cut ? sqrt(pt_squared(outgoing().back()))
                                               : mean_transverse_mass(calculation)) /
                   mass;
        softness = calculation.topology.has_partons() ? min(2.0 * hardness, 1.0) : 1.0;
    }

    /// The colourless particles count as one.
    [[nodiscard]] Pack mean_transverse_mass(const Calculation& calculation) const {
        const auto transverse_mass = [](const FourVector<Pack>& p) {
            return sqrt(max((p.e - p.z) * (p.e + p.z), 0.0));
        };
        const std::span<const Emitter> coloured = calculation.topology.outgoing_emitters();
        FourVector<Pack> colourless{mass, 0.0, 0.0, 0.0};
        Pack sum = 0.0;
        for (const Emitter leg : coloured) {
            sum += transverse_mass(momenta[leg]);
            colourless -= momenta[leg];
        }
        std::size_t count = coloured.size();
        if (count < particles) {
            sum += transverse_mass(colourless);
            ++count;
        }
        return sum / static_cast<double>(count);
    }

    void set_legs(const Pack& energy) {
        momenta[0] = {energy, 0.0, 0.0, energy};
        momenta[1] = {energy, 0.0, 0.0, -energy};
    }

    void set_scale(const Calculation& calculation) {
        scale = calculation.scale(all().subspan(2), mass, boost());
    }

    /// The last step in making a point: sets the legs, each of this energy, and the scale.
    void complete(const Calculation& calculation, const Pack& leg_energy) {
        set_legs(leg_energy);
        set_scale(calculation);
    }

    std::array<FourVector<Pack>, max_singlet_particles + 3> momenta;
    Fractions<Pack> fractions;
    Pack mass;  ///< Of the Born final state.
    /// Where showers start, over that mass: at the jet's pT if there is a cut on it, and else at
    /// the mean transverse mass.
    Pack hardness;
    /// A gluon is soft if its energy over half the mass is far below this. It is less than 1 where
    /// light partons go out at small angles.
    Pack softness = 1.0;
    Pack scale;  ///< Before the factors for mu_R and mu_F.
    /// Times x f on both legs times a Born matrix element, this is pb over the sampled volume.
    Pack measure = 1.0;
    std::size_t particles;
    bool has_parton = false;
};

struct RealPoint : Point {
    using Point::Point;

    [[nodiscard]] const FourVector<Pack>& parton() const { return momenta[2 + particles]; }
    [[nodiscard]] Pack leg_energy() const { return 0.5 * mass / sqrt(radiation.x); }

    /// Needs the mass.
    void emit(const Radiation<Pack>& r, const Angle<Pack>& at) {
        radiation = r;
        azimuth = at;
        has_parton = true;
        const Pack energy = leg_energy() * (1.0 - r.x);
        const Pack pt = energy * sqrt((1.0 - r.y) * (1.0 + r.y));
        momenta[2 + particles] = {energy, pt * azimuth.cos, pt * azimuth.sin, energy * r.y};
    }

    [[nodiscard]] Recoil<Pack> recoil(Leg leg) const {
        const auto [a, b] = singlet_shares(radiation);
        const Pack energy = leg_energy();
        const Pack factor = boost();
        const Pack plus = a * energy * factor;
        const Pack minus = b * energy / factor;
        return {{plus + minus, -parton().x, -parton().y, plus - minus}, mass, leg};
    }

    /// Turns a real matrix element into the coefficient of alpha_s/(2 pi) dx dy in `measure`.
    [[nodiscard]] Pack real_factor() const { return 0.25 * square(mass) * (1.0 - radiation.x); }

    Radiation<Pack> radiation;
    Angle<Pack> azimuth;
};

/// Radiation that is sampled at random, and made safe for the matrix elements.
struct SampledRadiation {
    /// `dx_dy` is the map's Jacobian.
    SampledRadiation(const Radiation<Pack>& r, const Pack& dx_dy) {
        const Mask resolved = scaled_pt_squared(r) > least_scaled_pt_squared && r.x > 0.0;
        radiation = {select(resolved, r.x, 0.5), select(resolved, r.y, 0.0)};
        volume = select(resolved, dx_dy, 0.0);
    }

    Radiation<Pack> radiation;
    Pack volume;
};

/// x in (least, 1), and dx/du. It is even in ln x at small x, and tames logarithms of 1 - x.
[[nodiscard]] inline std::array<Pack, 2> sample_x(const Pack& log_least, const Pack& u) {
    const Pack x = exp(log_least * u * u);
    return {x, -2.0 * log_least * u * x};
}

/// y = cos(pi u), and dy/du, which cancels the 1/sqrt(1 -+ y) that subtraction leaves.
[[nodiscard]] inline std::array<Pack, 2> sample_y(const Pack& u) {
    const Angle<Pack> angle = angle_of_turns<Pack>(0.5 * u);
    return {angle.cos, pi * abs(angle.sin)};
}

/// Sets the outgoing momenta in their rest frame, the mass and the measure in M^2.
inline void sample_final_state(const Calculation& calculation, std::size_t map,
                               std::span<const Pack> u, Point& point) {
    const auto [mass, weight] =
        calculation.process->phase_space(map, u.first(calculation.info().dimensions),
                                         calculation.choice.max_mass(), point.outgoing());
    point.mass = mass;
    point.set_hardness(calculation);
    point.measure = 0.5 * picobarn * weight / square(square(mass));
    if (calculation.topology.has_partons()) {
        // Rounding would spoil these points. They have 1e-6 of the real emission that passes a cut,
        // or of a Born term that needs none.
        const auto& cut = calculation.info().jet_cut;
        const Pack least_pt = max(1e-5 * mass, cut ? 1e-3 * cut->min_pt : 0.0);
        point.measure =
            select(pt_squared(point.outgoing().back()) > square(least_pt), point.measure, 0.0);
    }
}

/// Sets the fractions, evenly in rapidity, for partons whose product of fractions is `tau`.
inline void sample_fractions(const Pack& tau, const Pack& u, Point& point) {
    const Pack log_tau = min(log(tau), 0.0);
    point.fractions[0] = exp(log_tau * (1.0 - u));
    point.fractions[1] = tau / point.fractions[0];
    point.measure *= -log_tau;
}

[[nodiscard]] inline std::size_t born_dimensions(const Calculation& calculation) {
    return calculation.info().dimensions + 1;
}

/// With like beams the quark is mostly the faster parton, so the process's z axis is made to follow
/// that. One sampling grid then fits both directions. Needs the fractions.
inline void follow_faster_parton(const Calculation& calculation, Point& point) {
    if (calculation.info().peaks_along_quarks &&
        calculation.collider.beam(0) == calculation.collider.beam(1)) {
        mirror_along_z(point.outgoing(), point.fractions[0] < point.fractions[1]);
    }
}

[[nodiscard]] inline Point sample_born_point(const Calculation& calculation, std::size_t map,
                                             std::span<const Pack> u) {
    Point point{calculation};
    sample_final_state(calculation, map, u, point);
    sample_fractions(square(point.mass / calculation.collider.energy()),
                     u[calculation.info().dimensions], point);
    follow_faster_parton(calculation, point);
    point.complete(calculation, 0.5 * point.mass);
    return point;
}

/// Emits the parton, and turns the process's z axis to one of the QuarkAxes. Each half of `u` is
/// the whole azimuth for one of them.
inline void emit_with_quark_axes(const Calculation& calculation, const Channel& channel,
                                 const Radiation<Pack>& r, const Pack& u, RealPoint& point) {
    if (channel.first != gluon && channel.second != gluon) {
        follow_faster_parton(calculation, point);
    }
    const Mask to_first = u < 0.5;
    point.emit(r, angle_of_turns(select(to_first, 2.0 * u, 2.0 * u - 1.0)));
    const auto [a, b] = singlet_shares(r);
    const QuarkAxes axes{channel, point.mass, boosted_along_z(point.parton(), sqrt(b / a)),
                         point.azimuth};
    point.measure *= 2.0 * axes.align(calculation.info(), point.outgoing(), to_first);
}

/// Reads three coordinates more than a Born point. The measure includes dx dy. The sampling suits
/// channels with the same kinds of incoming partons as `channel`.
[[nodiscard]] inline RealPoint sample_real_point(const Calculation& calculation, std::size_t map,
                                                 const Channel& channel, std::span<const Pack> u) {
    RealPoint point{calculation};
    sample_final_state(calculation, map, u, point);
    u = u.subspan(calculation.info().dimensions);
    const Pack tau = square(point.mass / calculation.collider.energy());
    const auto [x, dx] = sample_x(log(tau), u[1]);
    const auto [y, dy] = sample_y(u[2]);
    const SampledRadiation sampled{{x, y}, dx * dy};
    point.measure *= sampled.volume;
    sample_fractions(tau / sampled.radiation.x, u[0], point);
    if (calculation.info().peaks_along_quarks) {
        emit_with_quark_axes(calculation, channel, sampled.radiation, u[3], point);
    } else {
        point.emit(sampled.radiation, angle_of_turns(u[3]));
    }

    // The process's angles are those of the Collins-Soper frame, which favours neither leg.
    const FourVector<Pack> transverse{sqrt(square(point.mass) + pt_squared(point.parton())),
                                      -point.parton().x, -point.parton().y, 0.0};
    for (FourVector<Pack>& p : point.outgoing()) {
        p = boosted_from_rest(p, transverse, point.mass);
    }
    const auto [a, b] = singlet_shares(point.radiation);
    point.boost_outgoing(sqrt(a / b));
    point.complete(calculation, point.leg_energy());
    return point;
}

/// Corrects the decays in `after`, which is in the laboratory, for a projection under which they
/// follow their resonances from `before`. That turns each decay in its own rest frame by an angle
/// that does not depend on the decay, so phase space is kept.
inline void carry_decays(const Calculation& calculation, const Point& before,
                         std::span<FourVector<Pack>> after) {
    const BoostAlongZ<Pack> to_laboratory{before.boost()};
    for (const Resonance& resonance : calculation.info().resonances) {
        FourVector<Pack> from{};
        FourVector<Pack> to{};
        for (const std::size_t i : resonance.products) {
            to += after[i];
            after[i] = to_laboratory(before.outgoing()[i]);
            from += after[i];
        }
        // The velocity of half the boost's rapidity.
        const FourVector<Pack> v = (1.0 / (to.e + from.e)) * (to - from);
        const Pack v2 = v.x * v.x + v.y * v.y + v.z * v.z;
        const Pack factor = 2.0 / (1.0 - v2);
        for (const std::size_t i : resonance.products) {
            FourVector<Pack>& p = after[i];
            const Pack along = v.x * p.x + v.y * p.y + v.z * p.z;
            const Pack shift = factor * (along + p.e);
            p += {factor * (along + v2 * p.e), shift * v.x, shift * v.y, shift * v.z};
        }
    }
}

/// The same for a point in its own frame, if the projection asks for it.
inline void carry_decays(const Calculation& calculation, const AnyProjection& projection,
                         const Point& before, Point& after) {
    if (projection.decays_follow_resonances() && !calculation.info().resonances.empty()) {
        const Pack boost = after.boost();
        after.boost_outgoing(boost);
        carry_decays(calculation, before, after.outgoing());
        after.boost_outgoing(1.0 / boost);
    }
}

/// The point that an emission off `leg` makes of a Born point. Its fractions may exceed 1.
[[nodiscard]] inline RealPoint radiate(const Calculation& calculation,
                                       const AnyProjection& projection, const Point& born, Leg leg,
                                       const Radiation<Pack>& r, const Angle<Pack>& azimuth) {
    RealPoint point{calculation};
    point.mass = born.mass;
    point.hardness = born.hardness;
    point.softness = born.softness;
    point.fractions = projection.real_fractions(born.fractions, r, leg);
    point.emit(r, azimuth);
    std::copy_n(&born.momenta[2], point.particles, &point.momenta[2]);
    projection.to_laboratory(point.outgoing(), point.recoil(leg));
    if (projection.decays_follow_resonances()) {
        carry_decays(calculation, born, point.outgoing());
    }
    point.boost_outgoing(1.0 / point.boost());
    point.complete(calculation, point.leg_energy());
    return point;
}

/// The inverse of radiate, but that the scale stays that of the real point.
[[nodiscard]] inline Point project(const Calculation& calculation, const AnyProjection& projection,
                                   const RealPoint& real, Leg leg) {
    Point point{calculation};
    point.mass = real.mass;
    point.fractions = projection.born_fractions(real.fractions, real.radiation, leg);
    point.set_outgoing(real.outgoing(), real.boost());
    projection.to_rest_frame(point.outgoing(), real.recoil(leg));
    carry_decays(calculation, projection, real, point);
    point.set_hardness(calculation);
    point.set_legs(0.5 * point.mass);
    point.scale = real.scale;
    return point;
}

}  // namespace mcnlo::detail
