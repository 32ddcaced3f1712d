// Written by docs/derivations/jets.py. Do not edit.
#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/one_loop/jet_point.hpp"
#include "mcnlo/qcd/colour.hpp"

// With all legs incoming, s12, s13 and s23 are the invariants of the point at a, b and c.
namespace mcnlo::detail::one_loop {

static_assert(qcd::light_flavours == 5);

/// Three times Re F0, Re F1, Re F2, Im F1 and Im F2.
template <class T>
[[nodiscard]] std::array<T, 5> boson_jet_terms(const JetPoint<T>& p, std::size_t a, std::size_t b,
                                               std::size_t c) {
    const T z0 = p.over_mass * p.over_rest[a];
    const T z1 = p.invariant[b] * p.invariant[b];
    const T z2 = z0 * z1;
    const T z3 = p.over_rest[a] * p.invariant[b];
    const T z4 = z3 * p.over_mass;
    const T z5 = z0 * p.invariant[c];
    const T z6 = -z4 - z5;
    const T z7 = p.invariant[a] * z6;
    const T z8 = z2 - z7;
    const T z9 = -20.0 * z4 - 9.0 * z5;
    const T z10 = p.invariant[c] * z9;
    const T z11 = p.log_squared[b] + p.log_squared[c];
    const T z12 = p.over_rest[a] * p.over_rest[a] * p.invariant[c] * p.invariant[b];
    const T z13 = -p.log[a] * z12;
    const T z14 = 0.5 * p.log_squared[a] - 9.0 * p.box[a] + p.box[c] + 12.0 * p.log_mass +
                  p.box[b] + z13 + 3.0 * z10 - 32.0 * z8 - 4.5 * z11;
    const T z15 = p.invariant[c] * z4;
    const T z16 = z3 * z3;
    const T z17 = -p.log[a] * z16;
    const T z18 = p.over_rest[c] * p.invariant[b];
    const T z19 = 8.0 * z18;
    const T z20 = p.log[c] * z19;
    const T z21 = z20 - p.box[b] + z17 + 4.0 * z2 + 5.0 * z15;
    const T z22 = 2.0 * z21;
    const T z23 = p.invariant[a] - 4.0 * p.invariant[c];
    const T z24 = z1 * z23;
    const T z25 = p.invariant[b] * p.invariant[b] * p.invariant[b];
    const T z26 = -3.0 * z25 + z24;
    const T z27 = z0 * p.over_rest[c] * z26;
    const T z28 = z12 + 2.0 * z16;
    const T z29 = p.log[a] * z28;
    const T z30 = p.invariant[b] * p.invariant[a];
    const T z31 = -z30 + 3.0 * z1;
    const T z32 = z31 * p.over_rest[c] * p.over_rest[c];
    const T z33 = -p.log[c] * z32;
    const T z34 = z33 + p.box[b] + z29 + z27;
    const T z35 = p.log_phase[c] * z19;
    const T z36 = -p.log_phase[a] * z16;
    const T z37 = -p.box_phase[b] + z35 + z36;
    const T z38 = 2.0 * z37;
    const T z39 = -p.log_phase[c] * z32;
    const T z40 = p.log_phase[a] * z28;
    const T z41 = p.box_phase[b] + z39 + z40;
    return {z14, z22, z34, z38, z41};
}

}  // namespace mcnlo::detail::one_loop
