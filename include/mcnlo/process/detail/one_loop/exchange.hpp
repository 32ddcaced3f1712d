#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/complex.hpp"
#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/process/detail/one_loop/form_factors.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// What the one-loop correction to quark exchange in q qbar -> V V has beyond the quark form factor
/// times the tree. It is finite and gauge invariant, and replaces
/// vbar(pbar) eb (p - ka) ea u(p)/(p - ka)^2, where boson a is next to the quark p
/// (docs/one-loop.md). The constructor does the costly part, for both orderings.
template <Number T>
class ExchangeRemainder {
public:
    using Current = FourVector<Complex<T>>;

    /// The partons come along +z and -z. The virtualities are passed too, because an energetic
    /// boson's components do not hold them accurately.
    ExchangeRemainder(const FourVector<T>& k1, const T& k1_squared, const FourVector<T>& k2,
                      const T& k2_squared) {
        // The softer boson has the smaller rounding error.
        const T px = select(k1.e < k2.e, k1.x, -k2.x);
        const T py = select(k1.e < k2.e, k1.y, -k2.y);
        const T pt2 = px * px + py * py;
        // The form factors have a limit at zero virtuality, but their terms do not.
        const T least = 1e-30 * (k1.e + k2.e) * (k1.e + k2.e);
        const std::array<T, 2> masses{max(k1_squared, least), max(k2_squared, least)};
        bosons_ = {boson_of(k1, px, py, masses[0] + pt2), boson_of(k2, -px, -py, masses[1] + pt2)};
        const T s = (bosons_[0].along[0] + bosons_[1].along[0]) *
                    (bosons_[0].along[1] + bosons_[1].along[1]);
        const T root_s = sqrt(s);
        over_root_s_ = 1.0 / root_s;

        const T over_s = over_root_s_ * over_root_s_;
        const auto pair = one_loop::pair_of<false>(masses[0] * over_s, masses[1] * over_s);
        for (std::size_t i = 0; i < 2; ++i) {
            const T tau = (bosons_[i].along[1] * bosons_[1 - i].along[0] + pt2) * over_s;
            const auto ordered = i == 0 ? pair : one_loop::swapped(pair);
            form_factors_[i] = one_loop::form_factors(ordered, tau);
            longitudinal_[i] = {-2.0 * root_s * ordered.a / (ordered.a + tau),
                                -2.0 * root_s * ordered.b / (ordered.b + tau)};
        }
    }

    /// `at_quark` is the boson next to the quark, 0 or 1. `current` is vbar gamma^mu u, which fixes
    /// the chirality and the phase. e1 and e2 must be orthogonal to their bosons' momenta.
    /// `mirrored` conjugates the loop integrals, as WeakCouplings::mirrored does the propagators.
    [[nodiscard]] Complex<T> operator()(std::size_t at_quark, bool quark_along_plus_z,
                                        const Current& current, const Current& e1,
                                        const Current& e2, bool mirrored = false) const {
        // Reading the quark line backwards changes the sign of each of its propagators.
        const std::size_t first = quark_along_plus_z ? at_quark : 1 - at_quark;
        const T factor = (quark_along_plus_z ? qcd::c_f : -qcd::c_f) * over_root_s_;
        // The current is proportional to (0, 1, i helicity, 0).
        const T helicity = select((current.y * conj(current.x)).im > 0.0, T{1.0}, T{-1.0});
        const Boson& boson = bosons_[first];
        const Complex<T> k = over_root_s_ * Complex<T>{boson.x, helicity * boson.y};
        const auto c =
            components(first == 0 ? e1 : e2, boson, 1, longitudinal_[first][0], helicity);
        const auto d = components(first == 0 ? e2 : e1, bosons_[1 - first], 0,
                                  longitudinal_[first][1], helicity);
        const double absorptive = mirrored ? -pi : pi;
        const auto term = [&, &f = form_factors_[first]](std::size_t i, std::size_t j) {
            return Complex<T>{f[3 * i + j], absorptive * f[9 + 3 * i + j]} * (c[i] * d[j]);
        };
        // Each unit of angular momentum that the bosons' spins do not carry costs a power of pT.
        const Complex<T> higher = term(0, 1) + term(1, 0) + k * term(1, 1);
        const Complex<T> sum = conj(k) * term(2, 2) + term(0, 2) + term(2, 0) +
                               k * (term(0, 0) + term(1, 2) + term(2, 1) + k * higher);
        return factor * current.x * sum;
    }

private:
    struct Boson {
        std::array<T, 2> along;  ///< E + pz and E - pz.
        std::array<T, 2> over;   ///< Their inverses.
        T x;
        T y;
    };

    static Boson boson_of(const FourVector<T>& k, const T& x, const T& y, const T& mt2) {
        const T large = k.e + abs(k.z);
        const T small = mt2 / large;
        const T plus = select(k.z > 0.0, large, small);
        const T minus = select(k.z > 0.0, small, large);
        const T over_mt2 = 1.0 / mt2;
        return {{plus, minus}, {minus * over_mt2, plus * over_mt2}, x, y};
    }

    /// The longitudinal and the two circular parts of `e`, in the gauge where its light-cone
    /// component `gauge` vanishes.
    static std::array<Complex<T>, 3> components(const Current& e, const Boson& k, std::size_t gauge,
                                                const T& longitudinal, const T& helicity) {
        const std::array<Complex<T>, 2> along{e.e + e.z, e.e - e.z};
        // A small light-cone component has lost its digits, and follows from e.k = 0.
        const Complex<T> direct = along[gauge] * k.over[gauge];
        const Complex<T> derived =
            (2.0 * k.over[gauge] * (k.x * e.x + k.y * e.y) - along[1 - gauge]) * k.over[1 - gauge];
        const auto is_large = k.along[gauge] > k.along[1 - gauge];
        const Complex<T> share{select(is_large, direct.re, derived.re),
                               select(is_large, direct.im, derived.im)};
        const Complex<T> x = e.x - k.x * share;
        const Complex<T> y = times_i(helicity * (e.y - k.y * share));
        return {longitudinal * share, x - y, x + y};
    }

    std::array<Boson, 2> bosons_;
    T over_root_s_;
    // By the boson next to the parton along +z.
    std::array<std::array<T, 18>, 2> form_factors_;
    std::array<std::array<T, 2>, 2> longitudinal_;
};

}  // namespace mcnlo::detail
