// A Z or W with a jet.

#include "mcnlo/process/boson_jet.hpp"

namespace mcnlo {

MCNLO_INSTANTIATE_QCD_PROCESS(ZJet);
MCNLO_INSTANTIATE_QCD_PROCESS(WJet);

}  // namespace mcnlo
