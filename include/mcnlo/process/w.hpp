#pragma once

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/drell_yan.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo {

/// W+ -> nu l+, W- -> l- nubar, or both. The W may also give quarks.
class W : public detail::DrellYan<detail::WExchange<false>> {
public:
    /// Of `decays` it reads the first boson's modes and the window `mlnu`.
    explicit W(Charge charge, const Decays& decays = {}, const Electroweak& parameters = {})
        : DrellYan{detail::w_name(charge),
                   detail::charged_channels(detail::sign_of(charge), parameters),
                   {detail::WeakCouplings{parameters},
                    detail::charged_flavours(detail::sign_of(charge))},
                   detail::decaying_w(charge, detail::modes_of(decays, 0), decays.mlnu, parameters,
                                      least_mass)} {}

private:
    static constexpr double least_mass = 1.0;  ///< A technical limit, in GeV.
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(W);
#endif

}  // namespace mcnlo
