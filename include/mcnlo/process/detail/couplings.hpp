#pragma once

#include <cstddef>

#include "mcnlo/core/complex.hpp"
#include "mcnlo/process/electroweak.hpp"

namespace mcnlo::detail {

/// Electric charge and weak isospin. Every fermion line is read as that of a particle: on the line
/// of an antiparticle both numbers change sign, and with them each vertex.
struct WeakCharges {
    double charge;
    double isospin;

    friend constexpr WeakCharges operator-(const WeakCharges& a, const WeakCharges& b) {
        return {a.charge - b.charge, a.isospin - b.isospin};
    }
};

inline constexpr WeakCharges w_plus_charges{1.0, 1.0};
inline constexpr WeakCharges w_minus_charges{-1.0, -1.0};

/// Of the quark or lepton with PDG code `id` and negative helicity, or else positive.
[[nodiscard]] constexpr WeakCharges weak_charges(int id, bool left_handed) {
    const double sign = id > 0 ? 1.0 : -1.0;
    const double isospin = id % 2 == 0 ? 0.5 : -0.5;
    const bool is_quark = id > -10 && id < 10;
    return {sign * (isospin + (is_quark ? 1.0 / 6.0 : -0.5)),
            left_handed == (id > 0) ? sign * isospin : 0.0};
}

/// Of the line of `fermion` and its antiparticle, if number `out` of the two has negative helicity.
[[nodiscard]] constexpr WeakCharges fermion_line(int fermion, std::size_t out) {
    return weak_charges(out == 0 ? fermion : -fermion, true);
}

/// Exchange of a neutral boson with a given fermion line, for any charges at the other end.
template <Number T>
struct NeutralExchange {
    Complex<T> per_charge;
    Complex<T> per_isospin;

    [[nodiscard]] Complex<T> operator()(const WeakCharges& other) const {
        return T{other.charge} * per_charge + T{other.isospin} * per_isospin;
    }
};

/// The propagators of photon and Z at one virtuality, with the constants of both vertices.
template <Number T>
struct NeutralPropagators {
    T photon;
    Complex<T> z;
    double sin2_theta_w;

    [[nodiscard]] NeutralExchange<T> to(const WeakCharges& line) const {
        const Complex<T> by_z = T{line.isospin - line.charge * sin2_theta_w} * z;
        return {Complex<T>{line.charge * photon, 0.0} - T{sin2_theta_w} * by_z, by_z};
    }
};

/// Propagators have fixed widths, and couplings are real.
class WeakCouplings {
public:
    explicit WeakCouplings(const Electroweak& parameters)
        : parameters_{parameters.validated()},
          g2_{parameters.weak_coupling_squared()},
          sin2_{parameters.sin2_theta_w()} {}

    [[nodiscard]] const Electroweak& parameters() const { return parameters_; }

    /// With the complex conjugate of each propagator. A mirror conjugates all other factors of a
    /// tree amplitude, so these couplings give its modulus at the mirrored momenta.
    [[nodiscard]] WeakCouplings mirrored() const {
        WeakCouplings other = *this;
        other.width_sign_ = -width_sign_;
        return other;
    }

    template <Number T>
    [[nodiscard]] Complex<T> w_propagator(const T& s) const {
        return propagator(s, parameters_.mass_w, parameters_.width_w);
    }
    template <Number T>
    [[nodiscard]] Complex<T> z_propagator(const T& s) const {
        return propagator(s, parameters_.mass_z, parameters_.width_z);
    }

    /// Exchange of a W between two fermion lines.
    template <Number T>
    [[nodiscard]] Complex<T> charged(const T& s) const {
        return T{0.5 * g2_} * w_propagator(s);
    }
    template <Number T>
    [[nodiscard]] NeutralPropagators<T> neutral(const T& s) const {
        return {g2_ * sin2_ / s, T{g2_ / (1.0 - sin2_)} * z_propagator(s), sin2_};
    }

private:
    template <Number T>
    [[nodiscard]] Complex<T> propagator(const T& s, double mass, double width) const {
        const Complex<T> conjugate{s - mass * mass, -width_sign_ * mass * width};
        return conjugate / norm(conjugate);
    }

    Electroweak parameters_;
    double g2_;
    double sin2_;
    double width_sign_ = 1.0;
};

}  // namespace mcnlo::detail
