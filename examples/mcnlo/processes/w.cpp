#include "mcnlo/process/w.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::w(mcnlo::Charge charge, const mcnlo::Decays& decays,
                                        const mcnlo::Electroweak& parameters) {
    return mcnlo::W{charge, decays, parameters};
}
