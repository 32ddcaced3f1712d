#pragma once

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "mcnlo/event/run_info.hpp"

namespace mcnlo::detail {

/// A name that two weights share.
[[nodiscard]] inline std::optional<std::string_view> repeated_name(
    const std::vector<Variation>& variations) {
    std::vector<std::string_view> names(variations.size());
    std::ranges::transform(variations, names.begin(), &Variation::name);
    std::ranges::sort(names);
    const auto twin = std::ranges::adjacent_find(names);
    return twin == names.end() ? std::nullopt : std::optional{*twin};
}

}  // namespace mcnlo::detail
