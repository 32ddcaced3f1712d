#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo {

/// Decides how much of the shower's first emission is kept (hep-ph/0204244, equation 4.39).
///
/// `damping` is the paper's Q: the probability, in [0, 1], with which an emission is kept. It gets
/// real emission over the shower's terms, which is never negative, and must go to 1 with that ratio
/// in the soft and collinear limits. `damps` is false only if it is 1 everywhere.
/// Optional: `settings()`.
template <class S>
concept MatchingScheme =
    requires(const S& scheme, const Pack& real_over_mc, const Radiation<Pack>& radiation) {
        { S::damps } -> std::convertible_to<bool>;
        { scheme.damping(real_over_mc, radiation) } -> std::same_as<Pack>;
    };

/// The paper's: the shower emits as it would, and H events are real emission minus its terms.
struct AdditiveScheme {
    static constexpr bool damps = false;  ///< The shower is left alone.

    /// Q = 1.
    [[nodiscard]] static Pack damping(const Pack& /*real_over_mc*/,
                                      const Radiation<Pack>& /*radiation*/) {
        return 1.0;
    }
    /// It has no parameters.
    [[nodiscard]] static Settings settings() { return {}; }
};

/// The shower's first emission is damped where it overshoots real emission, so H is not negative.
struct PositiveScheme {
    static constexpr bool damps = true;  ///< Q may be below 1.

    /// Q = min(1, real/MC).
    [[nodiscard]] static Pack damping(const Pack& real_over_mc,
                                      const Radiation<Pack>& /*radiation*/) {
        return min(real_over_mc, 1.0);
    }
    /// It has no parameters.
    [[nodiscard]] static Settings settings() { return {}; }
};

namespace detail {
class MatchedSetup;
}  // namespace detail

/// Holds any MatchingScheme. Copies share it.
class AnyScheme {
public:
    /// Any scheme converts to this, and is moved in.
    template <MatchingScheme S>
    AnyScheme(S scheme)
        : damps_{S::damps},
          takes_least_{std::same_as<S, PositiveScheme>},
          settings_{detail::settings_of(scheme, "damping")},
          held_{std::make_shared<const Holder<S>>(std::move(scheme))} {}

    /// False only if Q is 1 everywhere.
    [[nodiscard]] bool is_damping() const { return damps_; }
    /// What results depend on, for the header of a file.
    [[nodiscard]] const Settings& settings() const { return settings_; }

    /// Throws unless Q is in [0, 1].
    [[nodiscard]] Pack damping(const Pack& real_over_mc, const Radiation<Pack>& radiation) const {
        const Pack q = held_->damping(real_over_mc, radiation);
        // A ratio that is no number belongs to a point that has no weight, or is reported later.
        const Mask is_valid = (q >= 0.0 && q <= 1.0) || !(real_over_mc >= 0.0);
        for (std::size_t lane = 0; !all(is_valid); ++lane) {
            detail::checked("the damping function", is_valid[lane] ? 0.0 : q[lane], is_valid[lane],
                            "in [0, 1]");
        }
        return q;
    }

private:
    friend class detail::MatchedSetup;

    struct Interface {
        virtual ~Interface() = default;
        [[nodiscard]] virtual Pack damping(const Pack& real_over_mc,
                                           const Radiation<Pack>& radiation) const = 0;
    };

    template <MatchingScheme S>
    struct Holder final : Interface {
        explicit Holder(S held) : scheme{std::move(held)} {}
        [[nodiscard]] Pack damping(const Pack& real_over_mc,
                                   const Radiation<Pack>& radiation) const override {
            return scheme.damping(real_over_mc, radiation);
        }

        S scheme;
    };

    bool damps_;
    bool takes_least_;
    Settings settings_;
    std::shared_ptr<const Interface> held_;
};

}  // namespace mcnlo
