#include "mcnlo/process/zz.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::zz(const mcnlo::Decays& decays,
                                         const mcnlo::Electroweak& parameters) {
    return mcnlo::ZZ{decays, parameters};
}
