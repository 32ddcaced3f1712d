#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>

#include "mcnlo/core/random.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/shower/qcd_shower.hpp"

namespace mcnlo {
namespace detail {
class BeamBounds;
}  // namespace detail

/// What a shower evolves from. All that it refers to outlives the evolution.
struct BornEvent {
    const AnyDensity& pdf;                      ///< For the backward evolution.
    const Collider& collider;                   ///< The beams.
    std::array<int, 2> partons;                 ///< PDG codes of the incoming partons.
    Fractions<double> fractions;                ///< Their shares of the beams' momenta.
    double mass;                                ///< Of the final state, in GeV.
    double start;                               ///< The starting scale, in GeV.
    std::span<const DipoleEnd<double>> ends{};  ///< The outgoing partons that may emit.
    double trial_factor = 1.0;  ///< Proposals are to come at this multiple of the shower's rate.
    const AnyDensity* pdf_2 = nullptr;  ///< Of the second beam, if that has its own.
    /// The library's own tables of the PDFs. Without them its showers take long to make their own.
    const detail::BeamBounds* bounds = nullptr;

    /// The PDF of the beam that this leg comes from.
    [[nodiscard]] const AnyDensity& pdf_of(Leg leg) const {
        return leg == 1 && pdf_2 != nullptr ? *pdf_2 : pdf;
    }
};

/// An emission that a shower proposes off a BornEvent.
struct Proposal {
    std::size_t source;  ///< 0 or 1 for a beam, and from 2 on for the event's dipole ends.
    int parent = 0;      ///< Off a beam: what splits into the Born parton.
    Radiation<double> radiation{};  ///< Off a beam.
    Branching<double> branching{};  ///< Off a dipole end.
    int emitted = gluon;            ///< Off a dipole end: the parton k.
};

/// `next` proposes the next emission as if the earlier ones had been vetoed. `scale` is that of the
/// last proposal, or where the evolution ended, in GeV.
template <class E>
concept Evolution = requires(E& evolution) {
    { evolution.next() } -> std::same_as<std::optional<Proposal>>;
    { evolution.scale() } -> std::convertible_to<double>;
};

/// A shower that cannot be told to veto, and lets the library make its first emission under a
/// scheme that damps. The proposals must follow the shower's MC terms at first order.
template <class S>
concept OffersFirstEmission =
    requires(const S& shower, const BornEvent& born, RandomStream& random) {
        { shower.evolution(born, random) } -> Evolution;
    };

}  // namespace mcnlo
