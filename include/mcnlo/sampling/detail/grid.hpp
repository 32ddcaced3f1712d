#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/sampling/detail/sobol.hpp"

namespace mcnlo::detail {

/// The VEGAS map (Lepage, J. Comput. Phys. 27, 192) of the leading axes of the unit cube. A
/// monotonic cubic joins the bins' edges: steps in the Jacobian would spoil quasi-random points.
class Grid {
public:
    static constexpr std::size_t bins = 64;

    /// The identity.
    explicit Grid(std::size_t axes) : edges_(axes * (bins + 1)) {
        for (std::size_t i = 0; i < edges_.size(); ++i) {
            edges_[i] = static_cast<double>(i % (bins + 1)) / bins;
        }
        interpolate();
    }
    explicit Grid(std::vector<double> edges) : edges_{std::move(edges)} { interpolate(); }

    [[nodiscard]] static bool valid(std::span<const double> edges, std::size_t axes) {
        bool good = edges.size() == axes * (bins + 1);
        for (std::size_t i = 0; good && i < edges.size(); ++i) {
            const std::size_t edge = i % (bins + 1);
            good = edge == 0 ? edges[i] == 0.0
                             : edges[i] > edges[i - 1] && (edge < bins || edges[i] == 1.0);
        }
        return good;
    }

    [[nodiscard]] std::size_t axes() const { return edges_.size() / (bins + 1); }
    [[nodiscard]] const std::vector<double>& edges() const { return edges_; }

    /// Writes the image x of u, inside the open cube, and returns the Jacobian.
    Pack map(std::span<const Pack> u, std::span<Pack> x) const {
        Pack jacobian = 1.0;
        const std::size_t mapped = axes();
        for (std::size_t axis = 0; axis < mapped; ++axis) {
            const IntegerPack bin = bin_of(u[axis]);
            const Pack t = u[axis] * double{bins} - Pack{__builtin_convertvector(bin, Register)};
            const auto [c0, c1, c2, c3] =
                gather(&cubics_[axis * bins], bin, std::make_index_sequence<lanes>{});
            x[axis] = min(max(c0 + t * (c1 + t * (c2 + t * c3)), Pack{smallest}), Pack{largest});
            jacobian *= (c1 + t * (2.0 * c2 + 3.0 * t * c3)) * double{bins};
        }
        std::copy(u.begin() + std::ptrdiff_t(mapped), u.end(), x.begin() + std::ptrdiff_t(mapped));
        return jacobian;
    }

    /// Adds to the sums, for each axis and bin, that `adapt` takes.
    void record(std::span<const Pack> u, Pack squared_weight, std::span<double> squares) const {
        for (std::size_t axis = 0; axis < axes(); ++axis) {
            const IntegerPack bin = bin_of(u[axis]);
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                squares[axis * bins + static_cast<std::size_t>(bin[lane])] += squared_weight[lane];
            }
        }
    }

    /// Moves the share `trust` (below 1) of the points to where they would minimise the variance.
    void adapt(std::span<const double> squares, double trust) {
        for (std::size_t axis = 0; axis < axes(); ++axis) {
            PerBin share = smoothed(smoothed(squares.subspan(axis * bins, bins)));
            std::ranges::transform(share, share.begin(), [](double s) { return std::sqrt(s); });
            const double total = std::accumulate(share.begin(), share.end(), 0.0);
            if (total > 0.0) {
                for (double& one : share) {
                    one = 1.0 - trust + trust * bins * one / total;
                }
                rebin(axis, share);
            }
        }
        interpolate();
    }

private:
    using Cubic = std::array<double, 4>;
    using PerBin = std::array<double, bins>;
    static constexpr double smallest = std::numeric_limits<double>::min();
    static constexpr double largest = 1.0 - 0x1p-53;

    static IntegerPack bin_of(Pack u) {
        return __builtin_convertvector((min(u, Pack{largest}) * double{bins}).values, IntegerPack);
    }

    template <std::size_t... Lane>
    static std::array<Pack, 4> gather(const Cubic* cubics, IntegerPack bin,
                                      std::index_sequence<Lane...> /*lanes*/) {
        return {Pack{Register{cubics[bin[Lane]][0]...}}, Pack{Register{cubics[bin[Lane]][1]...}},
                Pack{Register{cubics[bin[Lane]][2]...}}, Pack{Register{cubics[bin[Lane]][3]...}}};
    }

    static PerBin smoothed(std::span<const double> values) {
        PerBin result{};
        for (std::size_t bin = 0; bin < bins; ++bin) {
            result[bin] = 0.5 * values[bin] + 0.25 * (values[bin == 0 ? 0 : bin - 1] +
                                                      values[std::min(bin + 1, bins - 1)]);
        }
        return result;
    }

    /// Each old bin becomes `share` new ones. Bins too narrow for doubles end the adaptation.
    void rebin(std::size_t axis, const PerBin& share) {
        std::array<double, bins + 1> edges{};
        std::size_t old = 0;
        double passed = 0.0;
        for (std::size_t edge = 1; edge < bins; ++edge) {
            while (old + 1 < bins && passed + share[old] < static_cast<double>(edge)) {
                passed += share[old++];
            }
            const double t = (static_cast<double>(edge) - passed) / share[old];
            const Cubic& c = cubics_[axis * bins + old];
            edges[edge] = c[0] + t * (c[1] + t * (c[2] + t * c[3]));
        }
        edges[bins] = 1.0;
        const auto too_close = [](double low, double high) { return high - low <= 1e-13 * high; };
        if (std::ranges::adjacent_find(edges, too_close) == edges.end()) {
            std::ranges::copy(edges, &edges_[axis * (bins + 1)]);
        }
    }

    /// Slopes that are harmonic means of the neighbouring bins' keep the cubics monotonic.
    void interpolate() {
        cubics_.resize(axes() * bins);
        for (std::size_t axis = 0; axis < axes(); ++axis) {
            const double* edge = &edges_[axis * (bins + 1)];
            const auto width = [&](std::size_t bin) { return edge[bin + 1] - edge[bin]; };
            std::array<double, bins + 1> slope{};
            for (std::size_t i = 1; i < bins; ++i) {
                slope[i] = 2.0 / (1.0 / width(i - 1) + 1.0 / width(i));
            }
            slope[0] = 2.0 * width(0) - slope[1];
            slope[bins] = 2.0 * width(bins - 1) - slope[bins - 1];
            for (std::size_t i = 0; i < bins; ++i) {
                cubics_[axis * bins + i] = {edge[i], slope[i],
                                            3.0 * width(i) - 2.0 * slope[i] - slope[i + 1],
                                            slope[i] + slope[i + 1] - 2.0 * width(i)};
            }
        }
    }

    std::vector<double> edges_;
    std::vector<Cubic> cubics_;
};

}  // namespace mcnlo::detail
