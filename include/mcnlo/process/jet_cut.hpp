#pragma once

#include <cmath>
#include <limits>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"

namespace mcnlo {

/// Asks for at least one anti-kt jet (arXiv:0802.1189) of light partons. It is exact at fixed
/// order, and a generation cut in matched runs; docs/jets.md has both meanings.
struct JetCut {
    double min_pt = 20.0;                                    ///< In GeV.
    double max_y = std::numeric_limits<double>::infinity();  ///< Of the rapidity's absolute value.
    double radius = 0.4;                                     ///< In rapidity and azimuth.

    /// The program's options and their values. Throws if one of them is out of range.
    [[nodiscard]] Settings settings() const {
        detail::checked(
            "min-jet-pt", min_pt, min_pt >= 1.0,
            "at least 1 (the unit is GeV): without a cut the cross section is infinite");
        if (max_y != std::numeric_limits<double>::infinity()) {
            detail::checked_positive("max-jet-y", max_y);
        }
        detail::checked("jet-cut-radius", radius, radius >= 0.01 && radius <= 1.5,
                        "in [0.01, 1.5]");
        return {{"min-jet-pt", detail::to_text(min_pt)},
                {"max-jet-y", detail::to_text(max_y)},
                {"jet-cut-radius", detail::to_text(radius)}};
    }
};

}  // namespace mcnlo
