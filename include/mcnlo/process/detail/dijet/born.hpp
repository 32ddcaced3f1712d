#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/qcd/colour.hpp"

// Four partons at tree level, summed over spins and colours, without the couplings. The colour
// correlations are the coefficients of the eikonal factors in the soft limits of real.hpp.
namespace mcnlo::detail::dijet {

/// The Born amplitudes. r is a quark of another flavour, and antiquarks have the quarks'.
enum BornAmplitude : std::size_t {
    qr_to_qr,
    qq_to_qq,
    qrbar_to_qrbar,
    qqbar_to_rrbar,
    qqbar_to_qqbar,
    qqbar_to_gg,
    qg_to_qg,
    gq_to_qg,
    gg_to_qqbar,
    gg_to_gg,
    born_amplitudes
};

template <Number T>
using BornValues = std::array<T, born_amplitudes>;

/// The invariant of a pair of legs, and of the other two.
enum Invariant : std::size_t { s, t, u };

[[nodiscard]] constexpr Invariant invariant_of(std::size_t i, std::size_t j) {
    assert(i < j && j < 4);
    return static_cast<Invariant>((i ^ j) - 1);
}

template <Number T>
class Born {
public:
    explicit Born(Momenta<T> p) {
        assert(p.size() == 4);
        const auto jet = light_cone(p[2], T{0.0});
        value_ = {4.0 * p[0].e * p[1].e, -2.0 * p[0].e * jet.minus, -2.0 * p[1].e * jet.plus};
        const T inverse = 1.0 / (value_[s] * value_[t] * value_[u]);
        over_ = {value_[t] * value_[u] * inverse, value_[s] * value_[u] * inverse,
                 value_[s] * value_[t] * inverse};
    }

    [[nodiscard]] BornValues<T> summed() const {
        const auto line = [&](Invariant quarks, Invariant a, Invariant b) {
            return quark_line(a, b) * (ordered(quarks, a) + ordered(quarks, b) - subleading);
        };
        const T annihilation = line(s, t, u);
        return {exchange(t),
                exchange(t) + exchange(u) + interference(s, t, u),
                exchange(t),
                exchange(s),
                exchange(t) + exchange(s) + interference(u, t, s),
                annihilation,
                line(t, s, u),
                line(u, s, t),
                annihilation,
                gluons(s) + gluons(t) + gluons(u)};
    }

    /// <T_i.T_j> for the legs i < j.
    [[nodiscard]] BornValues<T> colour_correlated(std::size_t i, std::size_t j) const {
        const Invariant pair = invariant_of(i, j);
        constexpr double half_n = 0.5 * qcd::colours;
        constexpr double octet = 0.5 / qcd::colours;
        // `alike` joins two quarks or two antiquarks, when all count as outgoing.
        const auto exchanged = [&](Invariant gluon_in, Invariant alike) {
            return exchange(gluon_in) * (pair == gluon_in ? octet
                                         : pair == alike  ? -2.0 * octet
                                                          : octet - qcd::c_f);
        };
        const auto identical = [&](Invariant alike, Invariant a, Invariant b) {
            return exchanged(a, alike) + exchanged(b, alike) +
                   interference(alike, a, b) * (pair == alike ? -qcd::c_f - 2.0 * octet : octet);
        };
        // The leg `quark` is one of the two on the quark line.
        const auto line = [&](Invariant quarks, Invariant a, Invariant b, std::size_t quark) {
            T share = ordered(quarks, a) + ordered(quarks, b);
            if (pair != quarks) {
                share = ordered(quarks, pair == a ? b : a) - subleading;
            } else if (i == quark || j == quark) {
                share = subleading * (1.0 + subleading - share);
            }
            return -half_n * quark_line(a, b) * share;
        };
        return {exchanged(t, s),    identical(s, t, u),
                exchanged(t, u),    exchanged(s, u),
                identical(u, t, s), line(s, t, u, 0),
                line(t, s, u, 0),   line(u, s, t, 1),
                line(s, t, u, 2),   -half_n * (gluons(next(pair)) + gluons(next(next(pair))))};
    }

    /// The squared amplitudes at leading colour, in the order in which Dijet lists the flows.
    [[nodiscard]] BornValues<T> flow_weights(std::size_t flow) const {
        if (flow >= 2) {
            BornValues<T> only_gluons{};
            only_gluons[gg_to_gg] = square(value_[flow % 3]);
            return only_gluons;
        }
        const auto either = [&](Invariant first, Invariant second) {
            return flow == 0 ? first : second;
        };
        return {1.0,
                exchange(either(t, u)),
                1.0,
                1.0,
                exchange(either(t, s)),
                square(value_[either(u, t)]),
                square(value_[either(u, s)]),
                square(value_[either(t, s)]),
                square(value_[either(u, t)]),
                square(value_[flow % 3])};
    }

private:
    static constexpr double subleading = 1.0 / square(qcd::colours);
    static constexpr double gluon_colours = square(qcd::colours) - 1.0;

    [[nodiscard]] static constexpr Invariant next(Invariant x) {
        return static_cast<Invariant>((x + 1) % 3);
    }

    /// Two quark lines, with a gluon of this virtuality between them.
    [[nodiscard]] T exchange(Invariant x) const {
        return 2.0 * gluon_colours * (square(value_[next(x)]) + square(value_[next(next(x))])) *
               square(over_[x]);
    }

    /// Of the exchanges in `a` and `b`.
    [[nodiscard]] T interference(Invariant alike, Invariant a, Invariant b) const {
        return -4.0 * gluon_colours / qcd::colours * square(value_[alike]) * over_[a] * over_[b];
    }

    /// The factor that all colour structures of two quarks and two gluons share.
    [[nodiscard]] T quark_line(Invariant a, Invariant b) const {
        return 2.0 * qcd::colours * gluon_colours * (square(value_[a]) + square(value_[b])) *
               abs(over_[a] * over_[b]);
    }

    /// The colour order of two gluons on a quark line in which the legs of `apart` do not meet.
    [[nodiscard]] T ordered(Invariant quarks, Invariant apart) const {
        return square(value_[apart] * over_[quarks]);
    }

    /// The same for four gluons, with the reverse order.
    [[nodiscard]] T gluons(Invariant apart) const {
        const T powers =
            square(square(value_[s])) + square(square(value_[t])) + square(square(value_[u]));
        return 4.0 * square(qcd::colours) * gluon_colours * powers *
               square(over_[next(apart)] * over_[next(next(apart))]);
    }

    std::array<T, 3> value_;
    std::array<T, 3> over_;
};

}  // namespace mcnlo::detail::dijet
