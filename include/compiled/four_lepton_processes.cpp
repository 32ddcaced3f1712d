// These processes share their templates, so they are compiled together.

#include "mcnlo/process/ww_leptonic.hpp"
#include "mcnlo/process/wz.hpp"
#include "mcnlo/process/zz.hpp"

namespace mcnlo {

MCNLO_INSTANTIATE_PROCESS(WWLeptonic);
MCNLO_INSTANTIATE_PROCESS(WZ);
MCNLO_INSTANTIATE_PROCESS(ZZ);

}  // namespace mcnlo
