#pragma once

#include <array>

#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// One over the number of spin and colour states of the two beams.
[[nodiscard]] constexpr double parton_average(int first, int second) {
    const auto states = [](int id) {
        return 2.0 * (id == gluon ? qcd::colours * qcd::colours - 1.0 : qcd::colours);
    };
    return 1.0 / (states(first) * states(second));
}

/// The PDG codes of the light quarks and antiquarks.
inline constexpr std::array light_quarks{1, 2, 3, 4, 5, -1, -2, -3, -4, -5};

}  // namespace mcnlo::detail
