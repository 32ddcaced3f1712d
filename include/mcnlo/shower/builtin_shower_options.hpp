#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "mcnlo/event/event.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo {

/// An initial-state branching off an S event, as the built-in shower proposes it.
struct SpacelikeEmission {
    Leg leg = 0;           ///< The incoming parton that emits.
    int parent = 0;        ///< PDG code of the parton that splits into the one on `leg`.
    double z = 0.0;        ///< The share of the parent's energy that stays on the leg.
    double xi = 0.0;       ///< 1 - cos(angle), in the frame where the leg's energy is M/sqrt(2).
    double azimuth = 0.0;  ///< Of the emitted parton in the laboratory, in radians.

    /// The same emission in the variables x and y of the matching.
    [[nodiscard]] Radiation<double> radiation() const {
        return detail::herwig6_radiation(z, xi, leg);
    }
};

/// The probability of keeping an emission off the S event `born`. Several threads may call it.
using EmissionDamping = std::function<double(const Event& born, const SpacelikeEmission&)>;

/// The damping that the S events of a Matched calculation need.
template <class Model>
    requires requires(const Model& model, const Event& born, const Radiation<double>& radiation) {
        { model.damping(born, Leg{}, int{}, radiation, double{}) } -> std::convertible_to<double>;
    }
[[nodiscard]] EmissionDamping damping_of(Model matched) {
    return [model = std::move(matched)](const Event& born, const SpacelikeEmission& emission) {
        return model.damping(born, emission.leg, emission.parent, emission.radiation(),
                             emission.azimuth);
    };
}

/// What is drawn again when a beam has too little energy for a splitting and its recoil.
enum class Retry {
    event,   ///< The whole shower, as in HERWIG. That loses some hard emission, even at O(alpha_s).
    forced,  ///< That splitting alone, so that the first emission is the MC term.
};

/// The parameters of BuiltinShower, in GeV. HERWIG's names are in brackets.
struct ShowerOptions {
    std::optional<std::uint64_t> seed{};  ///< The run's own seed if there is none.
    /// Five-flavour MSbar Lambda (QCDLAM). With 0 it follows from the PDF's alpha_s(mZ).
    double lambda = 0.0;
    double quark_cutoff = 0.48;         ///< Added to a quark's mass to give its cutoff (VQCUT).
    double gluon_cutoff = 0.10;         ///< Likewise for the gluon (VGCUT).
    double spacelike_cutoff = 2.5;      ///< Where backward evolution stops (QSPAC).
    double h_veto_factor = 1.0;         ///< A factor on the veto scale (EMSCA) of H events.
    std::optional<Retry> retry{};       ///< Without one: `forced`.
    EmissionDamping damping{};          ///< Required under positive matching.
    std::optional<AnyDensity> pdf_2{};  ///< Required if the run's second beam has a PDF of its own.
};

}  // namespace mcnlo
