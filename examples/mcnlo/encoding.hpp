#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "mcnlo/io/detail/text.hpp"

namespace program {

/// Stands for a byte of an 8-bit code page, which a file does not name.
inline constexpr std::string_view unknown_letter = "\uFFFD";

inline void append_utf8(std::string& out, char32_t code) {
    const unsigned more = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
    out += static_cast<char>(more == 0 ? code : (0xFF80U >> more | code >> (6 * more)));
    for (unsigned left = more; left > 0; --left) {
        out += static_cast<char>(0x80U | (code >> (6 * (left - 1)) & 0x3FU));
    }
}

/// UTF-16 and UTF-32 give themselves away by a byte-order mark, or by the zeros of a first letter
/// that is ASCII. Anything else is returned as it is.
[[nodiscard]] inline std::string narrowed(std::string_view bytes) {
    const auto is_zero = [&](std::size_t at) { return at < bytes.size() && bytes[at] == '\0'; };
    const bool is_big_endian = is_zero(0) || bytes.starts_with("\xFE\xFF");
    if (!is_big_endian && !is_zero(1) && !bytes.starts_with("\xFF\xFE")) {
        return std::string{bytes};
    }
    const std::size_t width = (is_zero(0) && is_zero(1)) || (is_zero(2) && is_zero(3)) ? 4 : 2;
    std::string out;
    char32_t high_half = 0;
    for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
        char32_t code = 0;
        for (std::size_t byte = 0; byte < width; ++byte) {
            code = code << 8U | static_cast<unsigned char>(
                                    bytes[at + (is_big_endian ? byte : width - 1 - byte)]);
        }
        if (code >= 0xD800 && code < 0xDC00) {
            high_half = code;
            continue;
        }
        if (code >= 0xDC00 && code < 0xE000 && high_half != 0) {
            code = 0x10000 + ((high_half - 0xD800) << 10U) + (code - 0xDC00);
        }
        high_half = 0;
        append_utf8(out, code > 0x10FFFF ? 0xFFFD : code);
    }
    return out;
}

/// Valid UTF-8 whose lines end in LF.
[[nodiscard]] inline std::string as_utf8_lines(std::string_view bytes) {
    const std::string narrow = narrowed(bytes);
    std::string_view rest = narrow;
    if (rest.ends_with('\x1A')) {  // DOS's end of file.
        rest.remove_suffix(1);
    }
    std::string out;
    while (!rest.empty()) {
        const std::size_t length = mcnlo::detail::text::utf8_length(rest);
        if (rest.front() != '\r') {
            out += length == 0 ? unknown_letter : rest.substr(0, length);
        } else if (!rest.starts_with("\r\n")) {
            out += '\n';
        }
        rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return out;
}

}  // namespace program
