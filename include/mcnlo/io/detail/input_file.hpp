#pragma once

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "mcnlo/core/error.hpp"

namespace mcnlo::detail {

/// Streams a plain or gzip file in constant memory. A view that it returns lasts until the next
/// call. A gzip stream that is cut off or damaged is an error, never an early end.
class InputFile {
public:
    /// The longest line, event or header.
    static constexpr std::size_t max_piece = std::size_t{64} << 20U;

    explicit InputFile(const std::filesystem::path& path)
        : name_{path.string()}, file_{gzopen(path.c_str(), "rbe"), gzclose} {
        if (!file_) {
            throw FileError{"cannot read " + name_ + ": " + std::generic_category().message(errno)};
        }
        gzbuffer(file_.get(), read_size / 2);
        std::error_code no_size;
        const auto size = std::filesystem::file_size(path, no_size);
        size_ = no_size ? 0.0 : static_cast<double>(size);
        if (peek(3) == "\xEF\xBB\xBF") {
            position_ += 3;
        }
        constexpr std::array<std::pair<std::string_view, const char*>, 3> signatures{
            {{"\xFD\x37zXZ", "xz"}, {"\x28\xB5\x2F\xFD", "zstd"}, {"BZh", "bzip2"}}};
        for (const auto& [signature, program] : signatures) {
            if (peek(signature.size()) == signature) {
                refuse_input({name_, " is compressed with ", program,
                              "; only plain and gzip files can be read"});
            }
        }
    }

    /// The next `count` bytes, or all that is left, without passing them.
    [[nodiscard]] std::string_view peek(std::size_t count) {
        while (unread().size() < count && refill()) {
        }
        return unread().substr(0, count);
    }

    /// Gives the text up to and including `delimiter`; or else all that is left, and false.
    bool through(std::string_view delimiter, std::string_view& text) {
        std::size_t found = unread().find(delimiter);
        while (found == std::string_view::npos) {
            const std::size_t searched = unread().size();
            if (searched > max_piece) {
                last_ = position_;
                fail("a line, event or header is longer than the limit of 64 MiB");
            }
            if (!refill()) {
                text = take(searched);
                return false;
            }
            found = unread().find(delimiter, searched - std::min(searched, delimiter.size()));
        }
        text = take(found + delimiter.size());
        return true;
    }

    /// The next line without its LF or CRLF. False at the end of the file.
    bool line(std::string_view& text) {
        if (through("\n", text)) {
            text.remove_suffix(text.ends_with("\r\n") ? 2 : 1);
            return true;
        }
        return !text.empty();
    }

    /// From 0 to 1; negative for a pipe, whose size is unknown.
    [[nodiscard]] double fraction_read() const {
        return size_ > 0.0 ? static_cast<double>(gzoffset(file_.get())) / size_ : -1.0;
    }

    [[nodiscard]] const std::string& name() const { return name_; }

    /// Throws InputError for the line of `where`, by default the start of the last text given.
    [[noreturn]] void fail(const std::string& what, const char* where = nullptr) const {
        const bool is_buffered = !std::less{}(where, buffer_.data()) &&
                                 !std::less{}(buffer_.data() + buffer_.size(), where);
        const auto offset = is_buffered ? static_cast<std::size_t>(where - buffer_.data()) : last_;
        throw InputError{name_ + ":" + std::to_string(line_at(offset)) + ": " + what};
    }

private:
    static constexpr unsigned read_size = 1U << 17U;

    [[nodiscard]] std::string_view unread() const {
        return std::string_view{buffer_}.substr(position_);
    }

    std::string_view take(std::size_t count) {
        const std::string_view text = unread().substr(0, count);
        last_ = position_;
        position_ += count;
        return text;
    }

    [[nodiscard]] std::uint64_t line_at(std::size_t offset) const {
        const std::string_view before{buffer_.data(), offset};
        std::uint64_t number = first_line_;
        for (auto at = before.find('\n'); at != before.npos; at = before.find('\n', at + 1)) {
            ++number;
        }
        return number;
    }

    bool refill() {
        first_line_ = line_at(position_);
        buffer_.erase(0, position_);
        position_ = last_ = 0;
        const std::size_t kept = buffer_.size();
        buffer_.resize(kept + read_size);
        const int count = gzread(file_.get(), buffer_.data() + kept, read_size);
        const int cause = errno;
        buffer_.resize(kept + static_cast<std::size_t>(std::max(count, 0)));
        int status = Z_OK;
        gzerror(file_.get(), &status);
        if (status == Z_ERRNO) {
            throw FileError{"cannot read " + name_ + ": " + std::generic_category().message(cause)};
        }
        if (status != Z_OK) {
            fail(status == Z_BUF_ERROR ? "the gzip stream is truncated"
                                       : "the gzip stream is damaged",
                 buffer_.data() + buffer_.size());
        }
        return count > 0;
    }

    std::string name_;
    std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
    double size_ = 0.0;
    std::string buffer_;
    std::size_t position_ = 0;
    std::size_t last_ = 0;
    std::uint64_t first_line_ = 1;
};

}  // namespace mcnlo::detail
