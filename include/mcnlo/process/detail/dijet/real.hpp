#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/qcd/colour.hpp"

// Five partons at tree level, summed over spins and colours, without the couplings (Berends,
// Kleiss, De Causmaecker, Gastmans and Wu, Phys. Lett. B 103 (1981) 124). All invariants are taken
// as positive: their signs cancel that of crossing a quark, so one formula serves every channel.
namespace mcnlo::detail::dijet {

/// 2 p_i.p_j of five massless partons, of which 0 and 1 are the beams.
template <Number T>
class Invariants {
public:
    /// They come from the distances between directions, which keep their digits at small angles.
    explicit Invariants(Momenta<T> p) {
        assert(p.size() == 5);
        set(0, 1, 4.0 * p[0].e * p[1].e);
        std::array<std::array<T, 3>, 5> directions;
#pragma GCC unroll 3
        for (std::size_t i = 2; i < 5; ++i) {
            const T inverse = 1.0 / p[i].e;
            directions[i] = {p[i].x * inverse, p[i].y * inverse, p[i].z * inverse};
            const auto& [x, y, z] = directions[i];
            const T across = x * x + y * y;
            set(0, i, p[0].e * p[i].e * (across + square(z - 1.0)));
            set(1, i, p[1].e * p[i].e * (across + square(z + 1.0)));
#pragma GCC unroll 2
            for (std::size_t j = 2; j < i; ++j) {
                const auto& [x2, y2, z2] = directions[j];
                set(j, i, p[i].e * p[j].e * (square(x - x2) + square(y - y2) + square(z - z2)));
            }
        }
    }

    [[nodiscard]] const T& operator()(std::size_t i, std::size_t j) const {
        assert(i != j);
        return values_[i][j];
    }

private:
    void set(std::size_t i, std::size_t j, const T& value) {
        values_[i][j] = values_[j][i] = value;
    }

    std::array<std::array<T, 5>, 5> values_;
};

/// One over the invariants around a colour order is their complement over the product of all ten,
/// and the complement is another order.
template <Number T>
[[nodiscard]] T five_gluons(const Invariants<T>& s) {
    // The orders in which the legs a and b are next to leg 0.
    const auto between = [&](std::size_t a, std::size_t b, std::size_t c, std::size_t d) {
        return s(0, a) * s(0, b) * s(c, d) * (s(a, c) * s(d, b) + s(a, d) * s(c, b));
    };
    const T orders = between(1, 2, 3, 4) + between(1, 3, 2, 4) + between(1, 4, 2, 3) +
                     between(2, 3, 1, 4) + between(2, 4, 1, 3) + between(3, 4, 1, 2);
    T powers = 0.0;
    T product = 1.0;
#pragma GCC unroll 4
    for (std::size_t i = 1; i < 5; ++i) {
#pragma GCC unroll 4
        for (std::size_t j = 0; j < i; ++j) {
            powers += square(square(s(i, j)));
            product *= s(i, j);
        }
    }
    constexpr double n = qcd::colours;
    return 4.0 * n * n * n * (n * n - 1.0) * powers * orders / product;
}

/// The quark and the antiquark may be in either order.
template <Number T>
[[nodiscard]] T quarks_and_gluons(const Invariants<T>& s, std::size_t quark, std::size_t antiquark,
                                  const std::array<std::size_t, 3>& gluons) {
    T helicities = 0.0;
    T leading = 0.0;
    T with_photon = 0.0;  // One of the gluons couples to the quarks alone.
    T to_quarks = 1.0;
    T among_gluons = 1.0;
#pragma GCC unroll 3
    for (std::size_t n = 0; n < 3; ++n) {
        const std::size_t i = gluons[n];
        const std::size_t j = gluons[(n + 1) % 3];
        const std::size_t k = gluons[(n + 2) % 3];
        const T both = s(quark, k) * s(antiquark, k);
        const T ends = s(quark, i) * s(antiquark, j) + s(quark, j) * s(antiquark, i);
        helicities += both * (square(s(quark, k)) + square(s(antiquark, k)));
        leading += ends * s(i, j) * both;
        with_photon += ends * s(i, k) * s(j, k);
        to_quarks *= both;
        among_gluons *= s(i, j);
    }
    constexpr double n2 = square(qcd::colours);
    const T& pair = s(quark, antiquark);
    const T colours =
        leading + pair * ((n2 + 1.0) / (n2 * n2) * pair * among_gluons - with_photon * (1.0 / n2));
    return 2.0 * n2 * (n2 - 1.0) * helicities * colours / (to_quarks * among_gluons * pair);
}

/// Four quarks and a gluon. Each of the three ways of pairing the quarks has the number of the
/// first one's partner, less one: for quarks on the legs 0 to 3 these are s, t and u.
template <Number T>
class FourQuarks {
public:
    FourQuarks(const Invariants<T>& s, const std::array<std::size_t, 4>& quarks, std::size_t g) {
        const std::size_t a = quarks[0];
#pragma GCC unroll 3
        for (std::size_t n = 0; n < 3; ++n) {
            const std::size_t b = quarks[1 + n];
            const std::size_t c = quarks[1 + (n + 1) % 3];
            const std::size_t d = quarks[1 + (n + 2) % 3];
            product_[n] = s(a, b) * s(c, d);
            squares_[n] = square(s(a, b)) + square(s(c, d));
            eikonal_[n] = s(a, b) * s(c, g) * s(d, g) + s(c, d) * s(a, g) * s(b, g);
        }
        const T to_gluon = s(a, g) * s(quarks[1], g) * s(quarks[2], g) * s(quarks[3], g);
        common_ =
            2.0 * (n2 - 1.0) / qcd::colours / (to_gluon * product_[0] * product_[1] * product_[2]);
    }

    /// Two flavours, whose lines are the pairing `lines`. The pairing `alike` joins quark to quark
    /// and antiquark to antiquark, when all count as outgoing.
    [[nodiscard]] T distinct(std::size_t lines, std::size_t alike) const {
        const std::size_t other = 3 - lines - alike;
        return common_ * product_[alike] * product_[other] * (squares_[alike] + squares_[other]) *
               ((n2 - 2.0) * eikonal_[other] + 2.0 * eikonal_[alike] - eikonal_[lines]);
    }

    [[nodiscard]] T identical(std::size_t alike) const {
        const std::size_t a = (alike + 1) % 3;
        const std::size_t b = (alike + 2) % 3;
        const T interference = common_ * (1.0 / qcd::colours) * product_[alike] * squares_[alike] *
                               (product_[a] + product_[b] - product_[alike]) *
                               ((n2 + 1.0) * eikonal_[alike] - eikonal_[a] - eikonal_[b]);
        return distinct(a, alike) + distinct(b, alike) + interference;
    }

private:
    static constexpr double n2 = square(qcd::colours);

    std::array<T, 3> product_;
    std::array<T, 3> squares_;
    std::array<T, 3> eikonal_;  ///< Of both pairs, times the four invariants with the gluon.
    T common_;
};

}  // namespace mcnlo::detail::dijet
