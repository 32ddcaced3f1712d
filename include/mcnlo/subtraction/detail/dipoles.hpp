#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/process/detail/one_loop/dilogarithm.hpp"
#include "mcnlo/subtraction/detail/points.hpp"

// Soft gluons off a Born point are emitted with alpha_s/(2 pi) dk0/k0 dOmega/(2 pi) times the sum
// over pairs of legs of -<T_i.T_j> (2 e_ij - e_ii - e_jj), where e_ij = k0^2 p_i.p_j/(p_i.k p_j.k).
// The collinear terms already hold 2/(1 - cos) for each massless leg, which therefore takes the
// place of its e_ii here. What is left has no collinear singularity, and vanishes between the
// beams.
namespace mcnlo::detail {

/// A value for each of Topology::dipoles().
using DipoleValues = std::array<Pack, max_born_legs*(max_born_legs - 1) / 2>;

/// The dipoles' angular patterns for a gluon in the direction of `k`, in the Born rest frame. They
/// hold `share` of the eikonal factors, less the collinear terms of the massless legs in
/// `collinear`.
[[nodiscard]] inline DipoleValues dipole_patterns(const Topology& topology, const Point& born,
                                                  const FourVector<Pack>& k, const Pack& share,
                                                  std::span<const Emitter> collinear) {
    std::array<Pack, max_born_legs> inverse;
    std::array<Pack, max_born_legs> own;
    for (const Emitter leg : topology.emitters()) {
        inverse[leg] = k.e / dot(born.momenta[leg], k);
        own[leg] = share * square<Pack>(topology.mass_of(leg) * inverse[leg]);
    }
    for (const Emitter leg : collinear) {
        if (topology.is_massless(leg)) {
            own[leg] = 2.0 * born.momenta[leg].e * inverse[leg];
        }
    }
    DipoleValues patterns;
    std::size_t index = 0;
    for (const auto [i, j] : topology.dipoles()) {
        patterns[index++] =
            2.0 * share * dot(born.momenta[i], born.momenta[j]) * inverse[i] * inverse[j] - own[i] -
            own[j];
    }
    return patterns;
}

/// The whole patterns.
[[nodiscard]] inline DipoleValues dipole_patterns(const Topology& topology, const Point& born,
                                                  const FourVector<Pack>& k) {
    return dipole_patterns(topology, born, k, 1.0, topology.emitters());
}

/// The finite parts of the e_ij, integrated in 4 - 2 eps dimensions over 2 k0/M < xi_c, at
/// mu^2 = M^2: the eikonal integrals of FKS subtraction (arXiv:0908.4272, appendix A).
class EikonalIntegrals {
public:
    EikonalIntegrals(const Topology& topology, const Point& born, const Pack& log_soft_cut)
        : topology_{topology}, p_{born.all()}, log_cut_{2.0 * log_soft_cut} {
        for (const Emitter leg : topology.heavy_quarks()) {
            const FourVector<Pack>& p = p_[leg];
            // At rest A/beta would be 0/0.
            const Pack momentum = max(sqrt(pt_squared(p) + p.z * p.z), 1e-7 * p.e);
            const double mass = topology.mass_of(leg);
            flights_[leg] = {p.e + momentum, mass * mass / (p.e + momentum), momentum / p.e,
                             2.0 * log((p.e + momentum) / mass)};
        }
    }

    /// Of a dipole's pattern.
    [[nodiscard]] Pack of(const Dipole& dipole) const {
        const auto [i, j] = dipole;
        if (is_beam(j)) {
            return 0.0;
        }
        const Pack pair = topology_.is_massless(i)
                              ? (topology_.is_massless(j) ? both_massless(i, j) : one_massive(i, j))
                              : (topology_.is_massless(j) ? one_massive(j, i) : both_massive(i, j));
        return 2.0 * pair - own(i) - own(j);
    }

private:
    struct Flight {
        Pack plus;   ///< E + |p|.
        Pack minus;  ///< E - |p|.
        Pack velocity;
        Pack log_ratio;  ///< ln(plus/minus).
    };

    /// Li2(1 - a) for a > 0.
    [[nodiscard]] static Pack dilogarithm_of_one_minus(const Pack& a) {
        const Pack log_a = log(a);
        const Pack above_one = one_loop::dilogarithm_of_minus(
            log(max(abs(a - 1.0) / min(a, 1.0), 1e-300)), abs(log_a));
        return select(a < 1.0, -above_one - 0.5 * log_a * log_a, above_one);
    }

