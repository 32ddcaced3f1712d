#include "mcnlo/process/zh.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::zh(const mcnlo::Decays& decays,
                                         const mcnlo::Electroweak& parameters) {
    return mcnlo::ZH{decays, parameters};
}
