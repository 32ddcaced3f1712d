#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace program {

struct CardEntry {
    std::string key;    ///< In lower case, with dashes.
    std::string value;  ///< The elements of an array are separated by spaces.
    std::string place;  ///< "FILE:LINE".
};

/// Reads TOML's `key = value` lines as people save and type them: in UTF-8, UTF-16 or an 8-bit code
/// page, with any line ends, and with or without quotes around names.
[[nodiscard]] std::vector<CardEntry> parse_card(std::string_view bytes, const std::string& name);

[[nodiscard]] std::vector<CardEntry> read_card(const std::string& path);

}  // namespace program
