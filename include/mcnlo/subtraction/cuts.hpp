#pragma once

#include <functional>
#include <limits>
#include <string>

#include "mcnlo/core/four_vector.hpp"

namespace mcnlo {

/// What cuts and a bias see of a point, in the laboratory and in GeV. All of it is infrared safe.
/// Tops are not yet decayed, leptons are massless, and flavours are not yet drawn. The azimuth of
/// the whole is not yet drawn either, so nothing may depend on it.
struct BornFinalState {
    /// Of the Born final state: `particles` and `jets` together.
    double mass;
    /// The sum of sqrt(m^2 + pT^2) over `bosons` and all light partons, an emitted one included.
    double transverse_masses;
    /// All but the light partons, in the order of ProcessInfo::outgoing.
    Momenta<double> particles;
    /// The resonances, and then those of `particles` that come from none.
    Momenta<double> bosons;
    /// Empty unless all final states of the process have theirs at the same positions.
    Momenta<double> charged_leptons;
    /// As many as the Born process has light partons, the hardest first. With one parton more,
    /// these are the exclusive kT jets at the radius of the process's jet cut, or else 0.4.
    Momenta<double> jets;
};

/// The values from `low` up to, but without, `high`. Adjacent slices therefore add up.
struct Slice {
    double low = 0.0;                                       ///< The least value that is inside.
    double high = std::numeric_limits<double>::infinity();  ///< The first value that is beyond.

    friend bool operator==(const Slice&, const Slice&) = default;
};

/// Generation cuts. A point must pass them all: an S event at its Born point, an H event at its
/// real one, and at fixed order each event and counter-event at its own. Energies are in GeV.
struct Cuts {
    double min_lepton_pt = 0.0;                                       ///< Of every charged lepton.
    double max_lepton_eta = std::numeric_limits<double>::infinity();  ///< Of their |eta|.
    Slice mass{};                                                     ///< Of the Born final state.
    Slice boson_pt{};  ///< For a process with a jet cut: the pT of all but the light partons.
    /// Any further condition. Several threads may call it at once.
    std::function<bool(const BornFinalState&)> predicate{};
    /// Stands for the predicate in files, so that samples with different ones are not mixed up.
    std::string name = "custom";
};

/// The member of BornFinalState of which a Bias is a power.
enum class BiasVariable {
    transverse_masses,  ///< Their sum, which enhances high pT.
    mass,               ///< Of the whole Born final state.
};

/// Events are made more often by this factor, and their weights are divided by it.
struct Bias {
    double power = 0.0;  ///< Of the variable over 100 GeV; from 0 to 10.
    BiasVariable variable = BiasVariable::transverse_masses;  ///< What `power` applies to.
    /// A further factor, which must be positive. Several threads may call it at once.
    std::function<double(const BornFinalState&)> function{};
    /// Stands for the function in files.
    std::string name = "custom";
};

}  // namespace mcnlo
