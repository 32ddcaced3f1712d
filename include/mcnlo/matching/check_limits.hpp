#pragma once

#include <cstdint>
#include <string>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/shower/any_shower.hpp"

namespace mcnlo {

/// The greatest relative difference between real emission and what it must become in the limits.
struct LimitReport {
    double deviation = 0.0;  ///< Relative, in the worst limit.
    std::string where{};     ///< The limit and the flavours that it was found in.

    /// A right process differs by the distance from the limit, and by rounding.
    [[nodiscard]] bool passed() const { return deviation < 1e-3; }
};

/// Checks, channel by channel at random Born points and azimuths, that a process's real matrix
/// elements become its Born ones times the shower's terms in the collinear limits, and its
/// colour-correlated ones times the eikonal factors in the soft limit.
[[nodiscard]] LimitReport check_limits(AnyQcdProcess process, const AnyShower& shower,
                                       std::uint64_t seed = 1);

[[nodiscard]] LimitReport check_limits(AnyProcess process, const AnyShower& shower,
                                       std::uint64_t seed = 1);

}  // namespace mcnlo

#ifndef MCNLO_COMPILED
#include "mcnlo/matching/check_limits-inl.hpp"
#endif
