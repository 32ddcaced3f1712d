#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/subtraction/detail/points.hpp"

// The FKS partition of real emission (hep-ph/9512328), with the distances of arXiv:1012.3380. Each
// collinear singularity has the weight 1/d^a. d is pT^2 for a parton and the beams, and
// 2 p_i.p_j E_i E_j/(E_i + E_j)^2 for two partons, in the partons' centre-of-mass frame.
namespace mcnlo::detail {

/// A value for each emitter, by its leg.
using EmitterValues = std::array<Pack, max_born_legs>;

/// `distance` is over a square of the collision's size, which keeps the power within range.
[[nodiscard]] inline Pack singular_weight(const Calculation& calculation, const Pack& distance) {
    const double power = calculation.options.partition_power;
    const Pack floored = max(distance, 1e-30);
    return power == 2.0 ? 1.0 / square(floored) : exp(-power * log(floored));
}

/// The beams divide their region's share as (1 +- cos)/2.
inline void share_between_beams(const Pack& share, const Pack& cos, EmitterValues& shares) {
    shares[0] = share * 0.5 * (1.0 + cos);
    shares[1] = share * 0.5 * (1.0 - cos);
}

/// The shares of a real channel in which each emitter counts as having emitted the last parton.
/// What they leave belongs to the channels that have another parton last.
class Partition {
public:
    Partition(const Calculation& calculation, const RealPoint& point)
        : topology_{calculation.topology}, cos_{point.radiation.y} {
        if (!topology_.has_partons()) {
            return;
        }
        const Momenta<Pack> p = point.all().last(topology_.partons().size() + 1);
        const Pack unit = 1.0 / square(point.momenta[0].e);
        for (std::size_t j = 0; j < p.size(); ++j) {
            with_beams_[j] = singular_weight(calculation, unit * pt_squared(p[j]));
            for (std::size_t i = 0; i < j; ++i) {
                harder_[i] = p[i].e / (p[i].e + p[j].e);
                pairs_[i][j] = singular_weight(
                    calculation, 2.0 * unit * dot(p[i], p[j]) * harder_[i] * (1.0 - harder_[i]));
            }
        }
    }

    /// Sets them for the beams and the light partons, and gives their sum.
    Pack share_out(const RealChannel& channel, EmitterValues& shares) const {
        if (!topology_.has_partons()) {
            share_between_beams(1.0, cos_, shares);
            return 1.0;
        }
        const std::size_t last = topology_.partons().size();
        const Pack inverse = 1.0 / total_weight(channel.singularities);
        Pack sum = channel.singularities.with_beams[last] ? with_beams_[last] * inverse : 0.0;
        share_between_beams(sum, cos_, shares);
        for (std::size_t i = 0; i < last; ++i) {
            const Emitter emitter = topology_.partons()[i];
            // Either product of a gluon may count as emitted, and the softer one mostly does.
            const bool is_quark_line = channel.emitted == gluon && channel.ids[emitter] != gluon;
            shares[emitter] = !channel.is_made_by(emitter) ? 0.0
                              : is_quark_line              ? pairs_[i][last] * inverse
                                                           : harder_[i] * pairs_[i][last] * inverse;
            sum += shares[emitter];
        }
        return sum;
    }

private:
    [[nodiscard]] Pack total_weight(const Singularities& singular) const {
        Pack total = 0.0;
        for (std::size_t j = 0; j <= topology_.partons().size(); ++j) {
            if (singular.with_beams[j]) {
                total += with_beams_[j];
            }
            for (std::size_t i = 0; i < j; ++i) {
                if (singular.pairs[i][j]) {
                    total += pairs_[i][j];
                }
            }
        }
        return total;
    }

    using Values = std::array<Pack, Singularities::partons>;

    const Topology& topology_;
    Pack cos_;
    Values with_beams_;
    std::array<Values, Singularities::partons> pairs_;
    Values harder_;  ///< A parton's share of the energy that it has with the last one.
};

[[nodiscard]] inline Pack share_of_region(const EmitterValues& shares, Region region) {
    return region == beam_region ? shares[0] + shares[1] : shares[region];
}

/// False where the singularity of another region than the emitter's is so near that rounding would
/// spoil the matrix elements. The partition has left nothing there.
[[nodiscard]] inline Mask is_far_from_others(const Calculation& calculation, const RealPoint& point,
                                             Emitter emitter) {
    const Pack least = 1e-13 * square(point.momenta[0].e);
    Mask is_far = least > 0.0;
    for (const Emitter leg : calculation.topology.partons()) {
        const FourVector<Pack>& p = point.momenta[leg];
        is_far = is_far && pt_squared(p) > least &&
                 (leg == emitter ? pt_squared(point.parton()) : dot(p, point.parton())) > least;
    }
    return is_far;
}

/// The limit of those shares for a soft gluon in the direction of `k`, off a Born point.
[[nodiscard]] inline EmitterValues soft_shares(const Calculation& calculation, const Point& born,
                                               const FourVector<Pack>& k) {
    EmitterValues shares;
    const Pack inverse_energy = 1.0 / k.e;
    Pack of_beams = 1.0;
    if (calculation.topology.has_partons()) {
        of_beams = singular_weight(calculation, pt_squared(k) * square(inverse_energy));
        Pack total = of_beams;
        for (const Emitter leg : calculation.topology.partons()) {
            const FourVector<Pack>& p = born.momenta[leg];
            shares[leg] = singular_weight(calculation, 2.0 * dot(p, k) * inverse_energy / p.e);
            total += shares[leg];
        }
        of_beams /= total;
        for (const Emitter leg : calculation.topology.partons()) {
            shares[leg] /= total;
        }
    }
    share_between_beams(of_beams, k.z * inverse_energy, shares);
    return shares;
}

/// The shares that the massless legs have of a shower's soft gluons, but for colour factors: each
/// emits with 1/(1 - cos).
[[nodiscard]] inline EmitterValues collinear_shares(const Topology& topology, const Point& born,
                                                    const FourVector<Pack>& k) {
    EmitterValues shares;
    Pack total = 0.0;
    for (const Emitter leg : topology.emitters()) {
        const FourVector<Pack>& p = born.momenta[leg];
        shares[leg] = topology.is_massless(leg) ? p.e / max(dot(p, k), 1e-30 * p.e * k.e) : 0.0;
        total += shares[leg];
    }
    const Pack inverse = 1.0 / total;
    for (const Emitter leg : topology.emitters()) {
        shares[leg] *= inverse;
    }
    return shares;
}

}  // namespace mcnlo::detail
