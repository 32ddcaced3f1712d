#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/detail/any_projection.hpp"
#include "mcnlo/subtraction/projection.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo {

/// A shower's emission off the leg along +z, at first order. Its probability is
/// alpha_s/(2 pi) dx dy times the kernel, times the parent's x f at x1/z over the daughter's at x1.
template <Number T>
struct McTerm {
    T z;
    Splittings<T> kernels;
};

/// A function of (x, y) that is like (soft kernel/P(x) - 1/(1 - y)) near the soft limit, and its
/// integral over the shower's reach in y. It only takes noise out of S weights.
template <Number T>
struct SoftPattern {
    T value;
    T integral;
};

/// What the matching must know of a parton shower; docs/policies.md has the whole contract.
/// Optional: `settings()`; `soft_pattern(r)`; `commands()`, the lines that the shower must be told.
template <class S>
concept Shower = requires(const S& shower, const Radiation<Pack>& r, const Pack& value) {
    { shower.name() } -> std::convertible_to<std::string>;
    { shower.projection() } -> Projection;
    { shower.term(r) } -> std::same_as<McTerm<Pack>>;
    { shower.reach(value) } -> std::same_as<Pack>;
    { shower.least_x(value) } -> std::same_as<Pack>;
    { shower.s_scale(value, value) } -> std::same_as<Pack>;
    { shower.h_scale(value, r, value) } -> std::same_as<Pack>;
};

class Pythia8Shower;

namespace detail {

struct ErasedShower {
    template <Shower S>
    explicit ErasedShower(const S& shower)
        : name{shower.name()},
          settings{settings_of(shower, "shower")},
          projection{shower.projection()},
          term{[shower](const auto& r) { return shower.term(r); }},
          reach{[shower](const auto& x) { return shower.reach(x); }},
          least_x{[shower](const auto& fraction) { return shower.least_x(fraction); }},
          s_scale{[shower](const auto&... all) { return shower.s_scale(all...); }},
          h_scale{[shower](const auto&... all) { return shower.h_scale(all...); }} {
        if constexpr (requires { shower.commands(); }) {
            commands = shower.commands();
        }
        if constexpr (requires { shower.soft_pattern(Radiation<Pack>{}); }) {
            soft_pattern = [shower](const auto& r) { return shower.soft_pattern(r); };
        }
        if constexpr (std::same_as<S, Pythia8Shower>) {
            pythia_alpha_s = shower.alpha_s();
        }
    }

    std::string name;
    Settings settings;
    std::vector<std::string> commands;
    std::optional<double> pythia_alpha_s;  ///< Set if the library can imitate this shower.
    AnyProjection projection;
    std::function<McTerm<Pack>(const Radiation<Pack>&)> term;
    std::function<SoftPattern<Pack>(const Radiation<Pack>&)> soft_pattern;  ///< May be empty.
    std::function<Pack(const Pack&)> reach;
    std::function<Pack(const Pack&)> least_x;
    std::function<Pack(const Pack&, const Pack&)> s_scale;
    std::function<Pack(const Pack&, const Radiation<Pack>&, const Pack&)> h_scale;
};

}  // namespace detail

/// Holds any Shower, for a choice that is made at run time.
class AnyShower {
public:
    template <Shower S>
    AnyShower(const S& shower) : held_{shower} {}

    friend const detail::ErasedShower& erased(const AnyShower& shower) { return shower.held_; }

private:
    detail::ErasedShower held_;
};

}  // namespace mcnlo
