#pragma once

#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo {

/// A line for each way in which a density does not fit an NLO calculation with five massless
/// flavours.
[[nodiscard]] inline std::vector<std::string> nlo_notes(const AnyDensity& density) {
    const std::string set =
        "the PDF set " + find_setting(density.settings(), "pdf").value_or("custom");
    std::vector<std::string> notes;
    if (density.qcd_order() == 0) {
        notes.push_back(set +
                        " is a leading-order (LO) fit, so the result does not have NLO accuracy; "
                        "choose an NLO or NNLO set");
    }
    if (const int flavours = density.flavours().value_or(qcd::light_flavours);
        flavours != qcd::light_flavours) {
        notes.push_back(detail::sentence(
            {set, " has ", flavours, " quark flavours, but the matrix elements have five: ",
             flavours < qcd::light_flavours ? "the channels of the missing quarks are lost"
                                            : "its top quarks are left out"}));
    }
    return notes;
}

}  // namespace mcnlo
