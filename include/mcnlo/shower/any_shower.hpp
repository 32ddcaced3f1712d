#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/shower/shower.hpp"
#include "mcnlo/subtraction/detail/any_projection.hpp"

namespace mcnlo {

class Pythia8Shower;

namespace detail {

/// Any Shower, on packs, with defaults for what is optional.
class ErasedShower {
public:
    virtual ~ErasedShower() = default;

    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual Settings settings() const = 0;
    [[nodiscard]] virtual std::vector<std::string> commands(const ShowerContext& context) const = 0;
    /// Zero unless this is Pythia, which the library can imitate.
    [[nodiscard]] virtual double pythia_alpha_s() const = 0;
    [[nodiscard]] virtual const AnyProjection& projection() const = 0;
    [[nodiscard]] virtual McTerm<Pack> term(const Radiation<Pack>& r) const = 0;
    [[nodiscard]] virtual SoftPattern<Pack> soft_pattern(const Radiation<Pack>& r) const = 0;
    [[nodiscard]] virtual Pack reach(const Pack& x) const = 0;
    [[nodiscard]] virtual Pack least_x(const Pack& fraction) const = 0;
    [[nodiscard]] virtual Pack s_scale(const Pack& mass, const Pack& random) const = 0;
    [[nodiscard]] virtual Pack h_scale(const Pack& mass, const Radiation<Pack>& r,
                                       const Pack& random) const = 0;
};

template <Shower S>
class HeldShower final : public ErasedShower {
public:
    explicit HeldShower(const S& shower) : held_{shower}, projection_{shower.projection()} {}

    [[nodiscard]] std::string name() const override { return held_.name(); }
    [[nodiscard]] Settings settings() const override { return settings_of(held_, "shower"); }
    [[nodiscard]] std::vector<std::string> commands(
        [[maybe_unused]] const ShowerContext& context) const override {
        if constexpr (requires { held_.commands(context); }) {
            return held_.commands(context);
        } else if constexpr (requires { held_.commands(); }) {
            return held_.commands();
        } else {
            return {};
        }
    }
    [[nodiscard]] double pythia_alpha_s() const override {
        if constexpr (std::is_convertible_v<const S*, const Pythia8Shower*>) {
            return held_.alpha_s();
        } else {
            return 0.0;
        }
    }
    [[nodiscard]] const AnyProjection& projection() const override { return projection_; }
    [[nodiscard]] McTerm<Pack> term(const Radiation<Pack>& r) const override {
        return held_.term(r);
    }
    [[nodiscard]] SoftPattern<Pack> soft_pattern(
        [[maybe_unused]] const Radiation<Pack>& r) const override {
        if constexpr (requires { held_.soft_pattern(r); }) {
            return held_.soft_pattern(r);
        } else {
            return {0.0, 0.0};
        }
    }
    [[nodiscard]] Pack reach(const Pack& x) const override { return held_.reach(x); }
    [[nodiscard]] Pack least_x(const Pack& fraction) const override {
        return held_.least_x(fraction);
    }
    [[nodiscard]] Pack s_scale(const Pack& mass, const Pack& random) const override {
        return held_.s_scale(mass, random);
    }
    [[nodiscard]] Pack h_scale(const Pack& mass, const Radiation<Pack>& r,
                               const Pack& random) const override {
        return held_.h_scale(mass, r, random);
    }

private:
    S held_;
    HeldProjection<std::remove_cvref_t<decltype(held_.projection())>> projection_;
};

class MatchedSetup;

}  // namespace detail

/// Holds any Shower, for a choice that is made at run time. Copies share it.
class AnyShower {
public:
    template <Shower S>
    AnyShower(const S& shower) : held_{std::make_shared<const detail::HeldShower<S>>(shower)} {}

private:
    friend class detail::MatchedSetup;

    std::shared_ptr<const detail::ErasedShower> held_;
};

}  // namespace mcnlo
