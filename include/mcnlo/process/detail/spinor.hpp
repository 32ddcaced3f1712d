#pragma once

#include "mcnlo/core/complex.hpp"
#include "mcnlo/core/four_vector.hpp"

// Two-component spinors. On a left-handed fermion line a vertex with the vector v is the matrix
// v0 + v.sigma, and the numerator of a propagator is v0 - v.sigma.
namespace mcnlo::detail {

template <Number T>
struct Spinor {
    Complex<T> up;
    Complex<T> down;

    friend Spinor operator+(const Spinor& a, const Spinor& b) {
        return {a.up + b.up, a.down + b.down};
    }
    friend Spinor operator-(const Spinor& a, const Spinor& b) {
        return {a.up - b.up, a.down - b.down};
    }
    friend Spinor operator*(const Complex<T>& c, const Spinor& a) { return {c * a.up, c * a.down}; }
    friend Spinor operator*(const T& c, const Spinor& a) { return {c * a.up, c * a.down}; }
};

/// a^dagger b.
template <Number T>
[[nodiscard]] Complex<T> inner(const Spinor<T>& a, const Spinor<T>& b) {
    return {a.up.re * b.up.re + a.up.im * b.up.im + a.down.re * b.down.re + a.down.im * b.down.im,
            a.up.re * b.up.im - a.up.im * b.up.re + a.down.re * b.down.im - a.down.im * b.down.re};
}

/// The spinor of the same momentum and the other chirality, which is orthogonal to `a`.
template <Number T>
[[nodiscard]] Spinor<T> flipped(const Spinor<T>& a) {
    return {conj(a.down), -conj(a.up)};
}

/// For a massless `p` of positive energy. Only the larger light-cone component is read, so that
/// products of spinors keep their digits close to either beam.
template <Number T>
[[nodiscard]] Spinor<T> left_handed_spinor(const FourVector<T>& p) {
    const T root = sqrt(p.e + abs(p.z));
    const T inverse = 1.0 / root;
    const T x = p.x * inverse;
    const T y = p.y * inverse;
    const auto forward = p.z > 0.0;
    const T zero = 0.0;
    return {{select(forward, -x, root), select(forward, y, zero)},
            {select(forward, root, -x), select(forward, zero, -y)}};
}

/// (v0 + v.sigma) a.
template <Number T>
[[nodiscard]] Spinor<T> vertex(const FourVector<T>& v, const Spinor<T>& a) {
    const T plus = v.e + v.z;
    const T minus = v.e - v.z;
    return {{plus * a.up.re + v.x * a.down.re + v.y * a.down.im,
             plus * a.up.im + v.x * a.down.im - v.y * a.down.re},
            {minus * a.down.re + v.x * a.up.re - v.y * a.up.im,
             minus * a.down.im + v.x * a.up.im + v.y * a.up.re}};
}

/// (v0 - v.sigma) a.
template <Number T>
[[nodiscard]] Spinor<T> propagated(const FourVector<T>& v, const Spinor<T>& a) {
    return vertex(FourVector<T>{v.e, -v.x, -v.y, -v.z}, a);
}

}  // namespace mcnlo::detail
