#pragma once

#include <array>

#include "mcnlo/process/detail/top_pair/amplitudes.hpp"

// Real emission, in the conventions of born.hpp.
namespace mcnlo::detail::top_pair {

/// g g -> t tbar g.
template <Number T>
[[nodiscard]] T gluon_real(const RealPoint<T>& k, double mass) {
    std::array<T, 3> products{};
    for (const auto& [first, second] : gluon_real_amplitudes(k, mass)) {
        products[0] += dot(first, first);
        products[1] += dot(first, second);
        products[2] += dot(second, second);
    }
    const auto colours = gluon_real_colours(k);
    return (2.0 / 256.0) * (colours[0][0] * products[0] + 2.0 * colours[0][1] * products[1] +
                            colours[1][1] * products[2]);
}

/// A channel with light quarks, and the one with quark and antiquark exchanged. The formula is that
/// of Ellis and Sexton, Nucl. Phys. B 282 (1987) 642, with their numbers: 1 and 2 are the tops, 3
/// is the antiquark, 4 the quark and 5 the gluon. Its double poles are squares, and keep their
/// digits.
template <Number T>
[[nodiscard]] std::array<T, 2> quark_real(const RealPoint<T>& k, double mass,
                                          const LightLegs& legs) {
    const auto [q, a, g] = legs;
    const double m2 = mass * mass;
    const T p12 = dot(k[2], k[3]);
    const T p13 = dot(k[2], k[a]), p14 = dot(k[2], k[q]), p15 = dot(k[2], k[g]);
    const T p23 = dot(k[3], k[a]), p24 = dot(k[3], k[q]), p25 = dot(k[3], k[g]);
    const T p34 = 0.5 * k.invariant(a, q), p35 = 0.5 * k.invariant(a, g);
    const T p45 = 0.5 * k.invariant(q, g);
    const T over_15 = 1.0 / p15, over_25 = 1.0 / p25, over_35 = 1.0 / p35, over_45 = 1.0 / p45;
    const T over_34 = 1.0 / p34, over_s = 0.5 / (m2 + p12);
    const std::array deltas{p13 * over_25 - 2.0 * p35 * over_s, p14 * over_25 - 2.0 * p45 * over_s,
                            p23 * over_15 - 2.0 * p35 * over_s, p24 * over_15 - 2.0 * p45 * over_s};
    const T over_tops = over_15 + over_25;
    const T light_squares = p35 * p35 + p45 * p45;
    constexpr double n = qcd::colours;
    constexpr double v = n * n - 1.0;

    const T leading_mass_terms =
        light_squares * over_35 * over_45 * square(over_s) -
        0.5 * (over_tops + over_35 + over_45) * over_s -
        0.25 * over_34 *
            (over_tops + m2 * (square(over_15) + square(over_25)) + 4.0 * over_s +
             (square(deltas[0]) + square(deltas[1]) + square(deltas[2]) + square(deltas[3])) *
                 over_34);
    const T other_mass_terms =
        1.0 + 2.0 * p34 * over_s + m2 * over_tops + light_squares * over_15 * over_25 -
        4.0 * square<T>((p35 - p45) * over_s) +
        (p25 * square<T>(deltas[0] - deltas[1]) + p15 * square<T>(deltas[2] - deltas[3])) * over_34;
    const T propagators = over_s * over_34;
    const T even = 2.0 * v * m2 * leading_mass_terms - m2 * propagators * other_mass_terms;
    const T odd =
        (n * n - 4.0) * m2 * propagators * ((p23 - p24) * over_15 - (p13 - p14) * over_25);

    const T born_like =
        (p13 * p13 + p23 * p23 + p14 * p14 + p24 * p24 + m2 * (p12 + p34 + m2)) * propagators;
    const T joined = p13 * over_15 * over_35 + p24 * over_25 * over_45;
    const T crossed = p14 * over_15 * over_45 + p23 * over_25 * over_35;
    const T pairs = p12 * over_15 * over_25 + p34 * over_35 * over_45;
    // Crossing one quark changes the sign.
    const double factor = 2.0 * v / n / (g == 4 ? 36.0 : -96.0);
    return {factor * (born_like * ((v - 1.0) * joined + 2.0 * crossed - pairs) + even + odd),
            factor * (born_like * ((v - 1.0) * crossed + 2.0 * joined - pairs) + even - odd)};
}

}  // namespace mcnlo::detail::top_pair
