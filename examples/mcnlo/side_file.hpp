#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

#include "mcnlo/progress.hpp"

namespace program {

/// Removes a shower's settings for earlier events of the same name, which would mislead. A file
/// that does not start with `title` was written by somebody else, and stays.
inline void remove_side_file(const std::string& path, std::string_view title) {
    std::string first_line;
    if (std::filesystem::is_regular_file(path)) {
        std::ifstream file{path};
        std::getline(file, first_line);
    }
    std::error_code failure;
    if (first_line.starts_with(title) && !std::filesystem::remove(path, failure)) {
        warn(path + " belongs to earlier events, and cannot be removed: " + failure.message());
    }
}

}  // namespace program
