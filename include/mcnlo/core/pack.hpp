#pragma once

#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <utility>

#include "mcnlo/core/detail/pack_width.hpp"

namespace mcnlo {

/// Points in a pack: one vector register of doubles.
inline constexpr std::size_t lanes = MCNLO_LANES;

namespace detail {
using Register = double __attribute__((vector_size(lanes * sizeof(double))));
using MaskRegister = decltype(Register{} < Register{1.0});
using IntegerRegister = long long __attribute__((vector_size(sizeof(Register))));
}  // namespace detail

inline namespace MCNLO_PACK_NAMESPACE {

/// The result of comparing packs: a truth value in each lane.
struct Mask {
    detail::MaskRegister bits;  ///< All bits are set in a lane that is true.

    /// Whether this lane is true.
    [[nodiscard]] bool operator[](std::size_t lane) const {
        assert(lane < lanes);
        return bits[lane] != 0;
    }
    friend Mask operator&&(Mask a, Mask b) { return {a.bits & b.bits}; }
    friend Mask operator||(Mask a, Mask b) { return {a.bits | b.bits}; }
    friend Mask operator!(Mask a) { return {~a.bits}; }
};

/// Several points computed at once, with the arithmetic of a double in each lane. As for a double,
/// `Pack p;` is uninitialised and `Pack p{};` is zero.
struct Pack {
    detail::Register values;  ///< The compiler's own vector of doubles.

    Pack() = default;
    /// The same value in every lane.
    Pack(double value) : values{value - detail::Register{}} {}
    explicit Pack(detail::Register lane_values) : values{lane_values} {}

    /// Reads `lanes` doubles, which need no alignment.
    [[nodiscard]] static Pack load(const double* source) {
        Pack pack;
        std::memcpy(&pack.values, source, sizeof pack.values);
        return pack;
    }
    /// Writes `lanes` doubles.
    void store(double* target) const { std::memcpy(target, &values, sizeof values); }

    /// The value in one lane.
    [[nodiscard]] double operator[](std::size_t lane) const {
        assert(lane < lanes);
        return values[lane];
    }
    /// Changes one lane.
    void set(std::size_t lane, double value) {
        assert(lane < lanes);
        values[lane] = value;
    }

    friend Pack operator-(Pack a) { return Pack{-a.values}; }
    friend Pack operator+(Pack a, Pack b) { return Pack{a.values + b.values}; }
    friend Pack operator-(Pack a, Pack b) { return Pack{a.values - b.values}; }
    friend Pack operator*(Pack a, Pack b) { return Pack{a.values * b.values}; }
    friend Pack operator/(Pack a, Pack b) { return Pack{a.values / b.values}; }
    Pack& operator+=(Pack other) { return *this = *this + other; }
    Pack& operator-=(Pack other) { return *this = *this - other; }
    Pack& operator*=(Pack other) { return *this = *this * other; }
    Pack& operator/=(Pack other) { return *this = *this / other; }

    friend Mask operator<(Pack a, Pack b) { return {a.values < b.values}; }
    friend Mask operator<=(Pack a, Pack b) { return {a.values <= b.values}; }
    friend Mask operator>(Pack a, Pack b) { return {a.values > b.values}; }
    friend Mask operator>=(Pack a, Pack b) { return {a.values >= b.values}; }
    friend Mask operator==(Pack a, Pack b) { return {a.values == b.values}; }
    friend Mask operator!=(Pack a, Pack b) { return {a.values != b.values}; }
};

}  // namespace MCNLO_PACK_NAMESPACE

/// What kernels are templates on: one point, or a pack of them.
template <class T>
concept Number = std::same_as<T, double> || std::same_as<T, Pack>;

/// The branch of a kernel. Both sides are computed; a NaN on the side not taken does no harm.
[[nodiscard]] inline Pack select(Mask condition, Pack if_true, Pack if_false) {
    return Pack{condition.bits ? if_true.values : if_false.values};
}
[[nodiscard]] inline double select(bool condition, double if_true, double if_false) {
    return condition ? if_true : if_false;
}

/// Whether at least one lane is true.
[[nodiscard]] inline bool any(Mask mask) {
#if defined(__AVX512DQ__)
    return __builtin_ia32_cvtq2mask512(reinterpret_cast<detail::IntegerRegister>(mask.bits)) != 0;
#elif defined(__AVX__) && !defined(__AVX512F__)
    return __builtin_ia32_movmskpd256(reinterpret_cast<detail::Register>(mask.bits)) != 0;
#else
    auto merged = mask.bits[0];
    for (std::size_t lane = 1; lane < lanes; ++lane) {
        merged |= mask.bits[lane];
    }
    return merged != 0;
#endif
}
/// Whether every lane is true.
[[nodiscard]] inline bool all(Mask mask) {
    return !any(!mask);
}
[[nodiscard]] inline bool any(bool condition) {
    return condition;
}
[[nodiscard]] inline bool all(bool condition) {
    return condition;
}

namespace detail {

/// Builds the pack in registers: writing lane after lane to memory would stall the first read.
template <std::invocable<std::size_t> ValueOfLane>
[[nodiscard, gnu::always_inline]] inline Pack pack_of(const ValueOfLane& value) {
    return [&]<std::size_t... Lane>(std::index_sequence<Lane...>) __attribute__((always_inline)) {
        return Pack{Register{value(Lane)...}};
    }(std::make_index_sequence<lanes>{});
}

}  // namespace detail

/// Applies a function of doubles to each lane, for the rare step that has no vector form.
template <class Function, std::same_as<Pack>... Packs>
[[nodiscard]] Pack lane_by_lane(const Function& function, const Packs&... arguments) {
    Pack result{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        result.set(lane, function(arguments[lane]...));
    }
    return result;
}
template <class Function, std::same_as<double>... Doubles>
[[nodiscard]] double lane_by_lane(const Function& function, const Doubles&... arguments) {
    return function(arguments...);
}

}  // namespace mcnlo
