#pragma once

#include <cstddef>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "mcnlo/core/detail/buffer.hpp"
#include "mcnlo/event/run_info.hpp"

namespace mcnlo::detail {

/// A name that two weights share, or else nothing. std::set and std::sort are slower to compile.
[[nodiscard, gnu::cold, gnu::noinline]] inline std::string_view repeated_name(
    const std::vector<Variation>& variations) {
    using Name = std::string_view;
    Buffer<Name> names;
    for (const Variation& variation : variations) {
        names.push_back(variation.name);
    }
    if (names.size() > 1) {
        std::qsort(names.data(), names.size(), sizeof(Name), [](const void* a, const void* b) {
            return static_cast<const Name*>(a)->compare(*static_cast<const Name*>(b));
        });
    }
    for (std::size_t i = 1; i < names.size(); ++i) {
        if (names[i] == names[i - 1]) {
            return names[i];
        }
    }
    return {};
}

}  // namespace mcnlo::detail
