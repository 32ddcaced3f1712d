#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/process/detail/one_loop/wide.hpp"

namespace mcnlo::detail::one_loop {

/// Three digits more than a double on x86, at a hundredth of the cost of Wide.
using Extended = long double;

template <class T>
concept Real = Number<T> || std::same_as<T, Extended> || std::same_as<T, Wide>;

using mcnlo::select;

template <std::same_as<Extended> T>
[[nodiscard]] T select(bool condition, T if_true, T if_false) {
    return condition ? if_true : if_false;
}

/// B_n/(n + 1)! for n = 2, 4, ..., where B_n is a Bernoulli number.
template <class T, std::size_t count>
[[nodiscard]] constexpr std::array<T, count> dilogarithm_coefficients() {
    // (z/2) coth(z/2) is the sum of B_n z^n/n!, so divide the series of cosh by that of sinh.
    std::array<T, count + 1> sinh{T{1.0}};
    std::array<T, count + 1> ratio{T{1.0}};
    std::array<T, count> coefficients{};
    for (std::size_t k = 1; k <= count; ++k) {
        const auto n = static_cast<double>(2 * k);
        sinh[k] = sinh[k - 1] / (4.0 * n * (n + 1.0));
        ratio[k] = (n + 1.0) * sinh[k];
        for (std::size_t j = 0; j < k; ++j) {
            ratio[k] = ratio[k] - ratio[j] * sinh[k - j];
        }
        coefficients[k - 1] = ratio[k] / (n + 1.0);
    }
    return coefficients;
}

/// Li2(1 - e^z), for |z| up to ln 2.
template <Real T>
[[nodiscard]] inline T dilogarithm_series(const T& z) {
    const auto sum_with = [&z](const auto& coefficients) {
        const T z2 = z * z;
        T sum = coefficients.back();
#pragma GCC unroll 8
        for (std::size_t k = coefficients.size() - 1; k > 0; --k) {
            sum = sum * z2 + coefficients[k - 1];
        }
        return -(z + z2 * (0.25 + z * sum));
    };
    if constexpr (Number<T>) {
        static constexpr auto coefficients = dilogarithm_coefficients<double, 8>();
        return sum_with(coefficients);
    } else if constexpr (std::same_as<T, Extended>) {
        static constexpr auto coefficients = dilogarithm_coefficients<Extended, 10>();
        return sum_with(coefficients);
    } else {
        static const auto coefficients = dilogarithm_coefficients<Wide, 49>();
        return sum_with(coefficients);
    }
}

/// pi^2/6.
template <Real T>
[[nodiscard]] inline T zeta2() {
    if constexpr (Number<T>) {
        return pi * pi / 6.0;
    } else if constexpr (std::same_as<T, Extended>) {
        return square(std::numbers::pi_v<Extended>) / 6.0;
    } else {
        static const Wide value = -2.0 * dilogarithm_series(log(Wide{2.0}));
        return value;
    }
}

/// Li2(-r) for r > 0, from ln r and ln(1 + r), which its callers need anyway.
template <Real T>
[[nodiscard]] inline T dilogarithm_of_minus(const T& log_r, const T& log_one_plus_r) {
    const auto inverted = log_r > 0.0;
    const T series = dilogarithm_series(select(inverted, log_one_plus_r - log_r, log_one_plus_r));
    return select(inverted, -(zeta2<T>() + 0.5 * log_r * log_r + series), series);
}

}  // namespace mcnlo::detail::one_loop
