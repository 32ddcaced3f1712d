#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"

namespace mcnlo {

/// A generation, by the PDG code of its charged lepton. Matrix elements neglect its mass.
enum class Lepton {
    electron = 11,  ///< With nu_e.
    muon = 13,      ///< With nu_mu.
    tau = 15,       ///< With nu_tau.
};

/// What a W or Z may decay into. Modes that are joined by `|` are summed in one sample.
enum class DecayModes : unsigned {
    unset = 0,        ///< The Lepton in Decays decides.
    electron = 1,     ///< e+ e-, or e nu.
    muon = 2,         ///< mu+ mu-, or mu nu.
    tau = 4,          ///< tau+ tau-, or tau nu.
    all_leptons = 7,  ///< The three charged ones.
    neutrinos = 8,    ///< Of a Z, in three flavours.
    quarks = 16       ///< All but the top quark.
};

/// The modes of either.
[[nodiscard]] constexpr DecayModes operator|(DecayModes a, DecayModes b) {
    return static_cast<DecayModes>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

/// Whether each mode of `part` is among `modes`.
[[nodiscard]] constexpr bool includes(DecayModes modes, DecayModes part) {
    return (modes | part) == modes;
}

/// Of a W boson. `both` sums the two in one sample.
enum class Charge {
    plus = 1,    ///< W+.
    minus = -1,  ///< W-.
    both = 0,    ///< Each in proportion to its cross section.
};

/// Of the processes with four leptons.
enum class Diagrams {
    all,              ///< Those in which a lepton radiates a boson too.
    doubly_resonant,  ///< Only those with two bosons, which are not gauge invariant.
};

/// In GeV. It must not start below the masses of its leptons, but 0 stands for no lower cut.
struct MassWindow {
    double low = 0.0;                                       ///< The least mass of the pair.
    double high = std::numeric_limits<double>::infinity();  ///< The greatest.
};

/// What the bosons decay into. A process reads only the members that apply to it.
struct Decays {
    Lepton first = Lepton::electron;             ///< Of the first boson in the name of the process.
    Lepton second = Lepton::muon;                ///< Of the second boson.
    MassWindow mll{66.0, 116.0};                 ///< On the products of each Z or photon.
    MassWindow mlnu{};                           ///< On the products of each W.
    Diagrams diagrams = Diagrams::all;           ///< For four leptons.
    DecayModes first_modes = DecayModes::unset;  ///< If set, they take the place of `first`.
    DecayModes second_modes = DecayModes::unset;  ///< And these that of `second`.
};

namespace detail {

/// A sum comes before its parts.
inline constexpr std::array<std::pair<std::string_view, DecayModes>, 6> decay_mode_names{
    {{"all", DecayModes::all_leptons},
     {"e", DecayModes::electron},
     {"mu", DecayModes::muon},
     {"tau", DecayModes::tau},
     {"nu", DecayModes::neutrinos},
     {"quarks", DecayModes::quarks}}};

}  // namespace detail

/// As a value of --leptons, such as "e+mu".
[[nodiscard]] inline std::string decay_modes_name(DecayModes modes) {
    std::string name;
    DecayModes named = DecayModes::unset;
    for (const auto& [word, part] : detail::decay_mode_names) {
        if (includes(modes, part) && !includes(named, part)) {
            name.append(name.empty() ? "" : "+").append(word);
            named = named | part;
        }
    }
    if (name.empty() || named != modes) {
        detail::refuse_input(
            {"leptons has no decay modes with the code ", static_cast<int>(modes)});
    }
    return name;
}

/// The inverse of decay_modes_name. The modes may come in any order.
[[nodiscard]] inline DecayModes decay_modes_named(std::string_view name) {
    const std::size_t plus = name.find('+');
    for (const auto& [word, part] : detail::decay_mode_names) {
        if (word == name.substr(0, plus)) {
            return plus == std::string_view::npos ? part
                                                  : part | decay_modes_named(name.substr(plus + 1));
        }
    }
    detail::refuse_input(
        {"leptons must be e, mu, tau, all, nu or quarks, or several of them "
         "joined by +, not ",
         text::quote(name.substr(0, plus))});
}

namespace detail {

/// "e", "mu" or "tau".
[[nodiscard]] inline std::string name_of(Lepton lepton) {
    switch (lepton) {
        case Lepton::electron:
            return "e";
        case Lepton::muon:
            return "mu";
        case Lepton::tau:
            return "tau";
    }
    refuse_input({"leptons must be e, mu or tau, not the code ", static_cast<int>(lepton)});
}

/// The inverse of name_of.
[[nodiscard]] inline Lepton lepton_named(std::string_view name) {
    for (const Lepton lepton : {Lepton::electron, Lepton::muon, Lepton::tau}) {
        if (name == name_of(lepton)) {
            return lepton;
        }
    }
    refuse_input({"leptons must be e, mu or tau, not '", name, "'"});
}

[[nodiscard]] inline DecayModes modes_of(Lepton lepton) {
    return decay_modes_named(name_of(lepton));
}

/// Of the first boson, which is number 0, or of the second.
[[nodiscard]] inline DecayModes modes_of(const Decays& decays, std::size_t boson) {
    const DecayModes modes = boson == 0 ? decays.first_modes : decays.second_modes;
    return modes != DecayModes::unset ? modes : modes_of(boson == 0 ? decays.first : decays.second);
}

}  // namespace detail
}  // namespace mcnlo
