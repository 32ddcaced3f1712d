#pragma once

#include <array>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo {

/// A value for each parton, indexed by PDG code: -5 to 5, and 21 or 0 for the gluon.
template <Number T>
struct Partons {
    std::array<T, 11> values;  ///< From bbar to b, with the gluon in the middle.

    /// The value for this PDG code.
    [[nodiscard]] T& operator[](int id) { return values[slot(id)]; }
    [[nodiscard]] const T& operator[](int id) const { return values[slot(id)]; }

    /// The position of a parton in `values`.
    [[nodiscard]] static constexpr std::size_t slot(int id) {
        assert(id == gluon || (id >= -5 && id <= 5));
        return static_cast<std::size_t>(id == gluon ? 5 : id + 5);
    }
};

/// The proton's x f(x, mu) and alpha_s(mu), with mu in GeV. Safe to call from several threads.
/// Every density is zero at x >= 1.
/// Optional: the same two functions on packs; `settings()`; `lhapdf_id()`; `member_index()`;
/// `error_type()`; `confidence_level()`; `qcd_order()`; `flavours()`; `warnings()`.
template <class D>
concept PartonDensity = requires(const D& density, double x, double mu) {
    { density.xf(x, mu) } -> std::same_as<Partons<double>>;
    { density.alpha_s(mu) } -> std::convertible_to<double>;
};

namespace detail {

inline void check_room(std::span<const Pack> fractions, std::span<Partons<Pack>> results) {
    if (results.size() < fractions.size()) {
        throw InputError{"there are more momentum fractions than places for their densities"};
    }
}

}  // namespace detail
}  // namespace mcnlo
