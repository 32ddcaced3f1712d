#include <string>

#include "mcnlo/core/error.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/processes/factories.hpp"

mcnlo::AnyProcess program::make_process(std::string_view name, const mcnlo::Decays& decays,
                                        const mcnlo::Electroweak& parameters) {
    const auto charge = name.starts_with("w+") ? mcnlo::Charge::plus : mcnlo::Charge::minus;
    if (name == "ww") {
        return factories::ww(parameters);
    }
    if (name == "ww-leptonic") {
        return factories::ww_leptonic(decays, parameters);
    }
    if (name == "z") {
        return factories::z(decays, parameters);
    }
    if (name == "w+" || name == "w-") {
        return factories::w(charge, decays, parameters);
    }
    if (name == "higgs") {
        return factories::higgs(parameters);
    }
    if (name == "w+z" || name == "w-z") {
        return factories::wz(charge, decays, parameters);
    }
    if (name == "zz") {
        return factories::zz(decays, parameters);
    }
    if (name == "w+h" || name == "w-h") {
        return factories::wh(charge, decays, parameters);
    }
    if (name == "zh") {
        return factories::zh(decays, parameters);
    }
    throw mcnlo::InputError{"there is no process " + std::string{name}};
}
