#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "mcnlo/io/detail/input_file.hpp"

namespace mcnlo {

/// The bytes of a plain or gzip file, or of a pipe; nothing if there are more than `limit`.
[[nodiscard]] inline std::optional<std::string> read_text(const std::filesystem::path& path,
                                                          std::size_t limit) {
    detail::InputFile file{path};
    const std::string_view bytes = file.peek(limit + 1);
    return bytes.size() > limit ? std::nullopt : std::optional{std::string{bytes}};
}

}  // namespace mcnlo
