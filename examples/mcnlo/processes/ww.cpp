#include "mcnlo/process/ww.hpp"

#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::factories::ww(const mcnlo::Electroweak& parameters) {
    return mcnlo::WW{parameters};
}
