#pragma once

#include <zlib.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"

// One gzip member (RFC 1952) from pieces that are compressed independently, as in pigz. Every
// reader takes that, whereas some stop after the first of several members.
namespace mcnlo::detail::gzip {

/// No name and no time, so that equal text gives equal files.
inline constexpr std::string_view header{"\x1f\x8b\x08\0\0\0\0\0\x04\x03", 10};

[[nodiscard]] inline std::uint32_t checksum(std::string_view text) {
    return static_cast<std::uint32_t>(
        crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
}

/// Deflate blocks that end on a byte and refer to nothing before them.
[[nodiscard]] inline std::string piece(std::string_view text) {
    // Most of an event is random digits, on which higher levels gain little for much time.
    constexpr int level = 1;
    constexpr int raw_window = -15;
    constexpr std::size_t slice = std::size_t{1} << 30U;  // zlib counts in 32 bits.
    z_stream stream{};
    if (deflateInit2(&stream, level, Z_DEFLATED, raw_window, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc{};
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup{&stream, deflateEnd};
    std::string bytes;
    while (!text.empty()) {
        const std::string_view part = text.substr(0, slice);
        text.remove_prefix(part.size());
        const std::size_t start = bytes.size();
        bytes.resize(start + deflateBound(&stream, part.size()) + 64);
        stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(part.data()));
        stream.avail_in = static_cast<uInt>(part.size());
        stream.next_out = reinterpret_cast<Bytef*>(bytes.data() + start);
        stream.avail_out = static_cast<uInt>(bytes.size() - start);
        if (deflate(&stream, Z_SYNC_FLUSH) != Z_OK || stream.avail_out == 0) {
            throw Error{"zlib could not compress a block"};
        }
        bytes.erase(bytes.end() - stream.avail_out, bytes.end());
    }
    return bytes;
}

/// An empty last block, then the checksum and the length of all the text.
[[nodiscard]] inline std::string trailer(std::uint32_t text_checksum, std::uint64_t text_size) {
    std::string bytes{"\x03\0", 2};
    for (const std::uint64_t word : std::array<std::uint64_t, 2>{text_checksum, text_size}) {
        for (unsigned shift = 0; shift < 32; shift += 8) {
            bytes += static_cast<char>(word >> shift & 0xFFU);
        }
    }
    return bytes;
}

}  // namespace mcnlo::detail::gzip
