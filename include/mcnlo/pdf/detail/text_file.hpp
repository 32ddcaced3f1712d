#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"

// The text of a density set, as editors and Fortran programs leave it.
namespace mcnlo::detail::lhapdf {

using text::lower_case;
using text::to_number;
using text::trimmed;

[[nodiscard]] inline std::string not_a_number(std::string_view word) {
    return text::quote(word) + " is not a finite number" +
           (word.find(',') != std::string_view::npos ? " (the decimal mark is a point)" : "");
}

/// The lines of a text that are neither empty nor comments, without their outer blanks.
class Lines {
public:
    /// `name` is what messages call the text.
    Lines(std::string bytes, std::string name)
        : text_{text::decoded(std::move(bytes))}, name_{std::move(name)} {}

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
            std::string_view rest = std::string_view{text_}.substr(at_);
            const std::string_view line = text::next_line(rest);
            at_ = text_.size() - rest.size();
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
    std::string text_;
    std::string name_;
    std::size_t at_ = 0;
    std::size_t number_ = 0;
};

}  // namespace mcnlo::detail::lhapdf
