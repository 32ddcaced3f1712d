// Written by docs/derivations/jets.py. Do not edit.
#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/one_loop/jet_point.hpp"
#include "mcnlo/qcd/colour.hpp"

// With all legs incoming, s12, s13 and s23 are the invariants of the point at a, b and c.
namespace mcnlo::detail::one_loop {

static_assert(qcd::light_flavours == 5);

/// The numerator and the denominator of V/Born for q qbar g H.
template <class T>
[[nodiscard]] std::array<T, 2> higgs_quark_terms(const JetPoint<T>& p, std::size_t a, std::size_t b,
                                                 std::size_t c) {
    const T z0 = p.invariant[c] * p.invariant[c];
    const T z1 = p.invariant[b] * p.invariant[b];
    const T z2 = z0 + z1;
    const T z3 = 181.0 - 33.0 * p.log_mass;
    const T z4 = z2 * z3;
    const T z5 = 27.0 * z2;
    const T z6 = -p.box[b] - p.box[c];
    const T z7 = z5 * z6;
    const T z8 = 3.0 * z2;
    const T z9 = p.box[a] * z8;
    const T z10 = z9 + z7 + z4;
    const T z11 = -p.log_squared[b] - p.log_squared[c];
    const T z12 = z5 * z11;
    const T z13 = p.log_squared[a] * z8;
    const T z14 = p.log[a] * z2;
    const T z15 = -p.invariant[c] - p.invariant[b];
    const T z16 = p.invariant[a] * z15;
    const T z17 = 30.0 * z16 - 66.0 * z14 + z13 + 2.0 * z10 + z12;
    const T z18 = 18.0 * z2;
    return {z17, z18};
}

/// The numerator and the denominator of V/Born for g g g H.
template <class T>
[[nodiscard]] std::array<T, 2> higgs_gluon_terms(const JetPoint<T>& p, std::size_t a, std::size_t b,
                                                 std::size_t c) {
    const T z0 = p.invariant[b] + 2.0 * p.invariant[c];
    const T z1 = z0 * p.invariant[b];
    const T z2 = p.invariant[c] * p.invariant[c];
    const T z3 = z1 + z2;
    const T z4 = p.invariant[b] + p.invariant[c];
    const T z5 = p.invariant[a] + 2.0 * z4;
    const T z6 = z5 * p.invariant[a];
    const T z7 = z6 + 3.0 * z3;
    const T z8 = z7 * p.invariant[a];
    const T z9 = p.invariant[b] + 3.0 * p.invariant[c];
    const T z10 = z9 * p.invariant[b];
    const T z11 = 3.0 * z2;
    const T z12 = z10 + z11;
    const T z13 = z12 * p.invariant[b];
    const T z14 = p.invariant[c] * p.invariant[c] * p.invariant[c];
    const T z15 = z13 + z14;
    const T z16 = z8 + 2.0 * z15;
    const T z17 = z16 * p.invariant[a];
    const T z18 = z1 + z11;
    const T z19 = z18 * p.invariant[b];
    const T z20 = z19 + 2.0 * z14;
    const T z21 = z20 * p.invariant[b];
    const T z22 = p.invariant[c] * p.invariant[c] * p.invariant[c] * p.invariant[c];
    const T z23 = z17 + z21 + z22;
    const T z24 = 9.0 * z23;
    const T z25 = -p.box[a] - p.box[b] - p.box[c];
    const T z26 = z24 * z25;
    const T z27 = 97.0 * z2;
    const T z28 = 192.0 * p.invariant[c];
    const T z29 = z28 + 97.0 * p.invariant[b];
    const T z30 = p.invariant[b] * z29;
    const T z31 = 65.0 * z4 + 33.0 * p.invariant[a];
    const T z32 = p.invariant[a] * z31;
    const T z33 = z32 + z27 + z30;
    const T z34 = p.invariant[a] * z33;
    const T z35 = z28 + 65.0 * p.invariant[b];
    const T z36 = p.invariant[b] * z35;
    const T z37 = 192.0 * z2 + z36;
    const T z38 = p.invariant[b] * z37;
    const T z39 = 65.0 * z14;
    const T z40 = z34 + z39 + z38;
    const T z41 = p.invariant[a] * z40;
    const T z42 = 65.0 * p.invariant[c] + 33.0 * p.invariant[b];
    const T z43 = p.invariant[b] * z42;
    const T z44 = z27 + z43;
    const T z45 = p.invariant[b] * z44;
    const T z46 = z39 + z45;
    const T z47 = p.invariant[b] * z46;
    const T z48 = z41 + 33.0 * z22 + z47 + z26;
    const T z49 = -p.log_squared[a] - p.log_squared[b] - p.log_squared[c];
    const T z50 = z24 * z49;
    const T z51 = 2.0 * z48 + z50;
    const T z52 = 6.0 * z23;
    return {z51, z52};
}

}  // namespace mcnlo::detail::one_loop
