#pragma once

#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/boson_jet/process.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/jet_cut.hpp"

namespace mcnlo {

/// Z or photon -> l- l+ with a jet, from five massless flavours: a model of QcdProcess. The
/// one-loop term has no closed quark loops; docs/jets.md says what that leaves out.
class ZJet : public detail::boson_jet::BosonJet<detail::boson_jet::NeutralCurrent> {
public:
    ZJet() : ZJet{Decays{}} {}
    /// Reads the decay modes of the first boson, and `mll`.
    explicit ZJet(const Decays& decays, const JetCut& cut = {}, const Electroweak& parameters = {})
        : BosonJet{"zj",
                   detail::decaying_z(detail::modes_of(decays, 0), decays.mll,
                                      detail::z_shape(parameters, true)),
                   cut, parameters} {}
};

/// W+ -> nu l+, W- -> l- nubar or both, with a jet, from five massless flavours: a model of
/// QcdProcess.
class WJet : public detail::boson_jet::BosonJet<detail::boson_jet::ChargedCurrent> {
public:
    /// Reads the decay modes of the first boson, and `mlnu`.
    explicit WJet(Charge charge, const Decays& decays = {}, const JetCut& cut = {},
                  const Electroweak& parameters = {})
        : BosonJet{detail::w_name(charge) + "j",
                   detail::decaying_w(charge, detail::modes_of(decays, 0), decays.mlnu, parameters,
                                      least_mass),
                   cut, parameters} {}

private:
    static constexpr double least_mass = 1.0;  ///< A technical limit, in GeV.
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_QCD_PROCESS(ZJet);
extern MCNLO_INSTANTIATE_QCD_PROCESS(WJet);
#endif

}  // namespace mcnlo
