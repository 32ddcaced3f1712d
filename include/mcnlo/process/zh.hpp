#pragma once

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/higgs_strahlung.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {

/// Z H -> l- l+ H, from five flavours, without quark loops.
class ZH : public detail::HiggsStrahlung<detail::ZExchange<true>> {
public:
    /// Of `decays` it reads the first boson's modes and the window `mll`.
    ZH() : ZH{Decays{}} {}
    explicit ZH(const Decays& decays, const Electroweak& parameters = {})
        : HiggsStrahlung{"zh",
                         detail::neutral_channels(qcd::light_flavours),
                         {detail::WeakCouplings{parameters}},
                         detail::decaying_z(detail::modes_of(decays, 0), decays.mll,
                                            detail::z_shape(parameters, false))} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(ZH);
#endif

}  // namespace mcnlo
