#pragma once

#include <cstddef>

#include "mcnlo/subtraction/branching.hpp"
#include "mcnlo/subtraction/detail/points.hpp"

// Relates a Born point to the point at which one of its outgoing legs has emitted a parton. Both
// are in the same frame, since the beams do not change.
namespace mcnlo::detail {

/// The product of the spatial parts.
[[nodiscard]] inline Pack spatial_dot(const FourVector<Pack>& a, const FourVector<Pack>& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/// The spatial unit vector along `p`. A particle at rest counts as flying along x.
[[nodiscard]] inline FourVector<Pack> direction_of(const FourVector<Pack>& p) {
    const Pack length = sqrt(spatial_dot(p, p));
    const Mask moves = length > 0.0;
    const Pack inverse = select(moves, 1.0 / length, 0.0);
    return {0.0, select(moves, inverse * p.x, 1.0), inverse * p.y, inverse * p.z};
}

/// Adds ln(`factor`) to the rapidity along a spatial unit vector.
[[nodiscard]] inline FourVector<Pack> boosted_along(const FourVector<Pack>& p,
                                                    const FourVector<Pack>& direction,
                                                    const Pack& factor) {
    const Pack along = spatial_dot(p, direction);
    const FourVector<Pack> moved = boosted_along_z<Pack>({p.e, 0.0, 0.0, along}, factor);
    return FourVector<Pack>{moved.e, p.x, p.y, p.z} + (moved.z - along) * direction;
}

/// A spatial unit vector at right angles to another, at `azimuth` from the plane with the beam.
[[nodiscard]] inline FourVector<Pack> across(const FourVector<Pack>& direction,
                                             const Angle<Pack>& azimuth) {
    const FourVector<Pack> outward = direction_of({0.0, direction.x, direction.y, 0.0});
    const FourVector<Pack> in_plane{0.0, direction.z * outward.x, direction.z * outward.y,
                                    -spatial_dot(direction, outward)};
    return azimuth.cos * in_plane + azimuth.sin * FourVector<Pack>{0.0, -outward.y, outward.x, 0.0};
}

/// At a Born point or at a real one, where it leaves the emitted parton out of the others.
[[nodiscard]] inline GlobalRecoil<Pack> global_recoil(const Calculation& calculation,
                                                      const Point& point, Emitter emitter) {
    FourVector<Pack> others{};
    for (std::size_t leg = 2; leg < 2 + point.particles; ++leg) {
        if (leg != emitter) {
            others += point.momenta[leg];
        }
    }
    // A single particle's mass is known better than its momentum tells it.
    const Pack others_mass = point.particles == 2 ? calculation.info().outgoing[3 - emitter].mass
                                                  : sqrt(max(mass_squared(others), 0.0));
    return {2.0 * point.momenta[0].e, calculation.topology.mass_of(emitter), others_mass};
}

/// Boosts all outgoing particles but the emitter, whose virtuality goes `from` one value `to`
/// another while it flies in `direction`.
inline void recoil_others(Point& point, Emitter emitter, const GlobalRecoil<Pack>& recoil,
                          const FourVector<Pack>& direction, const Pack& from, const Pack& to) {
    const auto backward = [&](const Pack& virtuality) {
        return recoil.total_mass - recoil.energy(virtuality) + recoil.momentum(virtuality);
    };
    const Pack factor = backward(from) / backward(to);
    for (std::size_t leg = 2; leg < 2 + point.particles; ++leg) {
        if (leg != emitter) {
            point.momenta[leg] = boosted_along(point.momenta[leg], direction, factor);
        }
    }
}

/// The point that a branching of an outgoing leg makes of a Born point. `projection` is the beams',
/// and tells how decays follow their resonances.
[[nodiscard]] inline RealPoint radiate_outgoing(const Calculation& calculation,
                                                const AnyProjection& projection, const Point& born,
                                                Emitter emitter, const Branching<Pack>& branching,
                                                const Angle<Pack>& azimuth) {
    const GlobalRecoil<Pack> recoil = global_recoil(calculation, born, emitter);
    const auto& [virtuality, cos] = branching;
    const FourVector<Pack> direction = direction_of(born.momenta[emitter]);
    const Pack energy = recoil.energy(virtuality);
    const Pack momentum = recoil.momentum(virtuality);
    const Pack pair_mass2 = square(recoil.mass) + virtuality;
    FourVector<Pack> k =
        0.5 * virtuality / pair_mass2 *
        ((momentum + energy * cos) * direction +
         sqrt(pair_mass2 * (1.0 - cos) * (1.0 + cos)) * across(direction, azimuth));
    k.e = recoil.gluon_energy(branching);

    RealPoint point{calculation};
    point.fractions = born.fractions;
    point.softness = born.softness;
    std::copy_n(&born.momenta[2], point.particles, &point.momenta[2]);
    recoil_others(point, emitter, recoil, direction, 0.0, virtuality);
    point.momenta[emitter] = FourVector<Pack>{energy, 0.0, 0.0, 0.0} + momentum * direction - k;
    point.momenta[2 + point.particles] = k;
    point.has_parton = true;
    point.radiation = {1.0 - 2.0 * k.e / born.mass, direction_of(k).z};
    const FourVector<Pack> outward = direction_of({0.0, k.x, k.y, 0.0});
    point.azimuth = {outward.x, outward.y};
    point.mass = born.mass * sqrt(point.radiation.x);
    point.hardness = born.hardness * born.mass / point.mass;
    carry_decays(calculation, projection, born, point);
    point.complete(calculation, 0.5 * born.mass);
    return point;
}

struct OutgoingOrigin {
    Point born;
    GlobalRecoil<Pack> recoil;
    Branching<Pack> branching;
};

/// The inverse of radiate_outgoing, but that the scale stays that of the real point.
[[nodiscard]] inline OutgoingOrigin project_outgoing(const Calculation& calculation,
                                                     const AnyProjection& projection,
                                                     const RealPoint& real, Emitter emitter) {
    OutgoingOrigin origin{Point{calculation}, global_recoil(calculation, real, emitter), {}};
    auto& [born, recoil, branching] = origin;
    const FourVector<Pack>& k = real.parton();
    const FourVector<Pack> direction = direction_of(real.momenta[emitter] + k);
    const Pack virtuality = 2.0 * dot(real.momenta[emitter], k);
    // k's momentum along the flight in the rest frame of p + k, over its energy there.
    const Pack cos = 2.0 *
                     (recoil.energy(virtuality) * spatial_dot(k, direction) -
                      recoil.momentum(virtuality) * k.e) /
                     virtuality;
    branching = {virtuality, min(max(cos, -1.0), 1.0)};

    born.fractions = real.fractions;
    born.mass = recoil.total_mass;
    std::copy_n(&real.momenta[2], born.particles, &born.momenta[2]);
    recoil_others(born, emitter, recoil, direction, virtuality, 0.0);
    born.momenta[emitter] =
        FourVector<Pack>{recoil.energy(0.0), 0.0, 0.0, 0.0} + recoil.momentum(0.0) * direction;
    carry_decays(calculation, projection, real, born);
    born.set_hardness(calculation);
    born.set_legs(0.5 * born.mass);
    born.scale = real.scale;
    return origin;
}

}  // namespace mcnlo::detail