    /// A massless leg's 2/(1 - cos) has the integral of e_12.
    [[nodiscard]] Pack own(Emitter leg) const {
        if (topology_.is_massless(leg)) {
            return 0.5 * log_cut_ * log_cut_ - pi * pi / 6.0;
        }
        return log_cut_ - flights_[leg].log_ratio / flights_[leg].velocity;
    }

    [[nodiscard]] Pack both_massless(Emitter i, Emitter j) const {
        const Pack r = min(max(0.5 * dot(p_[i], p_[j]) / (p_[i].e * p_[j].e), 1e-300), 1.0);
        // Li2(r) + ln(r) ln(1 - r) is pi^2/6 - Li2(1 - r).
        return 0.5 * square<Pack>(log_cut_ + log(r)) - pi * pi / 6.0 + dilogarithm_of_one_minus(r);
    }

    [[nodiscard]] Pack one_massive(Emitter light, Emitter leg) const {
        const Flight& flight = flights_[leg];
        const Pack along = dot(p_[light], p_[leg]) / p_[light].e;
        return 0.25 * log_cut_ * log_cut_ + log_cut_ * log(along / topology_.mass_of(leg)) -
               pi * pi / 12.0 - 0.25 * square(flight.log_ratio) +
               0.5 * square(log(along / flight.minus)) +
               dilogarithm_of_one_minus(along / flight.minus) -
               dilogarithm_of_one_minus(flight.plus / along);
    }

    [[nodiscard]] Pack both_massive(Emitter i, Emitter j) const {
        const double mass_i = topology_.mass_of(i);
        const double mass_j = topology_.mass_of(j);
        const Pack gamma = dot(p_[i], p_[j]) / (mass_i * mass_j);
        // The relative velocity. The integral is even in it, so the floor costs no digit.
        const Pack v = sqrt(max(1.0 - 1.0 / (gamma * gamma), 1e-12));
        const Pack boost = gamma * (1.0 + v);
        const Pack a = boost * mass_j / mass_i;
        const Pack n = 0.5 * mass_j * mass_j * (boost * boost - 1.0) / (a * p_[i].e - p_[j].e);
        const auto end_point = [&](const Flight& flight, const Pack& factor) {
            return 0.25 * square(flight.log_ratio) +
                   dilogarithm_of_one_minus(factor * flight.plus) +
                   dilogarithm_of_one_minus(factor * flight.minus);
        };
        return (log_cut_ * log(boost) + end_point(flights_[i], a / n) -
                end_point(flights_[j], 1.0 / n)) /
               v;
    }

    const Topology& topology_;
    Momenta<Pack> p_;
    Pack log_cut_;  ///< ln(xi_c^2).
    std::array<Flight, max_born_legs> flights_;
};

/// The integrals of the dipoles' patterns, for a counterterm that acts below xi_c.
[[nodiscard]] inline DipoleValues dipole_integrals(const Topology& topology, const Point& born,
                                                   const Pack& log_soft_cut) {
    const EikonalIntegrals integrals{topology, born, log_soft_cut};
    DipoleValues result;
    std::size_t index = 0;
    for (const Dipole& dipole : topology.dipoles()) {
        result[index++] = integrals.of(dipole);
    }
    return result;
}

/// Adds -<T_i.T_j> times `values` to each Born channel's entry of `sums`, for every dipole.
inline void add_colour_correlated(const Calculation& calculation, const Point& born,
                                  const ChannelWeights& born_terms, const DipoleValues& values,
                                  ChannelWeights& sums) {
    const std::vector<ColouredChannel>& channels = calculation.topology.born();
    std::size_t index = 0;
    for (const auto [i, j] : calculation.topology.dipoles()) {
        const Pack& value = values[index++];
        if (calculation.process->has_colour_correlations()) {
            const Amplitudes correlated = calculation.process.colour_correlated(born.all(), i, j);
            for (std::size_t channel = 0; channel < channels.size(); ++channel) {
                sums[channel] -= value * correlated.of(channels[channel]);
            }
            continue;
        }
        // There is one more leg, so 2 T_i.T_j = C_other - C_i - C_j.
        const Emitter other = 1 + calculation.topology.emitters().back() - i - j;
        for (std::size_t channel = 0; channel < channels.size(); ++channel) {
            const std::vector<int>& ids = channels[channel].ids;
            sums[channel] += 0.5 * (casimir(ids[i]) + casimir(ids[j]) - casimir(ids[other])) *
                             value * born_terms[channel];
        }
    }
}

}  // namespace mcnlo::detail
