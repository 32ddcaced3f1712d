#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "mcnlo/core/detail/unicode.hpp"
#include "mcnlo/core/error.hpp"

namespace mcnlo::detail {

/// The whole of `word`, as from_chars reads it.
template <class Value>
[[nodiscard]] std::optional<Value> whole_number(std::string_view word) {
    Value value{};
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    return error == std::errc{} && stop == word.data() + word.size() ? std::optional{value}
                                                                     : std::nullopt;
}

/// What from_chars refuses: Fortran's exponents, and numbers too small for a double.
[[nodiscard]] inline std::optional<double> unusual_number(std::string_view word) {
    const std::size_t split = word.find_first_of("dDeE+-", 1);
    if (split == std::string_view::npos) {
        return std::nullopt;
    }
    const bool has_letter = word[split] != '+' && word[split] != '-';
    const std::string_view mantissa = word.substr(0, split);
    const std::string_view exponent = word.substr(split + (has_letter ? 1 : 0));
    if (!has_letter && exponent.size() != 4) {
        return std::nullopt;
    }
    if (const auto value = whole_number<double>(sentence({mantissa, "e", exponent}))) {
        return value;
    }
    const bool underflows = std::isfinite(whole_number<double>(mantissa).value_or(NAN)) &&
                            whole_number<int>(exponent).value_or(0) < 0;
    return underflows ? std::optional{0.0} : std::nullopt;
}

}  // namespace mcnlo::detail

// Text as people type it and as other programs write it. Nothing here depends on the locale.
namespace mcnlo::text {

/// Of ASCII letters only, whatever the locale.
[[nodiscard]] inline std::string lower_case(std::string_view text) {
    std::string lower{text};
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

/// True for a blank, a tab, and the ASCII line and page breaks.
[[nodiscard]] constexpr bool is_space(char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

/// Without white space at either end.
[[nodiscard]] constexpr std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_space(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_space(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

/// Whether `part` occurs anywhere in `text`.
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

/// The finite number that is the whole of `word`. Takes Fortran's +1.5D-03 and 0.15-102 too, and
/// gives zero for what is too small for a double.
template <class Value>
    requires std::integral<Value> || std::same_as<Value, double>
[[nodiscard]] std::optional<Value> to_number(std::string_view word) {
    if (word.starts_with('+') && !word.starts_with("+-")) {
        word.remove_prefix(1);
    }
    std::optional<Value> value = detail::whole_number<Value>(word);
    if constexpr (std::floating_point<Value>) {
        value = value ? value : detail::unusual_number(word);
        if (value && !std::isfinite(*value)) {
            return std::nullopt;
        }
    }
    return value;
}

/// The shortest text that reads back as a double. Settings hold their numbers in this form.
using detail::to_text;

/// What decoded() puts for a byte of an 8-bit code page, which a file does not name.
inline constexpr std::string_view unknown_letter = "\uFFFD";

/// A file's bytes, in UTF-8, UTF-16 or UTF-32 and with any system's line ends, as valid UTF-8
/// whose lines end in LF. A byte-order mark and DOS's end of file are dropped.
[[nodiscard]] inline std::string decoded(std::string bytes) {
    bytes = detail::narrowed(std::move(bytes));
    const auto is_plain = [](unsigned char byte) {
        return byte < 0x80U && byte != '\r' && byte != '\x1A';
    };
    if (std::ranges::all_of(bytes, is_plain)) {
        return bytes;
    }
    std::string_view rest = bytes;
    rest.remove_prefix(rest.starts_with("\uFEFF") ? 3 : 0);
    std::string out;
    while (!rest.empty()) {
        const std::size_t length = detail::utf8_length(rest);
        if (rest.front() == '\r') {
            out += rest.starts_with("\r\n") ? "" : "\n";
        } else if (rest.front() != '\x1A') {
            out += length == 0 ? unknown_letter : rest.substr(0, length);
        }
        rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return out;
}

/// One line of valid UTF-8: control characters and stray bytes become question marks.
[[nodiscard]] inline std::string printable(std::string_view text) {
    std::string clean;
    while (!text.empty()) {
        const auto first = static_cast<unsigned char>(text.front());
        const std::size_t length = first < 0x20U || first == 0x7FU ? 0 : detail::utf8_length(text);
        clean += length == 0 ? std::string_view{first == '\t' ? " " : "?"} : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return clean;
}

/// A user's text as a message shows it.
[[nodiscard]] inline std::string quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    return detail::sentence(
        {"\"", printable(text.substr(0, longest)), text.size() > longest ? "...\"" : "\""});
}

}  // namespace mcnlo::text
