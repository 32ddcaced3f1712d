#include <string>

#include "mcnlo/core/error.hpp"
#include "mcnlo/process/higgs.hpp"
#include "mcnlo/process/w.hpp"
#include "mcnlo/process/wh.hpp"
#include "mcnlo/process/ww.hpp"
#include "mcnlo/process/ww_leptonic.hpp"
#include "mcnlo/process/wz.hpp"
#include "mcnlo/process/z.hpp"
#include "mcnlo/process/zh.hpp"
#include "mcnlo/process/zz.hpp"
#include "mcnlo/processes.hpp"

mcnlo::AnyProcess program::make_process(std::string_view name, const mcnlo::Decays& decays,
                                        const mcnlo::Electroweak& parameters) {
    const auto charge = name.starts_with("w+")   ? mcnlo::Charge::plus
                        : name.starts_with("w-") ? mcnlo::Charge::minus
                                                 : mcnlo::Charge::both;
    if (name == "ww") {
        return mcnlo::WW{parameters};
    }
    if (name == "ww-leptonic") {
        return mcnlo::WWLeptonic{decays, parameters};
    }
    if (name == "z") {
        return mcnlo::Z{decays, parameters};
    }
    if (name == "w+" || name == "w-" || name == "w") {
        return mcnlo::W{charge, decays, parameters};
    }
    if (name == "higgs") {
        return mcnlo::Higgs{parameters};
    }
    if (name == "w+z" || name == "w-z" || name == "wz") {
        return mcnlo::WZ{charge, decays, parameters};
    }
    if (name == "zz") {
        return mcnlo::ZZ{decays, parameters};
    }
    if (name == "w+h" || name == "w-h" || name == "wh") {
        return mcnlo::WH{charge, decays, parameters};
    }
    if (name == "zh") {
        return mcnlo::ZH{decays, parameters};
    }
    throw mcnlo::InputError{"there is no process " + std::string{name}};
}
