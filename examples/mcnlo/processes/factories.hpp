#pragma once

#include "mcnlo/processes.hpp"

namespace program::factories {

mcnlo::AnyProcess ww(const mcnlo::Electroweak&);
mcnlo::AnyProcess ww_leptonic(const mcnlo::Decays&, const mcnlo::Electroweak&);
mcnlo::AnyProcess z(const mcnlo::Decays&, const mcnlo::Electroweak&);
mcnlo::AnyProcess w(mcnlo::Charge, const mcnlo::Decays&, const mcnlo::Electroweak&);
mcnlo::AnyProcess higgs(const mcnlo::Electroweak&);
mcnlo::AnyProcess wz(mcnlo::Charge, const mcnlo::Decays&, const mcnlo::Electroweak&);
mcnlo::AnyProcess zz(const mcnlo::Decays&, const mcnlo::Electroweak&);
mcnlo::AnyProcess wh(mcnlo::Charge, const mcnlo::Decays&, const mcnlo::Electroweak&);
mcnlo::AnyProcess zh(const mcnlo::Decays&, const mcnlo::Electroweak&);

}  // namespace program::factories
