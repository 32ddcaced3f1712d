#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "mcnlo/core/detail/transpose.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/io/detail/number_format.hpp"

namespace mcnlo::detail {

/// The text of put_scientific for a pack of numbers, which takes a third of the time. Near a tie
/// the last digit may be rounded the other way.
class ScientificPack {
public:
    // Three steps, to be taken in this order. Each is a long chain of dependent instructions, so
    // a step for all packs of a list is faster than all steps for one.

    void scale(const Pack& values) {
        const Mask is_regular = abs(values) >= 0x1p-64 && abs(values) < 0x1p64;
        const Pack size = select(is_regular, abs(values), 1.0);
        const PackBits octave = (bits_of(size) - bits_of(0x1p-64)) >> 52U;
        const auto [least_exponent, next_power, factor_below, factor_above] =
            four_columns([&](std::size_t lane) { return octaves[octave[lane]].data(); });
        const Mask is_above = size >= next_power;
        values_ = values;
        heads_ = std::bit_cast<PackBits>(is_regular.bits);
        scaled_ = size * select(is_above, factor_above, factor_below);
        exponent_ = least_exponent + select(is_above, 1.0, 0.0);
    }

    void split_into_fours() {
        const Mask carries = scaled_ >= 1e13 - 0.5;
        const Pack digits = select(carries, 1e12, rounded(scaled_));
        exponent_ += select(carries, 1.0, 0.0);
        const auto over = [&](double unit) {
            return rounded((digits - 0.5 * (unit - 1.0)) * (1.0 / unit));
        };
        const std::array leading{over(1e12), over(1e8), over(1e4)};
        heads_ &= to_integer(leading[0]) + ('0' + ('.' << 8U));
        middles_ = side_by_side(leading[1] - 1e4 * leading[0], leading[2] - 1e4 * leading[1]);
        tails_ = side_by_side(digits - 1e4 * leading[2], abs(exponent_));
    }

    void spell() {
        middles_ = eight_digits(middles_);
        // The exponent's two leading zeros give way to the letter and its sign.
        const Pack marks = select(exponent_ < 0.0, mark('-'), mark('+'));
        tails_ = eight_digits(tails_) ^ (to_integer(marks) << 32U);
    }

    /// Needs `number_width` bytes.
    char* put(char* out, std::size_t lane) const {
        const auto head = static_cast<std::uint16_t>(heads_[lane]);
        if (head == 0 || std::endian::native != std::endian::little) {
            return put_scientific(out, values_[lane]);
        }
        *out = '-';
        out += static_cast<int>(values_[lane] < 0.0);
        const std::array<std::uint64_t, 2> others{middles_[lane], tails_[lane]};
        std::memcpy(out, &head, sizeof head);
        std::memcpy(out + 2, others.data(), 8);
        std::memcpy(out + 10, &others[1], 8);
        return out + 18;
    }

private:
    using Words = std::uint32_t __attribute__((vector_size(sizeof(Register))));
    using HalfWords = std::uint16_t __attribute__((vector_size(sizeof(Register))));

    /// For each factor of two from 2^-64 on: the decimal exponent at its start, the next power of
    /// ten, and the factors that give 13 digits below that power and above it.
    static constexpr auto octaves = [] {
        std::array<std::array<double, 4>, 128> table{};
        for (int binary_exponent = -64; auto& row : table) {
            const int exponent = decimal_exponent(binary_exponent++);
            row = {static_cast<double>(exponent), power_of_ten(exponent + 1),
                   power_of_ten(12 - exponent), power_of_ten(11 - exponent)};
        }
        return table;
    }();

    [[nodiscard]] static Pack rounded(const Pack& x) { return (x + integer_shift) - integer_shift; }
    /// For whole numbers that are not negative.
    [[nodiscard]] static PackBits to_integer(const Pack& x) {
        return bits_of(x + integer_shift) - bits_of(integer_shift);
    }

    /// What turns "00" into an e and this sign.
    [[nodiscard]] static constexpr double mark(unsigned char sign) {
        return ('0' ^ 'e') + 256U * ('0' ^ sign);
    }

    [[nodiscard]] static PackBits side_by_side(const Pack& first, const Pack& second) {
        return to_integer(first) | (to_integer(second) << 32U);
    }

    /// Of two numbers below 10,000, side by side. The multiplications divide by 100 and by 10.
    [[nodiscard]] static PackBits eight_digits(PackBits both) {
        const auto fours = std::bit_cast<Words>(both);
        const Words hundreds = (fours * 5243U) >> 19U;
        const auto twos = std::bit_cast<HalfWords>(hundreds | ((fours - 100U * hundreds) << 16U));
        const HalfWords tens = (twos * 103U) >> 10U;
        return std::bit_cast<PackBits>(tens | ((twos - 10U * tens) << 8U)) | 0x3030'3030'3030'3030U;
    }

    Pack values_;
    Pack scaled_;  ///< With 13 digits before the point.
    Pack exponent_;
    PackBits heads_;  ///< The first digit and the point; 0 if put_scientific must do the work.
    PackBits middles_;
    PackBits tails_;
};

/// The same for any count of numbers. Its storage is reused.
class ScientificList {
public:
    /// Returns where the caller is to write them.
    [[nodiscard]] double* start(std::size_t count) {
        used_packs_ = (count + lanes - 1) / lanes;
        if (used_packs_ > packs_.size()) {
            packs_.resize(used_packs_);
            values_.resize((used_packs_ + 1) * lanes);
        }
        std::fill_n(&values_[count], lanes, 1.0);
        return values_.data();
    }

    /// False unless all are finite.
    [[nodiscard]] bool convert() {
        Pack not_finite = 0.0;
        for (std::size_t pack = 0; pack < used_packs_; ++pack) {
            const Pack values = Pack::load(&values_[pack * lanes]);
            packs_[pack].scale(values);
            not_finite += 0.0 * values;
        }
        for (ScientificPack& pack : std::span{packs_}.first(used_packs_)) {
            pack.split_into_fours();
        }
        for (ScientificPack& pack : std::span{packs_}.first(used_packs_)) {
            pack.spell();
        }
        return all(not_finite == 0.0);
    }

    char* put(char* out, std::size_t index) const {
        return packs_[index / lanes].put(out, index % lanes);
    }

private:
    std::vector<double> values_;
    std::vector<ScientificPack> packs_;
    std::size_t used_packs_ = 0;
};

}  // namespace mcnlo::detail
