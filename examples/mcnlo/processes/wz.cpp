#include "mcnlo/process/wz.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::wz(mcnlo::Charge charge, const mcnlo::Decays& decays,
                                         const mcnlo::Electroweak& parameters) {
    return mcnlo::WZ{charge, decays, parameters};
}
