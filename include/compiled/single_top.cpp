// Single top.

#include "mcnlo/process/single_top.hpp"

namespace mcnlo {

MCNLO_INSTANTIATE_QCD_PROCESS(SingleTop);

}  // namespace mcnlo
