#include "mcnlo/process/wh.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::wh(mcnlo::Charge charge, const mcnlo::Decays& decays,
                                         const mcnlo::Electroweak& parameters) {
    return mcnlo::WH{charge, decays, parameters};
}
