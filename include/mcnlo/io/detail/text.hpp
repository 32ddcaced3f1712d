#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>

#include "mcnlo/core/detail/text.hpp"
#include "mcnlo/core/error.hpp"

// Small steps of parsing. None depends on the locale.
namespace mcnlo::detail::text {

[[nodiscard]] constexpr bool is_space(char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

[[nodiscard]] constexpr std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_space(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_space(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

[[nodiscard]] constexpr bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// Removes the first word from `text` and returns it. It is empty if there is none.
constexpr std::string_view next_word(std::string_view& text) {
    std::size_t begin = 0;
    while (begin < text.size() && is_space(text[begin])) {
        ++begin;
    }
    std::size_t end = begin;
    while (end < text.size() && !is_space(text[end])) {
        ++end;
    }
    const std::string_view word = text.substr(begin, end - begin);
    text.remove_prefix(end);
    return word;
}

/// Removes the first line from `text` and returns it, trimmed.
constexpr std::string_view next_line(std::string_view& text) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    return trimmed(line);
}

/// The finite number that is the whole of `word`. Takes Fortran's +1.5D-03 and 0.15-102 too.
template <class Value>
[[nodiscard]] std::optional<Value> to_number(std::string_view word) {
    if (word.starts_with('+') && !word.starts_with("+-")) {
        word.remove_prefix(1);
    }
    Value value{};
    const char* const end = word.data() + word.size();
    std::from_chars_result result = std::from_chars(word.data(), end, value);
    bool is_whole = result.ptr == end;
    if constexpr (std::is_floating_point_v<Value>) {
        if (result.ec == std::errc{} && !is_whole) {
            const std::string_view rest{result.ptr, end};
            const bool has_letter = rest.front() == 'D' || rest.front() == 'd';
            const bool is_bare = rest.size() == 4 && (rest.front() == '-' || rest.front() == '+');
            if (has_letter || is_bare) {
                std::string usual{word.data(), result.ptr};
                usual.append("e").append(rest.substr(has_letter ? 1 : 0));
                result = std::from_chars(usual.data(), usual.data() + usual.size(), value);
                is_whole = result.ptr == usual.data() + usual.size();
            }
        }
        is_whole = is_whole && std::isfinite(value);
    }
    return result.ec == std::errc{} && is_whole ? std::optional{value} : std::nullopt;
}

/// The length of the valid UTF-8 character that starts `text`, or 0.
[[nodiscard]] constexpr std::size_t utf8_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80U) {
        return 1;
    }
    const std::size_t length = lead >= 0xF0U ? 4 : (lead >= 0xE0U ? 3 : 2);
    if (lead < 0xC2U || lead > 0xF4U || text.size() < length) {
        return 0;
    }
    char32_t code = lead & (0x7FU >> length);
    for (const char letter : text.substr(1, length - 1)) {
        const auto byte = static_cast<unsigned char>(letter);
        if ((byte & 0xC0U) != 0x80U) {
            return 0;
        }
        code = code << 6U | (byte & 0x3FU);
    }
    const bool is_overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    const bool is_reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
    return is_overlong || is_reserved || code > 0x10FFFF ? 0 : length;
}

/// One line of valid UTF-8: control characters and stray bytes become question marks.
[[nodiscard]] inline std::string printable(std::string_view text) {
    std::string clean;
    while (!text.empty()) {
        const auto first = static_cast<unsigned char>(text.front());
        const std::size_t length = first < 0x20U || first == 0x7FU ? 0 : utf8_length(text);
        clean += length == 0 ? std::string_view{first == '\t' ? " " : "?"} : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return clean;
}

/// A user's text as a message shows it.
[[nodiscard]] inline std::string quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    return sentence(
        {"\"", printable(text.substr(0, longest)), text.size() > longest ? "...\"" : "\""});
}

}  // namespace mcnlo::detail::text
