#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <string>

namespace mcnlo::detail {

/// Tells one density from another in saved settings. It is no defence against forgery.
class Fingerprint {
public:
    void add(double value) {
        state_ = (state_ ^ std::bit_cast<std::uint64_t>(value)) * 0x9E3779B97F4A7C15U;
        state_ ^= state_ >> 32U;
    }

    /// For a computed value, whose last digits vary with the compiler and the processor.
    void add_rounded(double value) { add(static_cast<float>(value)); }

    void add_coupling(const std::function<double(double)>& alpha_s) {
        for (const double mu : {1.2, 1.9, 3.3, 7.7, 21.0, 57.0, 93.0, 250.0, 1100.0, 9000.0}) {
            add_rounded(alpha_s(mu));
        }
    }

    /// Sixteen hexadecimal digits.
    [[nodiscard]] std::string text() const {
        std::string digits;
        for (unsigned shift = 64; shift > 0; shift -= 4) {
            digits += "0123456789abcdef"[(state_ >> (shift - 4)) & 15U];
        }
        return digits;
    }

private:
    std::uint64_t state_ = 1;
};

}  // namespace mcnlo::detail
