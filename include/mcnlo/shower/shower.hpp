#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <string>

#include "mcnlo/event/event.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/projection.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo {

/// A shower's emission off the leg along +z, at first order. Its probability is
/// alpha_s/(2 pi) dx dy times the kernel, times the parent's x f at x1/z over the daughter's at x1.
template <Number T>
struct McTerm {
    T z;                    ///< The share of the parent's momentum that goes on.
    Splittings<T> kernels;  ///< For each kind of splitting.
};

/// A function of (x, y) that is like (soft kernel/P(x) - 1/(1 - y)) near the soft limit, and its
/// integral over the shower's reach in y. It only takes noise out of S weights.
template <Number T>
struct SoftPattern {
    T value;     ///< At this x and y.
    T integral;  ///< Over y, at this x.
};

/// What the lines that a shower must be told may depend on.
struct ShowerContext {
    const ProcessInfo& process;         ///< Its particles, masses and widths.
    bool first_emission_made = false;   ///< Whether S events already hold the shower's first step.
    std::size_t outgoing_emitters = 0;  ///< The coloured particles of the Born final state.
    std::size_t outgoing_partons = 0;   ///< The light ones among them.
};

/// What the matching must know of a parton shower; docs/shower-concept.md has the whole contract.
/// Optional: HasSettings, HasSoftPattern, HasCommands and AdjustsEvents.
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

/// A Shower that states its SoftPattern. Without it, more S weights are negative.
template <class S>
concept HasSoftPattern =
    requires(const S& shower, const Radiation<Pack>& r) { shower.soft_pattern(r); };

/// A Shower with lines that it must be told, which depend on the run.
template <class S>
concept HasContextCommands =
    requires(const S& shower, const ShowerContext& context) { shower.commands(context); };

/// A Shower with lines that it must be told: `commands(context)`, or else `commands()`.
template <class S>
concept HasCommands = HasContextCommands<S> || requires(const S& shower) { shower.commands(); };

/// A Shower that cannot take every event as the matching makes it. `adjust` gets each one last,
/// with the beams' energies in GeV, and may change it by a power correction.
template <class S>
concept AdjustsEvents =
    requires(const S& shower, Event& event, const std::array<double, 2>& beam_energies) {
        shower.adjust(event, beam_energies);
    };

}  // namespace mcnlo
