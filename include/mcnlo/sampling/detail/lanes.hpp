#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mcnlo/core/pack.hpp"

namespace mcnlo::detail::sampling {

using WordPack = std::uint32_t __attribute__((vector_size(lanes * sizeof(std::uint32_t))));
using IntegerPack = std::int32_t __attribute__((vector_size(sizeof(WordPack))));

[[nodiscard]] inline double lane_sum(Pack pack) {
    double sum = 0.0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        sum += pack[lane];
    }
    return sum;
}

/// Calls `visit(lane, coordinates)` for the first `count` points of a pack.
template <class Visit>
void for_each_lane(std::span<const Pack> point, std::size_t count, const Visit& visit) {
    std::array<double, 32> few{};
    std::vector<double> many(point.size() > few.size() ? point.size() : 0);
    const std::span<double> x = many.empty() ? std::span{few}.first(point.size()) : many;
    for (std::size_t lane = 0; lane < count; ++lane) {
        for (std::size_t axis = 0; axis < x.size(); ++axis) {
            x[axis] = point[axis][lane];
        }
        visit(lane, std::span<const double>{x});
    }
}

}  // namespace mcnlo::detail::sampling
