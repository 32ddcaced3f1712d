#pragma once

#include <concepts>

#include "mcnlo/shower/shower.hpp"
#include "mcnlo/subtraction/branching.hpp"

namespace mcnlo {

/// An outgoing quark or gluon of a Born event, with a leg that it shares a colour line with. A
/// gluon has two such ends. In GeV.
template <Number T>
struct DipoleEnd {
    GlobalRecoil<T> recoil;  ///< The masses of the emitter and of what takes its recoil.
    T partner_mass;          ///< Of the leg at the other end of the colour line.
    T product;  ///< Of the two momenta. An incoming partner counts with positive energy.
    bool is_gluon = false;  ///< For a first emission. `outgoing_term` answers for both kinds.
};

/// A value for each splitting of a dipole end into p and k.
template <Number T>
struct OutgoingSplittings {
    T of_quark;   ///< k is the gluon.
    T to_gluons;  ///< With both choices of k among the two, so even under their exchange.
    T to_quarks;  ///< k is the quark of one flavour.
};

/// A Shower that also serves coloured final states; docs/shower-concept.md has the whole contract.
///
/// Such a shower starts from `hardness` times the mass of the Born final state, which `term`,
/// `reach` and `h_scale` therefore get as a last argument, and `s_scale` in place of the mass.
/// A dipole end branches with the probability alpha_s/(2 pi) d(virtuality) d(cos) `outgoing_term`,
/// evenly in azimuth.
template <class S>
concept QcdShower =
    Shower<S> && requires(const S& shower, const Radiation<Pack>& r, const Pack& value,
                          const DipoleEnd<Pack>& end, const Branching<Pack>& branching) {
        { shower.term(r, value) } -> std::same_as<McTerm<Pack>>;
        { shower.reach(value, value) } -> std::same_as<Pack>;
        { shower.h_scale(value, r, value, value) } -> std::same_as<Pack>;
        { shower.outgoing_term(end, branching, value) } -> std::same_as<OutgoingSplittings<Pack>>;
    };

}  // namespace mcnlo
