#pragma once

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/higgs_strahlung.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {

/// W+ H -> nu l+ H, W- H -> l- nubar H, or both, without quark loops.
class WH : public detail::HiggsStrahlung<detail::WExchange<true>> {
public:
    /// Of `decays` it reads the first boson's modes and the window `mlnu`.
    explicit WH(Charge charge, const Decays& decays = {}, const Electroweak& parameters = {})
        : HiggsStrahlung{
              detail::w_name(charge) + "h",
              detail::charged_channels(detail::sign_of(charge), parameters),
              {detail::WeakCouplings{parameters},
               detail::charged_flavours(detail::sign_of(charge))},
              detail::decaying_w(charge, detail::modes_of(decays, 0), decays.mlnu, parameters)} {}
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(WH);
#endif

}  // namespace mcnlo
