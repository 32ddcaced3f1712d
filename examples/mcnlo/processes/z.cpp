#include "mcnlo/process/z.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::z(const mcnlo::Decays& decays,
                                        const mcnlo::Electroweak& parameters) {
    return mcnlo::Z{decays, parameters};
}
