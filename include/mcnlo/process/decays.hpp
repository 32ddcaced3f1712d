#pragma once

#include <limits>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"

namespace mcnlo {

/// A generation, by the PDG code of its charged lepton. Matrix elements neglect its mass.
enum class Lepton { electron = 11, muon = 13, tau = 15 };

/// Of a W boson.
enum class Charge { plus = 1, minus = -1 };

/// Of the processes with four leptons.
enum class Diagrams { all, doubly_resonant };

/// In GeV. It must not start below the masses of its leptons, but 0 stands for no lower cut.
struct MassWindow {
    double low = 0.0;
    double high = std::numeric_limits<double>::infinity();
};

/// The leptons that bosons decay into. A process reads only the members that apply to it.
struct Decays {
    Lepton first = Lepton::electron;  ///< Of the first boson in the name of the process.
    Lepton second = Lepton::muon;
    MassWindow mll{66.0, 116.0};  ///< On each pair of charged leptons of one flavour.
    MassWindow mlnu{};            ///< On each charged lepton with its neutrino.
    Diagrams diagrams = Diagrams::all;
};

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

}  // namespace detail
}  // namespace mcnlo
