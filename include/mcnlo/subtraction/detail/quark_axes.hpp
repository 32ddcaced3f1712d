#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/colour.hpp"

// How the points of a process with ProcessInfo::peaks_along_quarks are turned, in the rest frame of
// its singlet. That changes the sampling alone, since no turn or mirror changes phase space.
namespace mcnlo::detail {

/// Reverses the z axis in the given lanes.
inline void mirror_along_z(std::span<FourVector<Pack>> outgoing, const Mask& is_mirrored) {
    for (FourVector<Pack>& p : outgoing) {
        p.z = select(is_mirrored, -p.z, p.z);
    }
}

/// The two ends of the quark line after an emission, seen from the singlet. Quark exchange peaks
/// along both, and so do the terms of a shower that keeps the direction of its spectator. For a
/// light boson these peaks are much narrower than the angle between the ends.
class QuarkAxes {
public:
    /// `parton` is the emitted one, in the frame where the singlet moves across the beams only.
    QuarkAxes(const Channel& channel, const Pack& mass, const FourVector<Pack>& parton,
              const Angle<Pack>& azimuth)
        : mass_{mass}, azimuth_{azimuth} {
        const Pack pt = sqrt(pt_squared(parton));
        const Pack mt = sqrt(mass * mass + pt * pt);
        const Angle<Pack> beam{mass / mt, pt / mt};
        // The parton's energy and transverse momentum in the rest frame are these over the mass.
        const Pack energy = mt * parton.e + pt * pt;
        const Angle<Pack> emitted{mass * parton.z / energy, pt * (mt + parton.e) / energy};
        tilts_[0] = channel.first == gluon ? emitted : beam;
        tilts_[1] = channel.second == gluon ? Angle<Pack>{-emitted.cos, -emitted.sin}
                                            : Angle<Pack>{beam.cos, -beam.sin};
    }

    /// Turns +z to the first end in the lanes of `to_first`, and -z to the second in the others.
    /// Returns that end's share of the point: the two follow the peaks, and add up to one.
    [[nodiscard]] Pack align(const ProcessInfo& info, std::span<FourVector<Pack>> outgoing,
                             const Mask& to_first) const {
        const Angle<Pack> tilt{select(to_first, tilts_[0].cos, tilts_[1].cos),
                               select(to_first, tilts_[0].sin, tilts_[1].sin)};
        for (FourVector<Pack>& p : outgoing) {
            const Pack along = towards_parton(p);
            const Pack shift = along * (tilt.cos - 1.0) + p.z * tilt.sin;
            p = {p.e, p.x + shift * azimuth_.cos, p.y + shift * azimuth_.sin,
                 p.z * tilt.cos - along * tilt.sin};
        }
        const FourVector<Pack> boson = first_boson(info, outgoing);
        const FourVector<Pack> other = FourVector<Pack>{mass_, 0.0, 0.0, 0.0} - boson;
        // A peak is m1 m2/M wide in the momentum across its axis.
        const Pack width =
            max(mass_squared(boson) * mass_squared(other) / square(mass_), 1e-24 * square(mass_));
        const Pack common = width + square(boson.y * azimuth_.cos - boson.x * azimuth_.sin);
        std::array<Pack, 2> distances{};
        for (std::size_t end = 0; end < 2; ++end) {
            distances[end] = common + square(towards_parton(boson) * tilts_[end].cos -
                                             boson.z * tilts_[end].sin);
        }
        return select(to_first, distances[1], distances[0]) / (distances[0] + distances[1]);
    }

private:
    [[nodiscard]] Pack towards_parton(const FourVector<Pack>& p) const {
        return p.x * azimuth_.cos + p.y * azimuth_.sin;
    }

    [[nodiscard]] static FourVector<Pack> first_boson(const ProcessInfo& info,
                                                      Momenta<Pack> outgoing) {
        if (info.resonances.empty()) {
            return outgoing[0];
        }
        FourVector<Pack> sum{};
        for (const std::size_t product : info.resonances[0].products) {
            sum += outgoing[product];
        }
        return sum;
    }

    Pack mass_;
    Angle<Pack> azimuth_;
    std::array<Angle<Pack>, 2> tilts_;  ///< From the z axis towards the emitted parton.
};

}  // namespace mcnlo::detail
