#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "mcnlo/pdf/parton_density.hpp"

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

    void add_text(std::string_view text) {
        for (const char letter : text) {
            add(static_cast<unsigned char>(letter));
        }
    }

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

inline constexpr std::array<double, 3> checksum_fractions{1e-3, 0.03, 0.3};
inline constexpr double checksum_scale = 77.0;

/// Of a few values, which any density can give. Release 1.0.0 stored it as the checksum of an
/// LhapdfAdaptor, so it must never change.
template <PartonDensity D>
[[nodiscard]] std::string sample_checksum(const D& density) {
    Fingerprint fingerprint;
    for (const double x : checksum_fractions) {
        const Partons<double> partons = density.xf(x, checksum_scale);
        for (const double value : partons.values) {
            fingerprint.add_rounded(value);
        }
    }
    fingerprint.add_coupling([&](double mu) { return density.alpha_s(mu); });
    return fingerprint.text();
}

}  // namespace mcnlo::detail
