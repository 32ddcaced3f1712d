#pragma once

#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/two_body.hpp"
#include "mcnlo/sampling/detail/uniform_packs.hpp"

namespace mcnlo::detail::top_decay {

using sampling::UniformPacks;

/// Pythia's, in GeV.
inline constexpr double bottom_mass = 4.8;
inline constexpr double charm_mass = 1.5;

/// Masses between two limits, with the density dq^2/((q^2 - m^2)^2 + m^2 Gamma^2).
class BreitWigner {
public:
    BreitWigner(double mass, double width, double low, double high)
        : peak_{mass * mass},
          spread_{mass * width},
          low_{low},
          high_{high},
          start_{std::atan((low * low - peak_) / spread_)},
          range_{std::atan((high * high - peak_) / spread_) - start_} {
        assert(width > 0.0 && low <= high);
    }

    [[nodiscard]] Pack draw(UniformPacks& random) const {
        const Angle<Pack> angle =
            angle_of_turns<Pack>(0.5 + (start_ + range_ * random.next()) * (0.5 / pi));
        return min(sqrt(max(peak_ + spread_ * angle.sin / angle.cos, low_ * low_)), high_);
    }

private:
    double peak_;
    double spread_;
    double low_;
    double high_;
    double start_;
    double range_;
};

/// A fermion from a W+, or its conjugate from a W-.
struct Fermion {
    int id;
    double mass;
};

/// The charged lepton counts as down-type, and the neutrino as up-type.
struct WChannel {
    Fermion down;
    Fermion up;
    double fraction;
};

/// That of each lane.
using WChannels = std::array<const WChannel*, lanes>;

/// A top's products, at first in its rest frame.
struct DecayPoint {
    Pack mass_w;
    FourVector<Pack> bottom;
    FourVector<Pack> down;
    FourVector<Pack> up;

    /// The top decays as if it were polarised along this.
    [[nodiscard]] Eigen::Vector3d analyser(std::size_t lane) const {
        return Eigen::Vector3d{down.x[lane], down.y[lane], down.z[lane]} / down.e[lane];
    }
};

/// An unpolarised decay in the xz plane: phase space times (t.down)(b.up) and the W's propagator.
/// `line` must cover all masses that the W can have.
[[nodiscard]] inline DecayPoint planar_decay(const Pack& mass, const BreitWigner& line,
                                             const WChannels& channels, UniformPacks& random) {
    const Pack down_mass = pack_of([&](std::size_t lane) { return channels[lane]->down.mass; });
    const Pack up_mass = pack_of([&](std::size_t lane) { return channels[lane]->up.mass; });
    // The two scalar products have a fixed sum, which bounds their product.
    const Pack sum =
        0.5 * (square(mass) + square(down_mass) - square(bottom_mass) - square(up_mass));
    const Pack bound = 0.25 * sum * sum * breakup_momentum<Pack>(mass, bottom_mass, 0.0);
    Pack mass_w = 0.0;
    Pack cos = 0.0;
    while (any(mass_w == 0.0)) {
        const Pack q = line.draw(random);
        const Pack polar = 2.0 * random.next() - 1.0;
        const Pack recoil = breakup_momentum<Pack>(mass, bottom_mass, q);
        const Pack size = breakup_momentum(q, down_mass, up_mass);
        const Pack product = 0.25 * (square(mass) + q * q - square(bottom_mass)) *
                                 (1.0 + (square(down_mass) - square(up_mass)) / (q * q)) +
                             mass * recoil * size * polar / q;
        const Mask is_taken =
            mass_w == 0.0 && q > down_mass + up_mass && q < mass - bottom_mass &&
            random.next() * bound * q < 2.0 * size * recoil * product * (sum - product);
        mass_w = select(is_taken, q, mass_w);
        cos = select(is_taken, polar, cos);
    }
    const Pack recoil = breakup_momentum<Pack>(mass, bottom_mass, mass_w);
    const Pack size = breakup_momentum(mass_w, down_mass, up_mass);
    const FourVector<Pack> w{sqrt(square(mass_w) + recoil * recoil), 0.0, 0.0, recoil};
    const FourVector<Pack> down =
        boosted_from_rest<Pack>({sqrt(square(down_mass) + size * size),
                                 size * sqrt((1.0 - cos) * (1.0 + cos)), 0.0, size * cos},
                                w, mass_w);
    return {mass_w, {mass - w.e, 0.0, 0.0, -recoil}, down, w - down};
}

/// Turns a decay out of the xz plane, uniformly over all rotations.
[[nodiscard]] inline DecayPoint turned_at_random(DecayPoint planar, UniformPacks& random) {
    const Angle<Pack> spin = angle_of_turns(random.next());
    const Angle<Pack> polar = isotropic_angle(random.next()).value;
    const Angle<Pack> azimuth = angle_of_turns(random.next());
    for (FourVector<Pack>* p : {&planar.bottom, &planar.down, &planar.up}) {
        const Pack x = spin.cos * p->x;
        *p = rotated_about_z<Pack>({p->e, polar.cos * x + polar.sin * p->z, spin.sin * p->x,
                                    polar.cos * p->z - polar.sin * x},
                                   azimuth);
    }
    return planar;
}

/// Gives the analyser n of an unpolarised decay the density 1 + polarisation.n, where `along` is
/// that product. Reversing the three momenta is a rotation, since they lie in a plane.
[[nodiscard]] inline DecayPoint polarised(DecayPoint point, const Pack& along,
                                          UniformPacks& random) {
    const Pack sign = select(2.0 * random.next() - 1.0 < along, 1.0, -1.0);
    for (FourVector<Pack>* p : {&point.bottom, &point.down, &point.up}) {
        *p = {p->e, sign * p->x, sign * p->y, sign * p->z};
    }
    return point;
}

}  // namespace mcnlo::detail::top_decay
