#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/process/detail/boson_jet/crossings.hpp"
#include "mcnlo/process/detail/spinor.hpp"

// Tree amplitudes of a lepton pair with four partons, as in Bern, Dixon and Kosower,
// hep-ph/9708239, without the couplings and the boson's propagator.
namespace mcnlo::detail::boson_jet {

/// The spinor products of one crossing. Its partons are 0 to 3, and the leptons 4 and 5.
template <Number T>
class Brackets {
public:
    [[gnu::flatten]] Brackets(Momenta<T> p, const Crossing<4>& crossing) {
        assert(p.size() == 6);
        const auto& legs = crossing.legs;
        const std::array<std::size_t, 6> order{legs[0], legs[1], legs[2], legs[3], 2, 3};
        std::array<Spinor<T>, 6> spinors;
        std::array<std::array<T, 4>, 4> invariants;
        for (std::size_t i = 0; i < 6; ++i) {
            spinors[i] = left_handed_spinor(p[order[i]]);
        }
#pragma GCC unroll 6
        for (std::size_t i = 0; i < 6; ++i) {
#pragma GCC unroll 6
            for (std::size_t j = 0; j < i; ++j) {
                const T sign = (order[i] < 2) == (order[j] < 2) ? 1.0 : -1.0;
                // Outgoing spinors are conjugate, which matters where the Z and the photon
                // interfere.
                angle_[i][j] = conj(inner(flipped(spinors[i]), spinors[j]));
                angle_[j][i] = -angle_[i][j];
                square_[j][i] = sign * conj(angle_[i][j]);
                square_[i][j] = -square_[j][i];
                if (i < 4) {
                    invariants[i][j] = invariants[j][i] = sign * norm(angle_[i][j]);
                    inverse_[i][j] = inverse_[j][i] = 1.0 / invariants[i][j];
                }
            }
        }
        for (std::size_t i = 0; i < 4; ++i) {
            const std::size_t a = (i + 1) % 4;
            const std::size_t b = (i + 2) % 4;
            const std::size_t c = (i + 3) % 4;
            without_[i] = 1.0 / (invariants[a][b] + invariants[b][c] + invariants[a][c]);
        }
    }

    /// <ij>.
    [[nodiscard]] const Complex<T>& angle(std::size_t i, std::size_t j) const {
        return angle_[i][j];
    }
    /// [ij], such that <ij>[ji] is the invariant of the two.
    [[nodiscard]] const Complex<T>& square(std::size_t i, std::size_t j) const {
        return square_[i][j];
    }
    /// <i|k|j].
    [[nodiscard]] Complex<T> chain(std::size_t i, std::size_t k, std::size_t j) const {
        return angle_[i][k] * square_[k][j];
    }
    /// One over the invariant of two partons.
    [[nodiscard]] const T& pole(std::size_t i, std::size_t j) const { return inverse_[i][j]; }
    /// One over the invariant of the three other partons.
    [[nodiscard]] const T& pole_without(std::size_t i) const { return without_[i]; }

private:
    std::array<std::array<Complex<T>, 6>, 6> angle_;
    std::array<std::array<Complex<T>, 6>, 6> square_;
    std::array<std::array<T, 4>, 4> inverse_;
    std::array<T, 4> without_;
};

/// The two ends of a fermion line, by their helicity.
struct Ends {
    std::size_t minus;
    std::size_t plus;
};

/// The leptons if the fermion (0) or the antifermion (1) has negative helicity.
[[nodiscard]] constexpr Ends leptons_with(std::size_t left_handed) {
    return {4 + left_handed, 5 - left_handed};
}

/// The colour-ordered amplitudes for the helicities ++, --, +- and -+ of the gluons g and h, of
/// which g is next to the quark of positive helicity.
template <Number T>
[[nodiscard, gnu::flatten]] std::array<Complex<T>, 4> ordered_gluons(const Brackets<T>& b,
                                                                     std::size_t g, std::size_t h,
                                                                     Ends leptons) {
    constexpr std::size_t n = 0;
    constexpr std::size_t p = 1;
    const auto [ln, lp] = leptons;
    const T& pole = b.pole(g, h);
    const T& near = b.pole_without(n);
    const T& far = b.pole_without(p);
    const Complex<T> over_angle_pg = b.pole(p, g) * b.square(g, p);
    const Complex<T> over_square_pg = b.pole(p, g) * b.angle(g, p);
    const Complex<T> over_angle_hn = b.pole(h, n) * b.square(n, h);
    const Complex<T> over_square_hn = b.pole(h, n) * b.angle(n, h);
    const Complex<T>& left = b.angle(n, ln);
    const Complex<T>& right = b.square(p, lp);

    const Complex<T> both_plus =
        left * left * b.square(lp, ln) * b.square(h, g) * over_angle_pg * over_angle_hn;
    const Complex<T> both_minus =
        right * right * b.angle(lp, ln) * b.angle(h, g) * over_square_pg * over_square_hn;

    const Complex<T> first = (b.chain(h, p, lp) + b.chain(h, g, lp)) * over_angle_pg;
    const Complex<T> last = (b.chain(ln, h, g) + b.chain(ln, n, g)) * over_square_hn;
    const Complex<T> plus_minus = first * (near * (b.angle(h, p) * b.square(p, g) * left) - last) -
                                  far * (b.angle(h, n) * b.square(n, g) * right * last);

    const Complex<T> after = b.square(p, h) * over_square_pg * left;
    const Complex<T> before = b.angle(g, n) * over_angle_hn * right;
    const Complex<T> minus_plus =
        after * (before - near * (b.square(p, h) * (b.chain(g, p, lp) + b.chain(g, h, lp)))) +
        far * (before * b.angle(g, n) * (b.chain(ln, g, h) + b.chain(ln, n, h)));

    return {pole * both_plus, pole * both_minus, pole * plus_minus, pole * minus_plus};
}

/// A quark line with two gluons, over g^4.
template <Number T>
[[nodiscard]] LineSquares<T> two_gluons(Momenta<T> p, const Crossing<4>& crossing) {
    const Brackets<T> brackets{p, crossing};
    LineSquares<T> squares{};
    for (std::size_t lepton = 0; lepton < 2; ++lepton) {
        const auto one = ordered_gluons(brackets, 2, 3, leptons_with(lepton));
        const auto other = ordered_gluons(brackets, 3, 2, leptons_with(lepton));
        for (std::size_t i = 0; i < 4; ++i) {
            const Complex<T>& reversed = other[i < 2 ? i : 5 - i];
            squares[lepton] += norm(one[i]) + norm(reversed) -
                               norm(one[i] + reversed) * (1.0 / (qcd::colours * qcd::colours));
        }
        squares[lepton] *= 32.0 * qcd::colours * crossing.average;
    }
    return squares;
}

/// The amplitudes of two quark lines, of which one has the boson.
template <Number T>
class FourQuarks {
public:
    /// Twice the interference of identical quarks is this times Re(a b*), with Fermi's sign.
    static constexpr double exchange = 2.0 / qcd::colours;

