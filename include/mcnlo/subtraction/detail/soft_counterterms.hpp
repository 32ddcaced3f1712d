#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/subtraction/detail/dipoles.hpp"
#include "mcnlo/subtraction/detail/partition.hpp"
#include "mcnlo/subtraction/detail/parton_radiation.hpp"

namespace mcnlo::detail {

/// Subtracts from each dipole `volume` times the soft limit of some emitters' share of real
/// emission, less what their collinear counterterms hold of it. Over all massless emitters these
/// add up to the dipoles' patterns.
inline void subtract_soft_emission(const Calculation& calculation, const Point& born,
                                   std::span<const Emitter> emitters, const FourVector<Pack>& k,
                                   const Pack& volume, DipoleValues& values) {
    const EmitterValues shares = soft_shares(calculation, born, k);
    Pack share = 0.0;
    for (const Emitter emitter : emitters) {
        share += shares[emitter];
    }
    const DipoleValues patterns = dipole_patterns(calculation.topology, born, k, share, emitters);
    for (std::size_t dipole = 0; dipole < calculation.topology.dipoles().size(); ++dipole) {
        values[dipole] -= times_measure(volume, patterns[dipole]);
    }
}

/// The same for an outgoing parton, with a weight `range(xi)`.
template <std::invocable<const Pack&> Range>
void subtract_soft_emission(const Calculation& calculation, const Point& born, Emitter emitter,
                            const PartonRadiation& sampled, const Angle<Pack>& azimuth,
                            DipoleValues& values, const Range& range) {
    // The counterterm also acts beyond the parton's energy, where u stands for a logarithm.
    const Pack log_greatest = log(min(max(sampled.greatest_xi, 1e-300), 1.0));
    const Pack weight =
        range(sampled.xi()) / sampled.u - log_greatest * range(exp(log_greatest * sampled.u));
    subtract_soft_emission(calculation, born, {&emitter, 1},
                           sampled.soft_direction(born.momenta[emitter], azimuth),
                           sampled.du_dy * weight, values);
}

}  // namespace mcnlo::detail
