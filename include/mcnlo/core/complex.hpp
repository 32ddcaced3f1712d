#pragma once

#include "mcnlo/core/pack.hpp"

namespace mcnlo::detail {

/// std::complex is specified for floating-point types only, so not for packs.
template <Number T>
struct Complex {
    T re;
    T im;

    friend Complex operator-(const Complex& a) { return {-a.re, -a.im}; }
    friend Complex operator+(const Complex& a, const Complex& b) {
        return {a.re + b.re, a.im + b.im};
    }
    friend Complex operator-(const Complex& a, const Complex& b) {
        return {a.re - b.re, a.im - b.im};
    }
    friend Complex operator*(const Complex& a, const Complex& b) {
        return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    }
    friend Complex operator*(const T& a, const Complex& b) { return {a * b.re, a * b.im}; }
    friend Complex operator*(const Complex& a, const T& b) { return b * a; }
    friend Complex operator/(const Complex& a, const T& b) { return (1.0 / b) * a; }
    friend Complex operator/(const Complex& a, const Complex& b) { return a * conj(b) / norm(b); }
    Complex& operator+=(const Complex& other) { return *this = *this + other; }
    Complex& operator-=(const Complex& other) { return *this = *this - other; }

    friend Complex conj(const Complex& a) { return {a.re, -a.im}; }
    friend Complex times_i(const Complex& a) { return {-a.im, a.re}; }
    /// |a|^2.
    friend T norm(const Complex& a) { return a.re * a.re + a.im * a.im; }
};

}  // namespace mcnlo::detail
