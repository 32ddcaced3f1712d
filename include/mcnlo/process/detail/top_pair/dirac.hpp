#pragma once

#include <cstddef>

#include "mcnlo/core/four_vector.hpp"

// Dirac's matrices as 2 x 2 matrices of quaternions: v-slash is ((v0, V), (V, -v0)), where V is the
// spatial part as a pure quaternion. One spinor then holds both spin states, and a chain of real
// vectors between two spinors is one quaternion: the 2 x 2 matrix of all its spin amplitudes. Spins
// refer to the rest frames that a boost without rotation reaches.
namespace mcnlo::detail::top_pair {

/// Eigen's quaternions cannot hold packs.
template <Number T>
struct Quaternion {
    T w;
    T x;
    T y;
    T z;

    friend Quaternion operator+(const Quaternion& a, const Quaternion& b) {
        return {a.w + b.w, a.x + b.x, a.y + b.y, a.z + b.z};
    }
    friend Quaternion operator-(const Quaternion& a, const Quaternion& b) {
        return {a.w - b.w, a.x - b.x, a.y - b.y, a.z - b.z};
    }
    friend Quaternion operator*(const T& c, const Quaternion& a) {
        return {c * a.w, c * a.x, c * a.y, c * a.z};
    }
    friend T dot(const Quaternion& a, const Quaternion& b) {
        return a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z;
    }
};

template <Number T>
struct DiracSpinor {
    Quaternion<T> upper;
    Quaternion<T> lower;

    friend DiracSpinor operator+(const DiracSpinor& a, const DiracSpinor& b) {
        return {a.upper + b.upper, a.lower + b.lower};
    }
};

/// c a + V b.
template <Number T>
[[nodiscard]] inline Quaternion<T> combined(const T& c, const Quaternion<T>& a,
                                            const FourVector<T>& v, const Quaternion<T>& b) {
    return {
        c * a.w - v.x * b.x - v.y * b.y - v.z * b.z, c * a.x + v.x * b.w + v.y * b.z - v.z * b.y,
        c * a.y + v.y * b.w + v.z * b.x - v.x * b.z, c * a.z + v.z * b.w + v.x * b.y - v.y * b.x};
}

/// (v-slash + mass) a.
template <Number T>
[[nodiscard]] inline DiracSpinor<T> slashed(const FourVector<T>& v, const T& mass,
                                            const DiracSpinor<T>& a) {
    return {combined(mass + v.e, a.upper, v, a.lower), combined(mass - v.e, a.lower, v, a.upper)};
}

template <Number T>
[[nodiscard]] inline DiracSpinor<T> slashed(const FourVector<T>& v, const DiracSpinor<T>& a) {
    return {combined(v.e, a.upper, v, a.lower), combined(-v.e, a.lower, v, a.upper)};
}

/// The same for the unit vector along x or y, which is the `axis` 0 or 1.
template <Number T>
[[nodiscard]] inline DiracSpinor<T> slashed_across(std::size_t axis, const DiracSpinor<T>& a) {
    const auto times_unit = [axis](const Quaternion<T>& b) {
        return axis == 0 ? Quaternion<T>{-b.x, b.w, -b.z, b.y}
                         : Quaternion<T>{-b.y, b.z, b.w, -b.x};
    };
    return {times_unit(a.lower), times_unit(a.upper)};
}

/// And for a vector whose x and y components vanish.
template <Number T>
[[nodiscard]] inline DiracSpinor<T> slashed_along(const FourVector<T>& v, const DiracSpinor<T>& a) {
    const auto times_z = [&](const Quaternion<T>& b) {
        return Quaternion<T>{-v.z * b.z, -v.z * b.y, v.z * b.x, v.z * b.w};
    };
    return {v.e * a.upper + times_z(a.lower), times_z(a.upper) - v.e * a.lower};
}

/// The conjugate of a, times b.
template <Number T>
[[nodiscard]] inline Quaternion<T> conjugate_product(const Quaternion<T>& a,
                                                     const Quaternion<T>& b) {
    return {dot(a, b), a.w * b.x - a.x * b.w - a.y * b.z + a.z * b.y,
            a.w * b.y - a.y * b.w - a.z * b.x + a.x * b.z,
            a.w * b.z - a.z * b.w - a.x * b.y + a.y * b.x};
}

/// a-bar b. A slashed vector may act on either spinor.
template <Number T>
[[nodiscard]] inline Quaternion<T> chain(const DiracSpinor<T>& a, const DiracSpinor<T>& b) {
    return conjugate_product(a.upper, b.upper) - conjugate_product(a.lower, b.lower);
}

/// The fermion line of an outgoing top and antitop. Gluons' momenta are outgoing too.
template <Number T>
class TopLine {
public:
    TopLine(const FourVector<T>& top, const FourVector<T>& antitop, double mass)
        : top_{top}, antitop_{antitop}, mass_{mass} {
        const T a = 1.0 / sqrt(top.e + mass);
        const T b = 1.0 / sqrt(antitop.e + mass);
        u_ = {{a * (top.e + mass), 0.0, 0.0, 0.0}, {0.0, a * top.x, a * top.y, a * top.z}};
        v_ = {{0.0, -b * antitop.x, -b * antitop.y, -b * antitop.z},
              {b * (antitop.e + mass), 0.0, 0.0, 0.0}};
        current_ = {chain(u_, slashed<T>({1.0, 0.0, 0.0, 0.0}, v_)),
                    chain(u_, slashed<T>({0.0, 1.0, 0.0, 0.0}, v_)),
                    chain(u_, slashed<T>({0.0, 0.0, 1.0, 0.0}, v_)),
                    chain(u_, slashed<T>({0.0, 0.0, 0.0, 1.0}, v_))};
    }

    [[nodiscard]] const DiracSpinor<T>& u() const { return u_; }
    [[nodiscard]] const DiracSpinor<T>& v() const { return v_; }

    /// u-bar j-slash v.
    [[nodiscard]] Quaternion<T> with(const FourVector<T>& j) const {
        return j.e * current_.e + j.x * current_.x + j.y * current_.y + j.z * current_.z;
    }

    /// The top's spinor, with the vertex and the propagator of a gluon next to it.
    [[nodiscard]] DiracSpinor<T> top_with(const FourVector<T>& k,
                                          const FourVector<T>& polarisation) const {
        const T inverse = 0.5 / dot(top_, k);
        return slashed(inverse * (top_ + k), inverse * mass_, slashed(polarisation, u_));
    }
    [[nodiscard]] DiracSpinor<T> antitop_with(const FourVector<T>& k,
                                              const FourVector<T>& polarisation) const {
        const T inverse = 0.5 / dot(antitop_, k);
        return slashed(-inverse * (antitop_ + k), inverse * mass_, slashed(polarisation, v_));
    }
    /// For a gluon along z that is polarised along x or y. The Dirac equation has been used.
    [[nodiscard]] DiracSpinor<T> antitop_with_beam(const FourVector<T>& k, std::size_t axis) const {
        const T inverse = -0.5 / dot(antitop_, k);
        const T eikonal = -2.0 * inverse * (axis == 0 ? antitop_.x : antitop_.y);
        return DiracSpinor<T>{eikonal * v_.upper, eikonal * v_.lower} +
               slashed_along(inverse * k, slashed_across(axis, v_));
    }

private:
    FourVector<T> top_;
    FourVector<T> antitop_;
    double mass_;
    DiracSpinor<T> u_;
    DiracSpinor<T> v_;
    struct {
        Quaternion<T> e, x, y, z;
    } current_;
};

}  // namespace mcnlo::detail::top_pair
