#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>

namespace mcnlo::detail::one_loop {

/// A real number with over 90 decimal digits, for the rare points where doubles cancel. It holds
/// finite values only.
class Wide {
public:
    Wide() = default;

    Wide(double value) {
        assert(std::isfinite(value));
        int binary_exponent = 0;
        std::frexp(value, &binary_exponent);
        const int exponent = binary_exponent / bits + 1;
        double rest = std::ldexp(value, -bits * exponent);
        Sum sum{};
        for (std::size_t i = 1; rest != 0.0 && i < sum.size(); ++i) {
            sum[i] = static_cast<std::int64_t>(rest);
            rest = (rest - static_cast<double>(sum[i])) * base;
        }
        *this = carried(sum, exponent);
    }

    explicit operator double() const {
        double value = 0.0;
        for (std::size_t i = 4; i-- > 0;) {
            value = value / base + digits_[i];
        }
        return std::ldexp(value, bits * exponent_);
    }

    friend Wide operator+(const Wide& a, const Wide& b) { return added(a, 1, b); }
    friend Wide operator-(const Wide& a, const Wide& b) { return added(a, -1, b); }
    friend Wide operator-(const Wide& a) { return added({}, -1, a); }

    friend Wide operator*(const Wide& a, const Wide& b) {
        Sum sum{};
        for (std::size_t i = 0; i < size; ++i) {
            for (std::size_t j = 0; j < std::min(size, size + 1 - i); ++j) {
                sum[i + j + 1] += std::int64_t{a.digits_[i]} * b.digits_[j];
            }
        }
        return carried(sum, a.exponent_ + b.exponent_);
    }

    friend Wide operator/(const Wide& a, const Wide& b) {
        Wide inverse = 1.0 / static_cast<double>(b);
        for (int step = 0; step < newton_steps; ++step) {
            inverse = inverse * (2.0 - b * inverse);
        }
        return a * inverse;
    }

    friend bool operator>(const Wide& a, const Wide& b) { return (a - b).digits_[0] > 0; }

    friend Wide select(bool condition, const Wide& if_true, const Wide& if_false) {
        return condition ? if_true : if_false;
    }

    /// Of a positive number, as is log.
    friend Wide sqrt(const Wide& a) {
        Wide inverse = 1.0 / std::sqrt(static_cast<double>(a));
        for (int step = 0; step < newton_steps; ++step) {
            inverse = inverse * (1.5 - 0.5 * a * inverse * inverse);
        }
        return a * inverse;
    }

    friend Wide log(const Wide& a) {
        static const Wide log_two = 2.0 * log_near_one(sqrt(Wide{2.0}));
        const int n = std::ilogb(std::numbers::sqrt2 * static_cast<double>(a));
        return log_near_one(a * std::ldexp(1.0, -n)) + log_two * n;
    }

private:
    static constexpr std::size_t size = 12;
    static constexpr int bits = 28;  // Of a digit, so that a sum of products fits into 64.
    static constexpr std::int64_t base = std::int64_t{1} << bits;
    static constexpr int newton_steps = 3;  // Each doubles the 53 bits of the first guess.

    /// Digits of any size, with a spare one at each end.
    using Sum = std::array<std::int64_t, size + 2>;

    /// `exponent` is that of sum[1].
    static Wide carried(Sum& sum, int exponent) {
        for (std::size_t i = sum.size() - 1; i > 0; --i) {
            const std::int64_t carry = (sum[i] + base / 2) >> bits;
            sum[i] -= carry * base;
            sum[i - 1] += carry;
        }
        std::size_t first = 0;
        while (first < sum.size() && sum[first] == 0) {
            ++first;
        }
        Wide result;
        for (std::size_t i = 0; i < size && first + i < sum.size(); ++i) {
            result.digits_[i] = static_cast<std::int32_t>(sum[first + i]);
        }
        result.exponent_ = first < sum.size() ? exponent + 1 - static_cast<int>(first) : 0;
        return result;
    }

    /// a + sign b.
    static Wide added(const Wide& a, std::int64_t sign, const Wide& b) {
        // A zero must not push the other term's digits out.
        const int exponent = a.digits_[0] == 0   ? b.exponent_
                             : b.digits_[0] == 0 ? a.exponent_
                                                 : std::max(a.exponent_, b.exponent_);
        Sum sum{};
        for (const auto& [term, factor] : {std::pair{&a, std::int64_t{1}}, std::pair{&b, sign}}) {
            const auto shift = static_cast<std::size_t>(std::max(exponent - term->exponent_, 0));
            for (std::size_t i = shift; i < size; ++i) {
                sum[i + 1] += factor * term->digits_[i - shift];
            }
        }
        return carried(sum, exponent);
    }

    /// Within a factor sqrt(2) of 1, from the series of artanh.
    static Wide log_near_one(const Wide& a) {
        static const auto coefficients = [] {
            std::array<Wide, 62> values{};
            for (std::size_t k = 0; k < values.size(); ++k) {
                values[k] = Wide{2.0} / static_cast<double>(2 * k + 1);
            }
            return values;
        }();
        const Wide z = (a - 1.0) / (a + 1.0);
        const Wide z2 = z * z;
        Wide series;
        for (std::size_t k = coefficients.size(); k-- > 0;) {
            series = series * z2 + coefficients[k];
        }
        return z * series;
    }

    // The value is the sum of digits_[i] base^(exponent_ - i). Digits are signed and at most base/2
    // in size, so the first one gives the sign; it is zero only for zero.
    std::array<std::int32_t, size> digits_{};
    int exponent_ = 0;
};

}  // namespace mcnlo::detail::one_loop
