#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mcnlo::detail {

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

inline void append_utf8(std::string& out, char32_t code) {
    const unsigned more = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
    out += static_cast<char>(more == 0 ? code : (0xFF80U >> more | code >> (6 * more)));
    for (unsigned left = more; left > 0; --left) {
        out += static_cast<char>(0x80U | (code >> (6 * (left - 1)) & 0x3FU));
    }
}

/// UTF-16 and UTF-32 give themselves away by a byte-order mark, or by the zeros of a first letter
/// that is ASCII. Anything else is returned as it is.
[[nodiscard]] inline std::string narrowed(std::string bytes) {
    const auto is_zero = [&](std::size_t at) { return at < bytes.size() && bytes[at] == '\0'; };
    const bool is_big_endian = is_zero(0) || bytes.starts_with("\xFE\xFF");
    if (!is_big_endian && !is_zero(1) && !bytes.starts_with("\xFF\xFE")) {
        return bytes;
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

}  // namespace mcnlo::detail
