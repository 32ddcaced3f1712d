#pragma once

#include <concepts>

#include "mcnlo/shower/shower.hpp"
#include "mcnlo/subtraction/branching.hpp"

namespace mcnlo {

/// An outgoing quark of a Born event, with the leg that it shares a colour line with. In GeV.
template <Number T>
struct DipoleEnd {
    GlobalRecoil<T> recoil;
    T partner_mass;
    T product;  ///< Of the two momenta. An incoming partner counts with positive energy.
};

/// A Shower that also serves coloured final states; docs/policies.md has the whole contract.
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
        { shower.outgoing_term(end, branching, value) } -> std::same_as<Pack>;
    };

}  // namespace mcnlo
