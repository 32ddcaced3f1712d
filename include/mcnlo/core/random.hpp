#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace mcnlo {

/// Random numbers that depend on (seed, purpose, block, part) alone, so that any thread or job can
/// make any block. The generator is Philox4x64-10 (Salmon, Moraes, Dror and Shaw, SC11).
class RandomStream {
public:
    /// Streams that differ in any argument are independent.
    RandomStream(std::uint64_t seed, std::string_view purpose, std::uint64_t block = 0,
                 std::uint64_t part = 0)
        : key_{seed, hash(purpose)}, counter_{0, block, part, 0} {}

    /// The next 64 random bits.
    [[nodiscard]] std::uint64_t bits() {
        if (used_ == output_.size()) {
            refill();
        }
        return output_[used_++];
    }

    /// Uniform in (0, 1): never an end point.
    [[nodiscard]] double uniform() {
        return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12U)) + 0.5) * 0x1p-52;
    }

private:
    using Words = std::array<std::uint64_t, 4>;
    __extension__ using Wide = unsigned __int128;

    /// FNV-1a.
    static constexpr std::uint64_t hash(std::string_view text) {
        std::uint64_t value = 0xcbf29ce484222325U;
        for (const char letter : text) {
            value = (value ^ static_cast<unsigned char>(letter)) * 0x100000001b3U;
        }
        return value;
    }

    void refill() {
        Words words = counter_;
        auto key = key_;
#pragma GCC unroll 10
        for (int round = 0; round < 10; ++round) {
            const Wide first = Wide{0xD2E7470EE14C6C93U} * words[0];
            const Wide second = Wide{0xCA5A826395121157U} * words[2];
            words = {static_cast<std::uint64_t>(second >> 64U) ^ words[1] ^ key[0],
                     static_cast<std::uint64_t>(second),
                     static_cast<std::uint64_t>(first >> 64U) ^ words[3] ^ key[1],
                     static_cast<std::uint64_t>(first)};
            key[0] += 0x9E3779B97F4A7C15U;
            key[1] += 0xBB67AE8584CAA73BU;
        }
        output_ = words;
        used_ = 0;
        ++counter_[0];
    }

    std::array<std::uint64_t, 2> key_;
    Words counter_;
    Words output_{};
    std::size_t used_ = 4;
};

}  // namespace mcnlo
