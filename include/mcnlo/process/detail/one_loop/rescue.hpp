#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/process/detail/one_loop/dilogarithm.hpp"

namespace mcnlo::detail::one_loop {

template <Real T, std::size_t size>
[[nodiscard]] std::array<double, size> rounded(const std::array<T, size>& values) {
    std::array<double, size> result{};
    for (std::size_t i = 0; i < size; ++i) {
        result[i] = static_cast<double>(values[i]);
    }
    return result;
}

/// Where `unstable` holds, replaces `values` by what `precise` gives for the arguments. Points with
/// an argument that is not positive and finite are no kinematics at all, and are left as they are.
template <std::size_t size, class Function, std::same_as<double>... Doubles>
void rescue(std::array<double, size>& values, bool unstable, const Function& precise,
            const Doubles&... arguments) {
    if (unstable && ((arguments > 0.0 && std::isfinite(arguments)) && ...)) [[unlikely]] {
        values = precise(arguments...);
    }
}

/// Only the unstable lanes change, so a point's value does not depend on its neighbours.
template <std::size_t size, class Function, std::same_as<Pack>... Packs>
void rescue(std::array<Pack, size>& values, Mask unstable, const Function& precise,
            const Packs&... arguments) {
    if (!any(unstable)) [[likely]] {
        return;
    }
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        std::array<double, size> one{};
        for (std::size_t i = 0; i < size; ++i) {
            one[i] = values[i][lane];
        }
        rescue(one, unstable[lane], precise, arguments[lane]...);
        for (std::size_t i = 0; i < size; ++i) {
            values[i].set(lane, one[i]);
        }
    }
}

}  // namespace mcnlo::detail::one_loop
