#pragma once

#include <array>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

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
/// Each optional member has a concept below, but for `settings()`, which has HasSettings.
template <class D>
concept PartonDensity = requires(const D& density, double x, double mu) {
    { density.xf(x, mu) } -> std::same_as<Partons<double>>;
    { density.alpha_s(mu) } -> std::convertible_to<double>;
};

/// A PartonDensity that looks up a pack of points at once.
template <class D>
concept HasPackXf = requires(const D& density, const Pack& x, const Pack& mu) {
    { density.xf(x, mu) } -> std::same_as<Partons<Pack>>;
};

/// A PartonDensity that looks up several packs of x at one scale.
template <class D>
concept HasBatchXf = requires(const D& density, std::span<const Pack> x, const Pack& mu,
                              std::span<Partons<Pack>> results) { density.xf(x, mu, results); };

/// A PartonDensity that gives alpha_s at a pack of scales.
template <class D>
concept HasPackAlphaS = requires(const D& density, const Pack& mu) { density.alpha_s(mu); };

/// A PartonDensity with a number in LHAPDF's index, for Les Houches headers.
template <class D>
concept HasLhapdfId = requires(const D& density) { density.lhapdf_id(); };

/// A PartonDensity that knows its position in its set.
template <class D>
concept HasMemberIndex = requires(const D& density) { density.member_index(); };

/// A PartonDensity that says how its set's members combine: LHAPDF's ErrorType in lower case.
template <class D>
concept HasErrorType = requires(const D& density) { density.error_type(); };

/// A PartonDensity that states its set's confidence level in per cent, with 0 for one sigma.
template <class D>
concept HasConfidenceLevel = requires(const D& density) { density.confidence_level(); };

/// A PartonDensity that states the order of its fit, with 0 for leading order.
template <class D>
concept HasQcdOrder = requires(const D& density) {
    { density.qcd_order() } -> std::convertible_to<std::optional<int>>;
};

/// A PartonDensity that states its number of quark flavours.
template <class D>
concept HasFlavourCount = requires(const D& density) {
    { density.flavours() } -> std::convertible_to<std::optional<int>>;
};

/// A PartonDensity with lines that its user should read.
template <class D>
concept HasWarnings = requires(const D& density) {
    { density.warnings() } -> std::convertible_to<std::vector<std::string>>;
};

namespace detail {

inline void check_room(std::span<const Pack> fractions, std::span<Partons<Pack>> results) {
    if (results.size() < fractions.size()) {
        throw InputError{"there are more momentum fractions than places for their PDFs"};
    }
}

}  // namespace detail
}  // namespace mcnlo
