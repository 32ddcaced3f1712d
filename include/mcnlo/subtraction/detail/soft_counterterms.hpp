#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/subtraction/detail/dipoles.hpp"
#include "mcnlo/subtraction/detail/partition.hpp"
#include "mcnlo/subtraction/detail/parton_radiation.hpp"

namespace mcnlo::detail {

/// Subtracts from each dipole `volume` times the soft limit of some emitters' `share` of real
/// emission, less what their collinear counterterms hold of it. Over all massless emitters these
/// add up to the dipoles' patterns.
inline void subtract_soft_emission(const Topology& topology, const Point& born,
                                   std::span<const Emitter> emitters, const FourVector<Pack>& k,
                                   const Pack& share, const Pack& volume, DipoleValues& values) {
    const DipoleValues patterns = dipole_patterns(topology, born, k, share, emitters);
    for (std::size_t dipole = 0; dipole < topology.dipoles().size(); ++dipole) {
        values[dipole] -= times_measure(volume, patterns[dipole]);
    }
}

/// The same for a region of the FKS partition.
inline void subtract_soft_emission(const Calculation& calculation, const Point& born, Region region,
                                   const FourVector<Pack>& k, const Pack& volume,
                                   DipoleValues& values) {
    subtract_soft_emission(
        calculation.topology, born,
        region == beam_region ? std::span<const Emitter>{both_legs} : std::span{&region, 1}, k,
        share_of_region(soft_shares(calculation, born, k), region), volume, values);
}

/// The volume of an outgoing parton's soft counterterm, for a weight `range(xi)`.
template <std::invocable<const Pack&> Range>
[[nodiscard]] Pack soft_volume(const PartonRadiation& sampled, const Range& range) {
    // The counterterm also acts beyond the parton's energy, where u stands for a logarithm.
    const Pack log_greatest = log(min(max(sampled.greatest_xi, 1e-300), 1.0));
    return sampled.du_dy *
           (range(sampled.xi()) / sampled.u - log_greatest * range(exp(log_greatest * sampled.u)));
}

}  // namespace mcnlo::detail
