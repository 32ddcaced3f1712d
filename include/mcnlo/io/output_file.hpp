#pragma once

#include <zlib.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/io/detail/atomic_file.hpp"
#include "mcnlo/io/detail/gzip.hpp"

namespace mcnlo {

/// A file that appears under its name only in close(), so that an interrupted or failed run leaves
/// any earlier file as it was. It is compressed if its name ends in ".gz".
class OutputFile {
public:
    /// Text that is ready for the disk.
    class Chunk {
        friend OutputFile;
        std::string bytes_;
        std::size_t text_size_ = 0;
        std::uint32_t checksum_ = 0;
        bool compressed_ = false;
    };

    /// `path` is a string or a std::filesystem::path. Throws FileError at once if the file could
    /// not be written.
    explicit OutputFile(const std::filesystem::path& path)
        : file_{path}, compressed_{text::lower_case(path.string()).ends_with(".gz")} {
        if (compressed_) {
            file_.write(detail::gzip::header);
        }
    }

    /// Does the compression. Any number of threads may call it, also while another one writes.
    [[nodiscard]] Chunk encode(std::string text) const {
        Chunk chunk;
        chunk.text_size_ = text.size();
        chunk.compressed_ = compressed_;
        if (compressed_) {
            chunk.checksum_ = detail::gzip::checksum(text);
            chunk.bytes_ = detail::gzip::piece(text);
        } else {
            chunk.bytes_ = std::move(text);
        }
        return chunk;
    }

    /// Appends a chunk that this file encoded, or plain text.
    void write(const Chunk& chunk) {
        if (chunk.text_size_ > 0 && chunk.compressed_ != compressed_) {
            throw InputError{"a chunk must be written to the file that encoded it"};
        }
        flush();
        append(chunk);
    }

    void write(std::string_view text) {
        file_.require_open();
        pending_ += text;
        if (pending_.size() >= chunk_size) {
            flush();
        }
    }

    /// Without this call, everything that was written is discarded.
    void close() {
        flush();
        if (compressed_) {
            file_.write(detail::gzip::trailer(checksum_, text_size_));
        }
        file_.commit();
    }

private:
    static constexpr std::size_t chunk_size = std::size_t{1} << 19U;

    void flush() {
        if (pending_.empty()) {
            return;
        }
        if (compressed_) {
            append(encode(pending_));
        } else {
            file_.write(pending_);
        }
        pending_.clear();
    }

    void append(const Chunk& chunk) {
        file_.write(chunk.bytes_);
        if (compressed_) {
            checksum_ = static_cast<std::uint32_t>(
                crc32_combine(checksum_, chunk.checksum_, static_cast<z_off_t>(chunk.text_size_)));
            text_size_ += chunk.text_size_;
        }
    }

    detail::AtomicFile file_;
    bool compressed_;
    std::string pending_;
    std::uint32_t checksum_ = 0;
    std::uint64_t text_size_ = 0;
};

}  // namespace mcnlo
