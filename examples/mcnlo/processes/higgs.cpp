#include "mcnlo/process/higgs.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::higgs(const mcnlo::Electroweak& parameters) {
    return mcnlo::Higgs{parameters};
}
