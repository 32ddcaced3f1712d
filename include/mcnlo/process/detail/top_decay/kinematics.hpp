#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/process/detail/two_body.hpp"

namespace mcnlo::detail::top_decay {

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

    [[nodiscard]] double draw(RandomStream& random) const {
        const double virtuality = peak_ + spread_ * std::tan(start_ + range_ * random.uniform());
        return std::clamp(sqrt(max(virtuality, 0.0)), low_, high_);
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

/// A top's products in its rest frame.
struct DecayPoint {
    double mass_w;
    FourVector<> bottom;
    FourVector<> down;
    FourVector<> up;

    /// The top decays as if it were polarised along this.
    [[nodiscard]] Eigen::Vector3d analyser() const {
        return Eigen::Vector3d{down.x, down.y, down.z} / down.e;
    }
};

/// An unpolarised decay in the xz plane: phase space times (t.down)(b.up) and the W's propagator.
[[nodiscard]] inline DecayPoint planar_decay(double mass, double mass_w, double width_w,
                                             const WChannel& channel, RandomStream& random) {
    const double down_mass = channel.down.mass;
    const double up_mass = channel.up.mass;
    const BreitWigner line{mass_w, width_w, down_mass + up_mass, mass - bottom_mass};
    // The two scalar products have a fixed sum, which bounds their product.
    const double sum =
        0.5 * (square(mass) + square(down_mass) - square(bottom_mass) - square(up_mass));
    const double bound = 0.25 * sum * sum * breakup_momentum(mass, bottom_mass, 0.0);
    for (;;) {
        const double q = line.draw(random);
        const double recoil = breakup_momentum(mass, bottom_mass, q);
        const double size = breakup_momentum(q, down_mass, up_mass);
        const Angle<double> polar = isotropic_angle(random.uniform()).value;
        const FourVector<> w{sqrt(q * q + recoil * recoil), 0.0, 0.0, recoil};
        const FourVector<> down = boosted_from_rest<double>(
            {sqrt(square(down_mass) + size * size), size * polar.sin, 0.0, size * polar.cos}, w, q);
        const double product = mass * down.e;
        if (random.uniform() * bound * q < 2.0 * size * recoil * product * (sum - product)) {
            return {q, {mass - w.e, 0.0, 0.0, -recoil}, down, w - down};
        }
    }
}

/// Uniform over all rotations (Shoemake, Graphics Gems III).
[[nodiscard]] inline Eigen::Matrix3d random_rotation(RandomStream& random) {
    const double share = random.uniform();
    const double a = sqrt(share);
    const double b = sqrt(1.0 - share);
    const Angle<double> first = angle_of_turns(random.uniform());
    const Angle<double> second = angle_of_turns(random.uniform());
    return Eigen::Quaterniond{a * first.cos, a * first.sin, b * second.cos, b * second.sin}
        .toRotationMatrix();
}

[[nodiscard]] inline DecayPoint rotated(const Eigen::Matrix3d& rotation, DecayPoint point) {
    for (FourVector<>* p : {&point.bottom, &point.down, &point.up}) {
        const Eigen::Vector3d turned = rotation * Eigen::Vector3d{p->x, p->y, p->z};
        *p = {p->e, turned.x(), turned.y(), turned.z()};
    }
    return point;
}

/// Turns a decay at random, so that its analyser n has the density 1 + polarisation.n.
[[nodiscard]] inline DecayPoint oriented(const DecayPoint& point,
                                         const Eigen::Vector3d& polarisation,
                                         RandomStream& random) {
    assert(polarisation.allFinite());
    const Eigen::Vector3d analyser = point.analyser();
    const double bound = 1.0 + polarisation.norm();
    Eigen::Matrix3d rotation;
    do {
        rotation = random_rotation(random);
    } while (random.uniform() * bound > 1.0 + polarisation.dot(rotation * analyser));
    return rotated(rotation, point);
}

}  // namespace mcnlo::detail::top_decay
