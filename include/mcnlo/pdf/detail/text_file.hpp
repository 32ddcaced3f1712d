#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "mcnlo/core/detail/text.hpp"
#include "mcnlo/core/error.hpp"

// The text of a density set, as editors and Fortran programs leave it.
namespace mcnlo::detail::lhapdf {

[[nodiscard]] constexpr bool is_blank(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\x1a';
}

[[nodiscard]] inline std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

using text::lower_case;

/// A short, printable quotation for a message.
[[nodiscard]] inline std::string excerpt(std::string_view text) {
    std::string result{text.substr(0, 40)};
    std::ranges::replace_if(result, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    return "'" + result + (text.size() > 40 ? "...'" : "'");
}

/// A finite number, also in Fortran's forms 1.5D-3 and 1.5-100. Underflow gives zero.
[[nodiscard]] inline std::optional<double> to_number(std::string_view word) {
    word.remove_prefix(word.starts_with('+') && !word.starts_with("+-") ? 1 : 0);
    const auto read = [](std::string_view text, auto& value) {
        const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        return error == std::errc{} && stop == text.data() + text.size();
    };
    double value = 0.0;
    if (!read(word, value)) {
        const std::size_t split = word.find_first_of("dDeE+-", 1);
        if (split == std::string_view::npos) {
            return std::nullopt;
        }
        std::string_view exponent = word.substr(split);
        const bool has_letter = exponent[0] != '+' && exponent[0] != '-';
        exponent.remove_prefix(has_letter ? 1 : 0);
        if (!has_letter && exponent.size() != 4) {
            return std::nullopt;
        }
        int power = 0;
        if (!read(std::string{word.substr(0, split)} + "e" + std::string{exponent}, value)) {
            const bool underflows =
                read(word.substr(0, split), value) && read(exponent, power) && power < -300;
            return underflows ? std::optional{0.0} : std::nullopt;
        }
    }
    return std::isfinite(value) ? std::optional{value} : std::nullopt;
}

[[nodiscard]] inline std::string not_a_number(std::string_view word) {
    return excerpt(word) + " is not a finite number" +
           (word.find(',') != std::string_view::npos ? " (the decimal mark is a point)" : "");
}

/// The lines of a text that are neither empty nor comments, without their outer blanks.
class Lines {
public:
    /// `name` is what messages call the text.
    Lines(std::string bytes, std::string name)
        : text_{decoded(std::move(bytes))}, name_{std::move(name)} {}

    [[nodiscard]] static Lines of_file(const std::filesystem::path& path,
                                       std::uintmax_t megabytes) {
        std::error_code error;
        const std::uintmax_t size = std::filesystem::file_size(path, error);
        if (error) {
            throw FileError{"cannot read " + path.string() + ": " + error.message()};
        }
        if (size > megabytes * 1'000'000) {
            throw InputError{path.string() + " is larger than the limit of " +
                             std::to_string(megabytes) + " MB"};
        }
        std::string bytes(size, '\0');
        if (!std::ifstream{path, std::ios::binary}.read(bytes.data(),
                                                        static_cast<std::streamsize>(size))) {
            throw FileError{"cannot read " + path.string()};
        }
        return {std::move(bytes), path.string()};
    }

    [[nodiscard]] std::optional<std::string_view> next() {
        while (at_ < text_.size()) {
            const std::size_t start = at_;
            while (at_ < text_.size() && text_[at_] != '\n' && text_[at_] != '\r') {
                ++at_;
            }
            const auto line = trimmed(std::string_view{text_}.substr(start, at_ - start));
            at_ += std::string_view{text_}.substr(at_).starts_with("\r\n") ? 2 : 1;
            ++number_;
            if (!line.empty() && !line.starts_with('#')) {
                return line;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    /// "FILE:LINE" of the last line read.
    [[nodiscard]] std::string place() const {
        return name_ + ":" + std::to_string(std::max<std::size_t>(number_, 1));
    }
    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError{place() + ": " + cause};
    }

private:
    /// Whatever matters in a set is ASCII, so other letters of UTF-16 need only stay other letters.
    static std::string decoded(std::string bytes) {
        if (bytes.starts_with("\xEF\xBB\xBF")) {
            return bytes.substr(3);
        }
        const bool marked = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
        if (!marked && (bytes.size() < 2 || (bytes[0] != '\0' && bytes[1] != '\0'))) {
            return bytes;
        }
        const std::size_t low = bytes[0] == '\xFE' || bytes[0] == '\0' ? 1 : 0;
        std::string narrow;
        for (std::size_t at = marked ? 2 : 0; at + 1 < bytes.size(); at += 2) {
            narrow += bytes[at + 1 - low] == '\0' ? bytes[at + low] : '?';
        }
        return narrow;
    }

    std::string text_;
    std::string name_;
    std::size_t at_ = 0;
    std::size_t number_ = 0;
};

}  // namespace mcnlo::detail::lhapdf
