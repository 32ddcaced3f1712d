#pragma once

#include <cmath>
#include <string>
#include <utility>

namespace mcnlo::detail {

/// How the members of a set combine, in the conventions of `Variation`.
struct ErrorModel {
    std::string type;
    double confidence_level = 0.0;
};

/// From LHAPDF's lower-case ErrorType and its ErrorConfLevel. Where a set does not give them,
/// LHAPDF answers "unknown", and one sigma or -1.
[[nodiscard]] inline ErrorModel error_model(std::string type, double confidence_level) {
    constexpr double one_sigma = 68.268949;
    const bool is_one_sigma =
        confidence_level <= 0.0 || std::abs(confidence_level - one_sigma) < 1e-5;
    return {type == "unknown" ? "" : std::move(type), is_one_sigma ? 0.0 : confidence_level};
}

}  // namespace mcnlo::detail
