#pragma once

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/drell_yan.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {

/// Z or photon -> l- l+, or neutrinos or quarks, from five flavours.
class Z : public detail::DrellYan<detail::ZExchange<false>> {
public:
    /// Of `decays` it reads the first boson's modes and the window `mll`.
    Z() : Z{Decays{}} {}
    explicit Z(const Decays& decays, const Electroweak& parameters = {})
        : DrellYan{"z",
                   detail::neutral_channels(qcd::light_flavours),
                   {detail::WeakCouplings{parameters}},
                   detail::decaying_z(detail::modes_of(decays, 0), decays.mll,
                                      detail::z_shape(parameters, true))} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(Z);
#endif

}  // namespace mcnlo
