#pragma once

#include <concepts>
#include <memory>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/settings.hpp"

namespace mcnlo {

/// What a leg adds to the soft-virtual term because its soft counterterm does not act everywhere:
/// alpha_s/(2 pi) times the Casimir times the Born term times (constant + slope ln(M^2/mu_F^2)).
struct SoftIntegral {
    double constant;  ///< The value at mu_F = M.
    double slope;     ///< The factor of the logarithm.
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

/// Holds any Subtraction. Copies share it.
class AnySubtraction {
public:
    /// Any subtraction converts to this, and is copied.
    template <class S>
        requires(!std::same_as<S, AnySubtraction> && Subtraction<S>)
    AnySubtraction(const S& subtraction)
        : held_{std::make_shared<const Holder<S>>(subtraction)},
          soft_integral_{subtraction.soft_integral()},
          settings_{detail::settings_of(subtraction, "subtraction")} {}

    /// The collinear counterterm acts for 1 -+ y below this.
    [[nodiscard]] Pack collinear_range(const Pack& x) const { return held_->collinear_range(x); }
    /// The soft counterterm acts for 1 - |y| below this.
    [[nodiscard]] Pack soft_range(const Pack& x) const { return held_->soft_range(x); }
    /// What makes up for the soft counterterm in the soft-virtual term.
    [[nodiscard]] SoftIntegral soft_integral() const { return soft_integral_; }
    /// What results depend on, for the header of a file.
    [[nodiscard]] const Settings& settings() const { return settings_; }

private:
    struct Interface {
        virtual ~Interface() = default;
        [[nodiscard]] virtual Pack collinear_range(const Pack& x) const = 0;
        [[nodiscard]] virtual Pack soft_range(const Pack& x) const = 0;
    };

    template <Subtraction S>
    struct Holder final : Interface {
        explicit Holder(const S& held) : subtraction{held} {}

        [[nodiscard]] Pack collinear_range(const Pack& x) const override {
            return subtraction.collinear_range(x);
        }
        [[nodiscard]] Pack soft_range(const Pack& x) const override {
            return subtraction.soft_range(x);
        }

        S subtraction;
    };

    std::shared_ptr<const Interface> held_;
    SoftIntegral soft_integral_;
    Settings settings_;
};

}  // namespace mcnlo
