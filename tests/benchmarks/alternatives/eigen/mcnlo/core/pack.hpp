// Pack as an Eigen array of EIGEN_LANES doubles. Each operation is evaluated at once, since kernels
// deduce their number type from their arguments.
#pragma once

#include <Eigen/Core>
#include <concepts>
#include <cstddef>

namespace mcnlo {

inline constexpr std::size_t lanes = EIGEN_LANES;

struct Mask {
    Eigen::Array<bool, lanes, 1> bits;

    bool operator[](std::size_t lane) const { return bits[static_cast<Eigen::Index>(lane)]; }
    friend Mask operator&&(const Mask& a, const Mask& b) { return {a.bits && b.bits}; }
    friend Mask operator||(const Mask& a, const Mask& b) { return {a.bits || b.bits}; }
    friend Mask operator!(const Mask& a) { return {!a.bits}; }
};

struct Pack {
    using Array = Eigen::Array<double, lanes, 1>;
    Array values;

    Pack() = default;
    Pack(double value) : values{Array::Constant(value)} {}
    template <class Expression>
    Pack(const Eigen::ArrayBase<Expression>& expression) : values{expression} {}

    double operator[](std::size_t lane) const { return values[static_cast<Eigen::Index>(lane)]; }
    void set(std::size_t lane, double value) { values[static_cast<Eigen::Index>(lane)] = value; }

    friend Pack operator-(const Pack& a) { return -a.values; }
    friend Pack operator+(const Pack& a, const Pack& b) { return a.values + b.values; }
    friend Pack operator-(const Pack& a, const Pack& b) { return a.values - b.values; }
    friend Pack operator*(const Pack& a, const Pack& b) { return a.values * b.values; }
    friend Pack operator/(const Pack& a, const Pack& b) { return a.values / b.values; }
    Pack& operator+=(const Pack& other) { return *this = *this + other; }
    Pack& operator-=(const Pack& other) { return *this = *this - other; }
    Pack& operator*=(const Pack& other) { return *this = *this * other; }

    friend Mask operator<(const Pack& a, const Pack& b) { return {a.values < b.values}; }
    friend Mask operator>(const Pack& a, const Pack& b) { return {a.values > b.values}; }
    friend Mask operator==(const Pack& a, const Pack& b) { return {a.values == b.values}; }
};

template <class T>
concept Number = std::same_as<T, double> || std::same_as<T, Pack>;

inline Pack select(const Mask& condition, const Pack& if_true, const Pack& if_false) {
    return condition.bits.select(if_true.values, if_false.values);
}
inline double select(bool condition, double if_true, double if_false) {
    return condition ? if_true : if_false;
}
inline bool any(const Mask& mask) {
    return mask.bits.any();
}

}  // namespace mcnlo
