#pragma once

#include <concepts>
#include <string>
#include <string_view>

namespace mcnlo::detail {

/// Takes any string or a std::filesystem::path, whose header adds most of a second to a build.
struct FileName {
    template <std::convertible_to<std::string_view> Text>
    FileName(const Text& name) : text{std::string_view{name}} {}

    template <class Path>
        requires requires(const Path& path) { std::string{path.native()}; }
    FileName(const Path& path) : text{path.native()} {}

    std::string text;
};

}  // namespace mcnlo::detail
