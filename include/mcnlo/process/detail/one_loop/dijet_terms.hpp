// Written by docs/derivations/jets.py. Do not edit.
#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/one_loop/jet_point.hpp"
#include "mcnlo/qcd/colour.hpp"

// With all legs incoming, s12, s13 and s23 are the invariants of the point at a, b and c.
namespace mcnlo::detail::one_loop {

static_assert(qcd::light_flavours == 5);

/// The numerator and the denominator of V/Born for q qbar r rbar.
template <class T>
[[nodiscard]] std::array<T, 2> two_flavour_terms(const JetPoint<T>& p, std::size_t a, std::size_t b,
                                                 std::size_t c) {
    const T z0 = 2.0 * p.invariant[b];
    const T z1 = -p.invariant[a] - z0;
    const T z2 = z1 * z0;
    const T z3 = p.invariant[a] * p.invariant[a];
    const T z4 = -z3 + z2;
    const T z5 = p.box[c] * z4;
    const T z6 = p.invariant[b] * p.invariant[a];
    const T z7 = z3 + z6;
    const T z8 = p.log[b] * z7;
    const T z9 = z5 + z8;
    const T z10 = -3.0 * p.invariant[a] - z0;
    const T z11 = z10 * z0;
    const T z12 = -3.0 * z3 + z11;
    const T z13 = p.box[b] * z12;
    const T z14 = p.log[c] * z6;
    const T z15 = z13 - z14;
    const T z16 = p.invariant[b] + p.invariant[a];
    const T z17 = z16 * z0;
    const T z18 = z17 + z3;
    const T z19 = 3.0 * p.log_squared[a] - 6.0 * p.log_squared[b] - 21.0 * p.log_squared[c] + 13.0;
    const T z20 = z18 * z19;
    const T z21 = 7.0 * p.invariant[a] + z0;
    const T z22 = p.invariant[b] * z21;
    const T z23 = -z3 + z22;
    const T z24 = p.log[a] * z23;
    const T z25 = 3.0 * z24 + z20 + 6.0 * z9 + 21.0 * z15;
    const T z26 = 9.0 * z18;
    return {z25, z26};
}

/// The numerator and the denominator of V/Born for q qbar q qbar.
template <class T>
[[nodiscard]] std::array<T, 2> one_flavour_terms(const JetPoint<T>& p, std::size_t a, std::size_t b,
                                                 std::size_t c) {
    const T z0 = -13.0 + 3.0 * p.box[a];
    const T z1 = 6.0 * p.log[b];
    const T z2 = z1 - z0;
    const T z3 = p.log_squared[c] + p.log_squared[a];
    const T z4 = 124.0 * p.box[b] + 12.0 * p.log_squared[b];
    const T z5 = 3.0 * p.log[a];
    const T z6 = -6.0 * p.box[c] - z5 + 2.0 * z2 - 3.0 * p.log[c] - z4 - 18.0 * z3;
    const T z7 = p.invariant[a] * z6;
    const T z8 = z1 + 13.0;
    const T z9 = 12.0 * p.box[c];
    const T z10 = -z9 - 42.0 * p.log_squared[c] + 6.0 * p.log_squared[a] + 17.0 * p.log[a] +
                  2.0 * z8 - 23.0 * p.log[c] - z4;
    const T z11 = 2.0 * p.invariant[b];
    const T z12 = z10 * z11;
    const T z13 = z12 + z7;
    const T z14 = 3.0 * p.invariant[a];
    const T z15 = z13 * z14;
    const T z16 = p.invariant[b] * p.invariant[b];
    const T z17 = 3.0 * p.log_squared[a];
    const T z18 = -213.0 * p.log_squared[c] - 102.0 * p.log_squared[b] + z17 + 96.0 * p.log[a] -
                  84.0 * p.log[c] + 27.0 * p.log[b] + 169.0 - 57.0 * p.box[a];
    const T z19 = -222.0 * p.box[c] + 2.0 * z18 - 1245.0 * p.box[b];
    const T z20 = z19 * z16;
    const T z21 = z20 + z15;
    const T z22 = p.invariant[a] * z21;
    const T z23 = p.invariant[b] * p.invariant[b] * p.invariant[b];
    const T z24 = -10.0 * z0 + 9.0 * p.log[b];
    const T z25 = -240.0 * p.box[c] - 873.0 * p.box[b] - 372.0 * p.log_squared[c] -
                  168.0 * p.log_squared[b] + 60.0 * p.log_squared[a] + 99.0 * p.log[a] + 2.0 * z24 -
                  57.0 * p.log[c];
    const T z26 = z25 * z23;
    const T z27 = z26 + z22;
    const T z28 = p.invariant[a] * z27;
    const T z29 =
        -z9 - 42.0 * p.box[b] - 21.0 * p.log_squared[c] - 6.0 * p.log_squared[b] + z17 + 13.0 + z5;
    const T z30 = p.invariant[b] * p.invariant[b] * p.invariant[b] * p.invariant[b];
    const T z31 = z29 * z30;
    const T z32 = 6.0 * z31 + z28;
    const T z33 = z11 + p.invariant[a];
    const T z34 = z33 * z14;
    const T z35 = 13.0 * z16 + z34;
    const T z36 = p.invariant[a] * z35;
    const T z37 = 10.0 * z23 + z36;
    const T z38 = p.invariant[a] * z37;
    const T z39 = 3.0 * z30 + z38;
    const T z40 = 18.0 * z39;
    return {z32, z40};
}

/// The numerator and the denominator of V/Born for q qbar g g.
template <class T>
[[nodiscard]] std::array<T, 2> two_gluon_terms(const JetPoint<T>& p, std::size_t a, std::size_t b,
                                               std::size_t c) {
    const T z0 = p.box[c] + p.box[b];
    const T z1 = 9.0 * p.log_squared[c];
    const T z2 = -4.0 * p.log_squared[a] - 23.0 + 12.0 * p.log[a];
    const T z3 = -z1 + 2.0 * z2 - 9.0 * p.log_squared[b] - 18.0 * z0;
    const T z4 = p.invariant[b] * p.invariant[b] * p.invariant[b] * p.invariant[b];
    const T z5 = 18.0 * z4;
    const T z6 = z3 * z5;
    const T z7 = p.invariant[b] * p.invariant[b];
    const T z8 = 36.0 * p.box[a];
    const T z9 = -568.0 * p.box[c] - 595.0 * p.box[b] - 63.0 * p.log_squared[c] -
                 549.0 * p.log_squared[b] - 298.0 * p.log_squared[a] + 482.0 * p.log[b] +
                 470.0 * p.log[a] + z8 - 1735.0 - 112.0 * p.log[c];
    const T z10 = z9 * z7;
    const T z11 = 48.0 * p.log[b] - 112.0 + 9.0 * p.box[a];
    const T z12 = -82.0 * p.box[c] - 20.0 * p.box[b] + z1 - 72.0 * p.log_squared[b] + 2.0 * z11 -
                  41.0 * p.log_squared[a];
    const T z13 = p.invariant[a] * z12;
    const T z14 = -315.0 * p.box[c] - 200.0 * p.box[b] + 18.0 * p.log_squared[c] -
                  306.0 * p.log_squared[b] - 154.0 * p.log_squared[a] + 380.0 * p.log[b] +
                  38.0 * p.log[a] + z8 - 907.0 - 10.0 * p.log[c];
    const T z15 = p.invariant[b] * z14;
    const T z16 = z15 + z13;
    const T z17 = p.invariant[a] * z16;
    const T z18 = z10 + z17;
    const T z19 = p.invariant[a] * z18;
    const T z20 = p.log[b] - p.log[c];
    const T z21 = -z1 - 27.0 * p.log_squared[b] - 16.0 * p.log_squared[a] + 48.0 * p.log[a] - 92.0 +
                  11.0 * z20;
    const T z22 = -71.0 * p.box[c] + 2.0 * z21 - 73.0 * p.box[b];
    const T z23 = p.invariant[b] * p.invariant[b] * p.invariant[b];
    const T z24 = z22 * z23;
    const T z25 = 9.0 * z24 + z19;
    const T z26 = p.invariant[a] * z25;
    const T z27 = z6 + z26;
    const T z28 = 17.0 * p.invariant[b] + 4.0 * p.invariant[a];
    const T z29 = p.invariant[a] * z28;
    const T z30 = 35.0 * z7 + z29;
    const T z31 = p.invariant[a] * z30;
    const T z32 = 36.0 * z23 + z31;
    const T z33 = p.invariant[a] * z32;
    const T z34 = z5 + z33;
    const T z35 = 6.0 * z34;
    return {z27, z35};
}

/// The numerator and the denominator of V/Born for g g g g.
template <class T>
[[nodiscard]] std::array<T, 2> four_gluon_terms(const JetPoint<T>& p, std::size_t a, std::size_t b,
                                                std::size_t c) {
    const T z0 = p.log[b] + p.log[a];
    const T z1 = p.log_squared[b] + p.log_squared[a];
    const T z2 = p.box[b] + p.box[a];
    const T z3 = -515.0 + 9.0 * p.log[c] - 18.0 * z2;
    const T z4 = -315.0 * p.box[c] - 108.0 * p.log_squared[c] + 4.0 * z3 - 324.0 * z1 + 465.0 * z0;
    const T z5 = p.invariant[a] * p.invariant[a] * p.invariant[a];
    const T z6 = z4 * z5;
    const T z7 = 3.0 * p.invariant[a];
    const T z8 = 604.0 + 17.0 * p.log[c] + 123.0 * p.box[c] + 36.0 * p.log_squared[c];
    const T z9 = -72.0 * p.log_squared[b] - 108.0 * p.log_squared[a] + 17.0 * p.log[b] +
                 276.0 * p.log[a] - 93.0 * p.box[b] - z8;
    const T z10 = z9 * z7;
    const T z11 = 54.0 * p.box[c] + 27.0 * p.log_squared[c];
    const T z12 = 27.0 * p.log_squared[a];
    const T z13 = -z12 + 69.0 * p.log[a] - 151.0 - 27.0 * p.box[b];
    const T z14 = 2.0 * z13 - 27.0 * p.log_squared[b] - z11;
    const T z15 = p.invariant[b] * z14;
    const T z16 = z10 + 2.0 * z15;
    const T z17 = p.invariant[b] * z16;
    const T z18 = p.invariant[a] * p.invariant[a];
    const T z19 = 1190.0 - 41.0 * p.log[c] + 192.0 * p.box[c] + 72.0 * p.log_squared[c];
    const T z20 = -162.0 * p.log_squared[b] - 198.0 * p.log_squared[a] + 126.0 * p.log[b] +
                  385.0 * p.log[a] - 117.0 * p.box[b] - 24.0 * p.box[a] - z19;
    const T z21 = z20 * z18;
    const T z22 = 3.0 * z21 + z17;
    const T z23 = p.invariant[b] * z22;
    const T z24 = 2.0 * z6 + z23;
    const T z25 = p.invariant[b] * z24;
    const T z26 = p.invariant[a] * p.invariant[a] * p.invariant[a] * p.invariant[a];
    const T z27 = -198.0 * p.log_squared[b] - 162.0 * p.log_squared[a] + 385.0 * p.log[b] +
                  126.0 * p.log[a] - 24.0 * p.box[b] - 117.0 * p.box[a] - z19;
    const T z28 = z27 * z26;
    const T z29 = 3.0 * z28 + z25;
    const T z30 = p.invariant[b] * z29;
    const T z31 =
        p.invariant[a] * p.invariant[a] * p.invariant[a] * p.invariant[a] * p.invariant[a];
    const T z32 = 3.0 * z31;
    const T z33 = -108.0 * p.log_squared[b] - 72.0 * p.log_squared[a] + 276.0 * p.log[b] +
                  17.0 * p.log[a] - 93.0 * p.box[a] - z8;
    const T z34 = z33 * z32;
    const T z35 = z34 + z30;
    const T z36 = p.invariant[b] * z35;
    const T z37 = 69.0 * p.log[b] - 151.0 - 27.0 * p.box[a];
    const T z38 = -54.0 * p.log_squared[b] + 2.0 * z37 - z12 - z11;
    const T z39 = p.invariant[a] * p.invariant[a] * p.invariant[a] * p.invariant[a] *
                  p.invariant[a] * p.invariant[a];
    const T z40 = z38 * z39;
    const T z41 = 2.0 * z40 + z36;
    const T z42 = z7 + p.invariant[b];
    const T z43 = p.invariant[b] * z42;
    const T z44 = 6.0 * z18 + z43;
    const T z45 = p.invariant[b] * z44;
    const T z46 = 7.0 * z5 + z45;
    const T z47 = p.invariant[b] * z46;
    const T z48 = 6.0 * z26 + z47;
    const T z49 = p.invariant[b] * z48;
    const T z50 = z32 + z49;
    const T z51 = p.invariant[b] * z50;
    const T z52 = z39 + z51;
    const T z53 = 36.0 * z52;
    return {z41, z53};
}

}  // namespace mcnlo::detail::one_loop
