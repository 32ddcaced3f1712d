// The processes that are quick to compile.

#include "mcnlo/process/higgs.hpp"
#include "mcnlo/process/w.hpp"
#include "mcnlo/process/wh.hpp"
#include "mcnlo/process/ww.hpp"
#include "mcnlo/process/z.hpp"
#include "mcnlo/process/zh.hpp"

namespace mcnlo {

MCNLO_INSTANTIATE_PROCESS(Higgs);
MCNLO_INSTANTIATE_PROCESS(W);
MCNLO_INSTANTIATE_PROCESS(WH);
MCNLO_INSTANTIATE_PROCESS(WW);
MCNLO_INSTANTIATE_PROCESS(Z);
MCNLO_INSTANTIATE_PROCESS(ZH);

}  // namespace mcnlo
