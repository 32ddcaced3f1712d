// Top pairs.

#include "mcnlo/process/top_pair.hpp"

namespace mcnlo {

MCNLO_INSTANTIATE_QCD_PROCESS(TopPair);

}  // namespace mcnlo
