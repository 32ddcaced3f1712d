#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"

// Settings as lines of a TOML card, and those very lines back as settings.
namespace mcnlo::detail {

/// Whether `word` means to TOML the number that it means to us.
[[nodiscard]] inline bool is_toml_number(std::string_view word) {
    const auto value = text::to_number<double>(word);
    const bool is_count =
        word.find_first_not_of("0123456789") == word.npos && !word.starts_with('0');
    const bool overflows = word.size() > 18 && word.find_first_of(".e") == word.npos;
    return value && !overflows && (is_count || to_text(*value) == word);
}

[[nodiscard]] inline std::string toml_string(std::string_view plain) {
    std::string quoted = "\"";
    for (const char letter : text::printable(plain)) {
        if (letter == '"' || letter == '\\') {
            quoted += '\\';
        }
        quoted += letter;
    }
    return quoted + '"';
}

[[nodiscard]] inline std::string toml_value(std::string_view value) {
    if (value == "true" || value == "false" || is_toml_number(value)) {
        return std::string{value};
    }
    std::string list;
    for (std::size_t begin = 0; begin <= value.size();) {
        const std::size_t end = std::min(value.find(' ', begin), value.size());
        const std::string_view word = value.substr(begin, end - begin);
        if (!is_toml_number(word)) {
            return toml_string(value);
        }
        list.append(list.empty() ? "[" : ", ").append(word);
        begin = end + 1;
    }
    return list + ']';
}

[[nodiscard]] inline std::string card_line(const Setting& setting) {
    const std::string& key = setting.key;
    const bool is_bare =
        !key.empty() && key.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == key.npos;
    return sentence({is_bare ? key : toml_string(key), " = ", toml_value(setting.value)});
}

/// Removes a key or value that card_line wrote from the start of `line`, and returns it.
inline std::string next_card_item(std::string_view& line) {
    std::string item;
    std::size_t at = 0;
    if (line.starts_with('"')) {
        for (at = 1; at < line.size() && line[at] != '"'; ++at) {
            at += static_cast<std::size_t>(line[at] == '\\' && at + 1 < line.size());
            item += line[at];
        }
    } else {
        at = std::min(line.find('='), line.size());
        item = text::trimmed(line.substr(0, at));
        std::erase_if(item, [](char c) { return c == '[' || c == ',' || c == ']'; });
    }
    const std::size_t equals = line.find('=', at);
    line = equals == line.npos ? std::string_view{} : text::trimmed(line.substr(equals + 1));
    return item;
}

[[nodiscard]] inline Setting setting_of_card_line(std::string_view line) {
    Setting setting;
    setting.key = next_card_item(line);
    setting.value = next_card_item(line);
    return setting;
}

}  // namespace mcnlo::detail
