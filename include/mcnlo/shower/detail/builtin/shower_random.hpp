#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "mcnlo/core/random.hpp"

namespace mcnlo::detail::angular {

/// Random numbers of 32 bits, which is ample for a shower and halves their cost.
class ShowerRandom {
public:
    explicit ShowerRandom(const RandomStream& stream) : stream_{stream} {}

    /// In (0, 1).
    [[nodiscard]] double uniform() {
        if (left_ == 0) {
            refill();
        }
        return values_[--left_];
    }

private:
    // Out of line, so that the common path of uniform() is short enough to be inlined.
    [[gnu::noinline]] void refill() {
        for (; left_ < values_.size(); left_ += 2) {
            const std::uint64_t bits = stream_.bits();
            values_[left_] = (static_cast<std::uint32_t>(bits) + 0.5) * 0x1p-32;
            values_[left_ + 1] = (static_cast<std::uint32_t>(bits >> 32U) + 0.5) * 0x1p-32;
        }
    }

    RandomStream stream_;
    std::array<double, 32> values_{};
    std::size_t left_ = 0;
};

}  // namespace mcnlo::detail::angular
