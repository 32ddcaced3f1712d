#pragma once

#include <concepts>
#include <functional>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/settings.hpp"

namespace mcnlo {

/// What a leg adds to the soft-virtual term because its soft counterterm does not act everywhere:
/// alpha_s/(2 pi) times the Casimir times the Born term times (constant + slope ln(M^2/mu_F^2)).
struct SoftIntegral {
    double constant;
    double slope;
};

/// Where the counterterms act, and the integral that makes up for it.
/// The collinear one acts for 1 -+ y < collinear_range(x), which is in (0, 2].
/// The soft one acts for 1 - |y| < soft_range(x), which is in [0, 1], and 1 near x = 1.
template <class S>
concept Subtraction = requires(const S& subtraction, const Pack& x) {
    { subtraction.collinear_range(x) } -> std::same_as<Pack>;
    { subtraction.soft_range(x) } -> std::same_as<Pack>;
    { subtraction.soft_integral() } -> std::same_as<SoftIntegral>;
};

/// Holds any Subtraction.
class AnySubtraction {
public:
    template <class S>
        requires(!std::same_as<S, AnySubtraction> && Subtraction<S>)
    AnySubtraction(const S& subtraction)
        : collinear_range_{[subtraction](const Pack& x) { return subtraction.collinear_range(x); }},
          soft_range_{[subtraction](const Pack& x) { return subtraction.soft_range(x); }},
          soft_integral_{subtraction.soft_integral()},
          settings_{detail::settings_of(subtraction, "subtraction")} {}

    [[nodiscard]] Pack collinear_range(const Pack& x) const { return collinear_range_(x); }
    [[nodiscard]] Pack soft_range(const Pack& x) const { return soft_range_(x); }
    [[nodiscard]] SoftIntegral soft_integral() const { return soft_integral_; }
    [[nodiscard]] const Settings& settings() const { return settings_; }

private:
    std::function<Pack(const Pack&)> collinear_range_;
    std::function<Pack(const Pack&)> soft_range_;
    SoftIntegral soft_integral_;
    Settings settings_;
};

}  // namespace mcnlo
