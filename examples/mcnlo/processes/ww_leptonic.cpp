#include "mcnlo/process/ww_leptonic.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::ww_leptonic(const mcnlo::Decays& decays,
                                                  const mcnlo::Electroweak& parameters) {
    return mcnlo::WWLeptonic{decays, parameters};
}
