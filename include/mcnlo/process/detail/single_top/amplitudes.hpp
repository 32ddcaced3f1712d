#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/four_vector.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/quark_vertex.hpp"
#include "mcnlo/qcd/colour.hpp"

// Every channel of single top is a crossing of u b -> t d (g), or its CP conjugate.
//
// Each tree amplitude is the top's spinor times one left-handed spinor. Summed over all other
// spins, its square is therefore (t - m s).N for a top with the spin vector s. The vector N gives
// both the rate, 2 t.N, and the polarisation, which is N/N0 in the top's rest frame.
namespace mcnlo::detail::single_top {

inline constexpr std::size_t top_leg = 2;

/// Where the legs of u b -> t d g are among the momenta.
struct Crossing {
    std::size_t u;
    std::size_t b;
    std::size_t d;
    std::size_t g = 4;

    friend bool operator==(const Crossing&, const Crossing&) = default;
};

/// 2 p_i.p_j, with all momenta outgoing. Those of massless legs keep their digits when collinear.
template <Number T>
class Invariants {
public:
    Invariants(Momenta<T> p, double mass) : mass2_{mass * mass} {
        assert(p.size() == 4 || p.size() == 5);
        set(0, 1, 4.0 * p[0].e * p[1].e);
        // This keeps the terms finite at an angle of exactly zero.
        const T least = 1e-60 * values_[0][1];
        for (std::size_t i = top_leg; i < p.size(); ++i) {
            const auto cone = light_cone(p[i], T{i == top_leg ? mass2_ : 0.0});
            set(0, i, -least - 2.0 * p[0].e * cone.minus);
            set(1, i, -least - 2.0 * p[1].e * cone.plus);
            set(top_leg, i, i == top_leg ? T{2.0 * mass2_} : 2.0 * dot(p[top_leg], p[i]));
        }
        if (p.size() == 5) {
            const FourVector<T> across = p[4].e * p[3] - p[3].e * p[4];
            set(3, 4, least + (pt_squared(across) + across.z * across.z) / (p[3].e * p[4].e));
        }
    }

    [[nodiscard]] const T& operator()(std::size_t i, std::size_t j) const {
        assert(i != j || i == top_leg);
        return values_[i][j];
    }
    [[nodiscard]] double mass_squared() const { return mass2_; }

private:
    void set(std::size_t i, std::size_t j, const T& value) {
        values_[i][j] = value;
        values_[j][i] = value;
    }

    double mass2_;
    std::array<std::array<T, 5>, 5> values_;
};

/// N as a sum of the momenta, all outgoing, with these coefficients. Its sign is not kept.
template <Number T>
struct SpinVector {
    T u = 0.0;
    T b = 0.0;
    T t = 0.0;
    T d = 0.0;
    T g = 0.0;
};

/// A left-handed charged boson between a massless quark line and the line of b and t. Matrix
/// elements are normalised as QcdProcess asks.
struct Exchange {
    double mass_t;
    double mass;
    double width;     ///< It is used if the boson is timelike.
    double coupling;  ///< The product of the two lines' couplings, which for the W is g^2.
    bool is_timelike;

    template <Number T>
    [[nodiscard]] T born(const Invariants<T>& s, const Crossing& x) const {
        return strength() * s(x.u, x.b) * s(x.d, top_leg) / denominator(s(x.u, x.d));
    }

    /// At mu^2 = s. Gluons between the two lines do not interfere with the Born term.
    template <Number T>
    [[nodiscard]] T one_loop(const Invariants<T>& s, const Crossing& x, const T& light,
                             const HeavyLightVertex<T>& heavy) const {
        return strength() * s(x.u, x.b) / denominator(s(x.u, x.d)) *
               ((light + heavy.vector) * s(x.d, top_leg) - 0.5 * heavy.scalar * s(x.d, x.b));
    }

    /// An incoming gluon belongs to the line whose other end is the boson's source: otherwise the
    /// diagram is one of the other channel, or of t W.
    template <Number T>
    [[nodiscard]] SpinVector<T> real_vector(const Invariants<T>& s, const Crossing& x) const {
        const bool is_emitted = x.g > top_leg;
        const bool is_on_heavy_line = !is_timelike && x.b > top_leg;
        const double factor = 2.0 * qcd::c_f * strength() * (is_emitted ? 1.0 : qcd::colours / 8.0);
        SpinVector<T> n;
        if (is_emitted || !is_on_heavy_line) {
            add_light_line(n, s, x, factor);
        }
        if (is_emitted || is_on_heavy_line) {
            add_heavy_line(n, s, x, factor);
        }
        return n;
    }

    template <Number T>
    [[nodiscard]] T real(const Invariants<T>& s, const Crossing& x) const {
        const SpinVector<T> n = real_vector(s, x);
        return abs(n.u * s(top_leg, x.u) + n.b * s(top_leg, x.b) + n.t * s(top_leg, top_leg) +
                   n.d * s(top_leg, x.d) + n.g * s(top_leg, x.g));
    }

private:
    [[nodiscard]] double strength() const { return 0.25 * coupling * coupling; }

    template <Number T>
    [[nodiscard]] T denominator(const T& q2) const {
        return square(q2 - mass * mass) + (is_timelike ? square(mass * width) : 0.0);
    }

    /// One helicity of the gluon leaves the spinor |d>, and the other (d + g)|u].
    template <Number T>
    void add_light_line(SpinVector<T>& n, const Invariants<T>& s, const Crossing& x,
                        double factor) const {
        const T &ub = s(x.u, x.b), &ud = s(x.u, x.d), &ug = s(x.u, x.g), &dg = s(x.d, x.g);
        const T common = factor / (ug * dg * denominator(s(top_leg, x.b) + s.mass_squared()));
        const T along_jet = common * ub * (ud + ug);
        n.d += along_jet + common * ((ub + s(x.b, x.g)) * (ud + dg) - ug * s(x.b, x.d));
        n.g += along_jet;
        n.u -= common * ub * dg;
    }

    /// With b as the gluon's reference momentum, one helicity leaves the spinor |d>, and the other
    /// |d><g|t|b] + |g><dg>[gb].
    template <Number T>
    void add_heavy_line(SpinVector<T>& n, const Invariants<T>& s, const Crossing& x,
                        double factor) const {
        const T &ub = s(x.u, x.b), &bg = s(x.b, x.g), &dg = s(x.d, x.g);
        const T &tb = s(top_leg, x.b), &tg = s(top_leg, x.g);
        const T common = factor / (tg * tg * bg * denominator(s(x.u, x.d)));
        const T weight = common * ub;
        n.d += weight * (tg * tb - 2.0 * s.mass_squared() * bg) +
               common * tg * ((ub + s(x.u, x.g)) * (tb + tg) - bg * s(top_leg, x.u));
        n.g += weight * (bg * (dg + s(top_leg, x.d)) - tg * s(x.b, x.d));
        n.b += weight * dg * tg;
        n.t -= weight * dg * bg;
    }
};

}  // namespace mcnlo::detail::single_top
