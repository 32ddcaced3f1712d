#pragma once

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>

namespace mcnlo::detail {

/// The room that put_scientific and put_integer need.
inline constexpr std::size_t number_width = 24;

/// Writes `value`, which is below 100.
inline void put_two_digits(char* out, std::uint32_t value) {
    static constexpr auto pairs = [] {
        std::array<std::array<char, 2>, 100> table{};
        for (std::size_t pair = 0; pair < table.size(); ++pair) {
            table[pair] = {static_cast<char>('0' + pair / 10), static_cast<char>('0' + pair % 10)};
        }
        return table;
    }();
    std::memcpy(out, pairs[value].data(), 2);
}

inline void put_four_digits(char* out, std::uint32_t value) {
    put_two_digits(out, value / 100);
    put_two_digits(out + 2, value % 100);
}

inline constexpr int largest_power_of_ten = 112;

inline constexpr auto powers_of_ten = [] {
    constexpr std::size_t middle = largest_power_of_ten;
    std::array<double, 2 * middle + 1> powers{};
    long double power = 1.0L;
    for (std::size_t exponent = 0; exponent <= middle; ++exponent, power *= 10.0L) {
        powers[middle + exponent] = static_cast<double>(power);
        powers[middle - exponent] = static_cast<double>(1.0L / power);
    }
    return powers;
}();

/// Times log10(2), rounded down.
[[nodiscard]] constexpr int decimal_exponent(int binary_exponent) {
    return (binary_exponent * 78'913) >> 18;
}

[[nodiscard]] constexpr double power_of_ten(int exponent) {
    const int index = exponent + largest_power_of_ten;
    return powers_of_ten[static_cast<std::size_t>(index)];
}

/// Writes 13 significant digits like "%.12e", and zero as "0". One rounded multiplication finds
/// them, so the error can reach 0.503 units of the last digit where std::to_chars has 0.5.
inline char* put_scientific(char* out, double value) {
    const double size = std::abs(value);
    if (size == 0.0) {
        *out = '0';
        return out + 1;
    }
    if (!(size > 1e-98 && size < 1e98)) {
        return std::to_chars(out, out + number_width, value, std::chars_format::scientific, 12).ptr;
    }
    const int binary_exponent = static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 52U) - 1023;
    int exponent = decimal_exponent(binary_exponent);
    exponent += static_cast<int>(size >= power_of_ten(exponent + 1));
    auto digits = static_cast<std::uint64_t>(std::llrint(size * power_of_ten(12 - exponent)));
    if (digits >= 10'000'000'000'000) {
        digits /= 10;
        ++exponent;
    }
    const auto high = static_cast<std::uint32_t>(digits / 100'000'000);
    const auto low = static_cast<std::uint32_t>(digits % 100'000'000);
    *out = '-';
    out += static_cast<int>(value < 0.0);
    out[0] = static_cast<char>('0' + high / 10'000);
    out[1] = '.';
    put_four_digits(out + 2, high % 10'000);
    put_four_digits(out + 6, low / 10'000);
    put_four_digits(out + 10, low % 10'000);
    put_two_digits(out + 16, static_cast<std::uint32_t>(std::abs(exponent)));
    out[14] = 'e';
    out[15] = exponent < 0 ? '-' : '+';
    return out + 18;
}

/// A field that mostly has the same value as in the last event, and then reuses its text.
class RepeatedNumber {
public:
    char* put(char* out, double value) {
        if (value != last_) {
            last_ = value;
            size_ = 0;
            return put_scientific(out, value);
        }
        if (size_ == 0) {
            size_ = put_scientific(text_.data(), value) - text_.data();
        }
        std::memcpy(out, text_.data(), text_.size());
        return out + size_;
    }

private:
    double last_ = 0.0;
    std::ptrdiff_t size_ = 0;
    std::array<char, number_width> text_{};
};

inline char* put_integer(char* out, int value) {
    // PDG codes and colour tags come from a table, whose last byte is the length.
    constexpr int least = -30;
    static constexpr auto texts = [] {
        std::array<std::array<char, 4>, 600> table{};
        for (int number = least; auto& text : table) {
            std::size_t length = 0;
            const int size = number < 0 ? -number : number;
            if (number++ < 0) {
                text[length++] = '-';
            }
            for (const int unit : {100, 10, 1}) {
                if (size >= unit || unit == 1) {
                    text[length++] = static_cast<char>('0' + size / unit % 10);
                }
            }
            text.back() = static_cast<char>(length);
        }
        return table;
    }();
    if (value >= least && value < least + std::ssize(texts)) [[likely]] {
        const auto& text = texts[static_cast<std::size_t>(value - least)];
        std::memcpy(out, text.data(), text.size());
        return out + text.back();
    }
    return std::to_chars(out, out + number_width, value).ptr;
}

[[nodiscard]] inline std::string scientific(double value) {
    std::array<char, number_width> buffer{};
    return {buffer.data(), put_scientific(buffer.data(), value)};
}

}  // namespace mcnlo::detail
