// Jets in pure QCD, and with a Higgs boson.

#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"

namespace mcnlo {

MCNLO_INSTANTIATE_QCD_PROCESS(HiggsJet);
MCNLO_INSTANTIATE_QCD_PROCESS(Dijet);

}  // namespace mcnlo