    FourQuarks(Momenta<T> p, const Crossing<4>& crossing) : factor_{32.0 * crossing.average} {
        const Brackets<T> brackets{p, crossing};
        for (std::size_t i = 0; i < 2; ++i) {
            for (std::size_t j = 0; j < 2; ++j) {
                values_[i][j] = {on_line(brackets, {i, 2 + j}, {1 - i, 3 - j}),
                                 on_line(brackets, {i, 2 + j}, {3 - j, 1 - i})};
            }
        }
    }

    /// The boson is on the line from x_i, which has negative helicity, to y_j. `spectator` is 1 if
    /// the other x has positive helicity, and `lepton` if the lepton has.
    [[nodiscard]] const Complex<T>& operator()(std::size_t i, std::size_t j, std::size_t spectator,
                                               std::size_t lepton) const {
        return values_[i][j][spectator][lepton];
    }

    /// The same if x_i has positive helicity, by parity.
    [[nodiscard]] Complex<T> mirrored(std::size_t i, std::size_t j, std::size_t spectator,
                                      std::size_t lepton) const {
        return -conj(values_[i][j][1 - spectator][1 - lepton]);
    }

    /// Turns a squared amplitude into a matrix element over g^4.
    [[nodiscard]] double factor() const { return factor_; }

private:
    [[nodiscard, gnu::flatten]] static std::array<Complex<T>, 2> on_line(const Brackets<T>& b,
                                                                         Ends line, Ends other) {
        const auto [n, p] = line;
        const auto [m, r] = other;
        const Complex<T> near = (b.pole(m, r) * b.pole_without(n)) * b.square(p, r);
        const Complex<T> far = (b.pole(m, r) * b.pole_without(p)) * b.angle(m, n);
        const auto with = [&](Ends l) {
            return near * (b.chain(m, line.plus, l.plus) + b.chain(m, other.plus, l.plus)) *
                       b.angle(l.minus, line.minus) -
                   far *
                       (b.chain(l.minus, other.minus, other.plus) +
                        b.chain(l.minus, line.minus, other.plus)) *
                       b.square(line.plus, l.plus);
        };
        return {with(leptons_with(0)), with(leptons_with(1))};
    }

    std::array<std::array<std::array<std::array<Complex<T>, 2>, 2>, 2>, 2> values_;
    double factor_;
};

/// Re(a b*).
template <Number T>
[[nodiscard]] T overlap(const Complex<T>& a, const Complex<T>& b) {
    return a.re * b.re + a.im * b.im;
}

}  // namespace mcnlo::detail::boson_jet
