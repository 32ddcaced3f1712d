#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/higgs_jet/spinor_products.hpp"
#include "mcnlo/qcd/colour.hpp"

// A Higgs boson and four partons in the heavy-top limit, from the helicity amplitudes of Kauffman,
// Desai and Risal (hep-ph/9610541), which have no spurious poles. The partons count as outgoing.
// Each result is summed over spins and colours, and is in units in which three gluons give
// 3 (mH^8 + s^4 + t^4 + u^4)/(2 s t u). Parity supplies half of the helicities.
namespace mcnlo::detail::higgs_jet {

/// Gluon i has the negative helicity. The sum is over the three colour orders.
template <Number T>
[[nodiscard]] T gluons_with_one_negative(const SpinorProducts<T>& p, std::size_t i) {
    const std::array others{(i + 1) % 4, (i + 2) % 4, (i + 3) % 4};
    std::array<Complex<T>, 3> with_three_poles;
    std::array<Complex<T>, 3> closed;
#pragma GCC unroll 3
    for (std::size_t n = 0; n < 3; ++n) {
        const std::size_t j = others[n];
        const std::size_t k = others[(n + 1) % 3];
        const std::size_t l = others[(n + 2) % 3];
        const Complex<T> sandwich = p.sandwich(i, k, l, j);
        with_three_poles[n] = square(sandwich * p.square(k, l)) / p.s(i, k, l);
        closed[n] = p.angle(i, j) * sandwich;
    }
    const auto [a, b, c] = others;
    const Complex<T> triangle = p.square(a, b) * p.square(b, c) * p.square(c, a);
    const T s_others = p.s(a, b, c);

    const auto ordered = [&](std::size_t first, std::size_t second, std::size_t third) {
        const std::size_t j = others[first];
        const std::size_t k = others[second];
        const std::size_t l = others[third];
        const Complex<T> rest = p.over_s(k, l) * closed[first] - p.over_s(j, k) * closed[third] +
                                (s_others * p.over_s(j, k) * p.over_s(k, l)) * p.square(l, j) *
                                    p.angle(i, j) * p.angle(i, l);
        return (p.over_s(i, j) * p.over_s(i, l)) * (with_three_poles[second] - triangle * rest) +
               (p.over_s(i, j) * p.over_s(j, k)) * with_three_poles[third] +
               (p.over_s(i, l) * p.over_s(k, l)) * with_three_poles[first];
    };
    // The three orders add up to zero.
    const Complex<T> one = ordered(0, 1, 2);
    const Complex<T> two = ordered(1, 2, 0);
    return norm(one) + norm(two) + norm(one + two);
}

/// The helicities ++++, --++, -+-+ and -++-. Their denominators are products of two of the u.
template <Number T>
[[nodiscard]] T gluons_with_even_negatives(const SpinorProducts<T>& p) {
    const std::array u{p.angle(0, 1) * p.angle(2, 3), p.angle(0, 2) * p.angle(3, 1),
                       p.angle(0, 3) * p.angle(1, 2)};
    T fourth_powers = square(square(p.mass_squared()));
    T inverse = 1.0;
    for (const auto& [i, j] : p.pairs) {
        fourth_powers += square(square(p.s(i, j)));
        inverse *= p.over_s(i, j);
    }
    const Complex<T> squares = square(u[0]) + square(u[1]) + square(u[2]);
    const Complex<T> interference = squares * square(inverse * squares * conj(u[0] * u[1] * u[2]));
    return fourth_powers * (norm(u[0]) + norm(u[1]) + norm(u[2])) * inverse + interference.re;
}

template <Number T>
[[nodiscard, gnu::flatten]] T four_gluons(const SpinorProducts<T>& p) {
    T sum = gluons_with_even_negatives(p);
    for (std::size_t i = 0; i < 4; ++i) {
        sum += gluons_with_one_negative(p, i);
    }
    return 0.5 * square(qcd::colours) * sum;
}

/// The colour sum of the two orders of two gluons on a quark line.
template <Number T>
[[nodiscard]] T on_quark_line(const Complex<T>& one, const Complex<T>& other) {
    return norm(one) + norm(other) - norm(one + other) * (1.0 / square(qcd::colours));
}

/// The quark j alone has the positive helicity.
template <Number T>
[[nodiscard]] T with_equal_gluon_helicities(const SpinorProducts<T>& p, std::size_t i,
                                            std::size_t j, std::size_t k, std::size_t l) {
    const Complex<T> of_k =
        square(p.sandwich(k, i, l, j)) * p.angle(l, i) * p.over_square(j, l) / p.s(i, j, l);
    const Complex<T> of_l =
        square(p.sandwich(l, i, k, j)) * p.angle(k, i) * p.over_square(j, k) / p.s(i, j, k);
    const Complex<T> of_i = square(p.sandwich(i, k, l, j)) * p.over_angle(i, j) *
                            p.over_square(j, l) * p.over_square(j, k) * p.over_square(k, l);
    const Complex<T> common = p.over_s(i, j) * (of_k - of_l) - of_i;
    return on_quark_line(p.over_s(i, l) * of_k + common, p.over_s(i, k) * of_l - common);
}

/// The quark and the antiquark are i and j, in either order.
template <Number T>
[[nodiscard, gnu::flatten, gnu::noinline]] T quarks_and_gluons(const SpinorProducts<T>& p,
                                                               std::size_t i, std::size_t j,
                                                               std::size_t k, std::size_t l) {
    const Complex<T> both = p.over_angle(i, j) * p.over_angle(k, l);
    const Complex<T> forward = both * p.over_angle(j, k) * p.over_angle(l, i);
    const Complex<T> backward = -both * p.over_angle(j, l) * p.over_angle(k, i);
    const auto with_opposite_helicities = [&](std::size_t minus, std::size_t plus) {
        const auto angles = square(p.angle(i, minus)) * p.angle(i, minus) * p.angle(j, minus);
        const auto squares = square(p.square(j, plus)) * p.square(j, plus) * p.square(i, plus);
        return on_quark_line(angles * forward - squares * conj(forward),
                             angles * backward - squares * conj(backward));
    };
    return 0.25 * qcd::colours *
           (with_opposite_helicities(k, l) + with_opposite_helicities(l, k) +
            with_equal_gluon_helicities(p, i, j, k, l) +
            with_equal_gluon_helicities(p, j, i, k, l));
}

/// The quark lines are i j and k l, and the partons i and k have the negative helicity.
template <Number T>
[[nodiscard]] Complex<T> quark_lines(const SpinorProducts<T>& p, std::size_t i, std::size_t j,
                                     std::size_t k, std::size_t l) {
    const Complex<T> poles = p.over_angle(i, j) * p.over_angle(k, l);
    // The conjugate of <ij><kl> is [ij][kl], for any two incoming partons.
    return square(p.angle(i, k)) * poles + square(p.square(j, l)) * conj(poles);
}

template <Number T>
struct FourQuarks {
    T distinct;      ///< The beams scatter and keep their two flavours.
    T identical;     ///< The same for one flavour.
    T annihilation;  ///< A quark and its antiquark make another flavour.
    T conjugate;     ///< They make their own, with the first beam's flavour on parton 2.
};

template <Number T>
[[nodiscard, gnu::flatten]] FourQuarks<T> four_quarks(const SpinorProducts<T>& p) {
    // Each way of joining the partons has two helicity amplitudes, and one of them interferes.
    const auto lines = [&](std::size_t j, std::size_t k, std::size_t l) {
        return std::array{quark_lines(p, 0, j, k, l), quark_lines(p, 0, j, l, k)};
    };
    const auto s = lines(1, 2, 3);
    const auto t = lines(2, 1, 3);
    const auto u = lines(3, 1, 2);
    const auto squared = [](const auto& a) { return 0.25 * (norm(a[0]) + norm(a[1])); };
    const auto interference = [](const Complex<T>& a, const Complex<T>& b) {
        return (0.5 / qcd::colours) * (a * conj(b)).re;
    };
    return {.distinct = squared(t),
            .identical = squared(t) + squared(u) + interference(t[0], u[0]),
            .annihilation = squared(s),
            .conjugate = squared(t) + squared(s) + interference(t[1], s[1])};
}

}  // namespace mcnlo::detail::higgs_jet
