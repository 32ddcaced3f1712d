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

#include "mcnlo/core/detail/transpose.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/sampling/detail/lanes.hpp"

namespace mcnlo::detail::sampling {

/// The VEGAS map (Lepage, J. Comput. Phys. 27, 192) of the leading axes of the unit cube. A
/// monotonic cubic joins the bins' edges: steps in the Jacobian would spoil quasi-random points.
class Grid {
public:
    static constexpr std::size_t bins = 64;

    /// For each axis: the bins' edges, and for either end 1 if it is singular, else 0.
    static constexpr std::size_t parameters_per_axis = bins + 3;
    /// For each axis: a sum for each bin, and for the outer quarter of either end bin.
    static constexpr std::size_t sums_per_axis = bins + 2;

    /// The identity.
    explicit Grid(std::size_t axes) : parameters_(axes * parameters_per_axis) {
        for (std::size_t axis = 0; axis < axes; ++axis) {
            for (std::size_t edge = 0; edge <= bins; ++edge) {
                of(axis)[edge] = static_cast<double>(edge) / bins;
            }
        }
        interpolate();
    }
    explicit Grid(std::vector<double> parameters) : parameters_{std::move(parameters)} {
        interpolate();
    }

    [[nodiscard]] static bool valid(std::span<const double> parameters, std::size_t axes) {
        bool good = parameters.size() == axes * parameters_per_axis;
        for (std::size_t axis = 0; good && axis < axes; ++axis) {
            const auto edges = parameters.subspan(axis * parameters_per_axis, bins + 1);
            good = edges.front() == 0.0 && edges.back() == 1.0 && well_spaced(edges);
        }
        return good;
    }

    [[nodiscard]] std::size_t axes() const { return parameters_.size() / parameters_per_axis; }
    [[nodiscard]] const std::vector<double>& parameters() const { return parameters_; }

    /// Writes the image x of u, inside the open cube, and returns the Jacobian.
    [[nodiscard]] Pack map(std::span<const Pack> u, std::span<Pack> x) const {
        Pack jacobian = 1.0;
        const std::size_t mapped = axes();
        for (std::size_t axis = 0; axis < mapped; ++axis) {
            const IntegerPack bin = bin_of(u[axis]);
            const Pack t = u[axis] * double{bins} - Pack{__builtin_convertvector(bin, Register)};
            const Cubic* cubics = &cubics_[axis * bins];
            const auto [c0, c1, c2, c3] =
                four_columns([&](std::size_t lane) { return cubics[bin[lane]].data(); });
            x[axis] = min(max(c0 + t * (c1 + t * (c2 + t * c3)), Pack{smallest}), Pack{largest});
            jacobian *= abs(c1 + t * (2.0 * c2 + 3.0 * t * c3)) * double{bins};
        }
        std::copy(u.begin() + std::ptrdiff_t(mapped), u.end(), x.begin() + std::ptrdiff_t(mapped));
        return jacobian;
    }

    /// Adds to the sums that `adapt` takes.
    void record(std::span<const Pack> u, Pack squared_weight, std::span<double> sums) const {
        for (std::size_t axis = 0; axis < axes(); ++axis) {
            double* own = &sums[axis * sums_per_axis];
            const IntegerPack bin = bin_of(u[axis]);
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                own[bin[lane]] += squared_weight[lane];
            }
            const Mask outermost = abs(u[axis] - 0.5) > 0.5 - 0.25 / bins;
            for (std::size_t lane = 0; any(outermost) && lane < lanes; ++lane) {
                own[bin[lane] == 0 ? bins : bins + 1] +=
                    outermost[lane] ? squared_weight[lane] : 0.0;
            }
        }
    }

    /// Moves the edges towards equal sums of squared weights, which minimise the variance.
    /// Sums of a lower power (`tempered`) vary less, and are followed more closely.
    void adapt(std::span<const double> sums, bool tempered = false) {
        // A full step on each of two correlated axes would overshoot, and might lose a peak.
        constexpr double inertia = 0.35;
        for (std::size_t axis = 0; axis < axes(); ++axis) {
            const auto own = sums.subspan(axis * sums_per_axis, sums_per_axis);
            PerBin share = smoothed(smoothed(own));
            const double mean = std::accumulate(share.begin(), share.end(), 0.0) / bins;
            if (mean > 0.0) {
                // With many axes, following the noise of each would multiply the variance.
                const double trust = std::clamp(8.0 / static_cast<double>(axes()),
                                                signal_share(own, share, mean), 1.0);
                for (double& one : share) {
                    one = std::lerp(1.0, one / mean, trust) + inertia;
                    one = tempered ? one : std::sqrt(one);
                }
                rebin(axis, share);
                judge_end(of(axis)[bins + 1], own[bins], own[0]);
                judge_end(of(axis)[bins + 2], own[bins + 1], own[bins - 1]);
            }
        }
        interpolate();
    }

private:
    using Cubic = std::array<double, 4>;
    using PerBin = std::array<double, bins>;
    static constexpr double smallest = std::numeric_limits<double>::min();
    static constexpr double largest = 1.0 - 0x1p-53;

    [[nodiscard]] double* of(std::size_t axis) { return &parameters_[axis * parameters_per_axis]; }

    static bool well_spaced(std::span<const double> edges) {
        return std::ranges::adjacent_find(edges, [](double low, double high) {
                   return !(high - low > 1e-13 * high + 1e-200);
               }) == edges.end();
    }

    /// At a singular end the map starts quadratically, which gives 1/sqrt(x) a finite variance.
    /// A flat function has 0.25 of the sum in the outer quarter, or 0.05 once the map is so.
    static void judge_end(double& singular, double outer_quarter, double whole_bin) {
        singular = outer_quarter > (singular != 0.0 ? 0.15 : 0.5) * whole_bin ? 1.0 : 0.0;
    }

    static IntegerPack bin_of(Pack u) {
        return __builtin_convertvector((min(u, Pack{largest}) * double{bins}).values, IntegerPack);
    }

    static PerBin smoothed(std::span<const double> values) {
        PerBin result{};
        for (std::size_t bin = 0; bin < bins; ++bin) {
            result[bin] = 0.5 * values[bin] + 0.25 * (values[bin == 0 ? 0 : bin - 1] +
                                                      values[std::min(bin + 1, bins - 1)]);
        }
        return result;
    }

    /// How much of the smoothed sums' variance is more than noise, judged by what smoothing
    /// removed.
    static double signal_share(std::span<const double> raw, const PerBin& smooth, double mean) {
        constexpr double white_noise_kept_over_removed = 70.0 / 134.0;
        double removed = 0.0;
        double kept = 0.0;
        for (std::size_t bin = 0; bin < bins; ++bin) {
            removed += square((raw[bin] - smooth[bin]) / mean);
            kept += square(smooth[bin] / mean - 1.0);
        }
        const double noise = white_noise_kept_over_removed * removed;
        return kept > 2.0 * noise ? 1.0 - 2.0 * noise / kept : 0.0;
    }

    /// New bins divide the total share equally, unless doubles could not tell their edges apart.
    void rebin(std::size_t axis, const PerBin& share) {
        const double each = std::accumulate(share.begin(), share.end(), 0.0) / bins;
        std::array<double, bins + 1> edges{};
        std::size_t old = 0;
        double passed = 0.0;
        for (std::size_t edge = 1; edge < bins; ++edge) {
            const double wanted = each * static_cast<double>(edge);
            while (old + 1 < bins && passed + share[old] < wanted) {
                passed += share[old++];
            }
            const double t = (wanted - passed) / share[old];
            const Cubic& c = cubics_[axis * bins + old];
            edges[edge] = c[0] + t * (c[1] + t * (c[2] + t * c[3]));
        }
        edges[bins] = 1.0;
        if (well_spaced(edges)) {
            std::copy_n(edges.data(), edges.size(), of(axis));
        }
    }

    /// Slopes that are harmonic means of the neighbouring bins' keep the cubics monotonic.
    void interpolate() {
        cubics_.resize(axes() * bins);
        for (std::size_t axis = 0; axis < axes(); ++axis) {
            const double* edge = of(axis);
            const auto width = [&](std::size_t bin) { return edge[bin + 1] - edge[bin]; };
            std::array<double, bins + 1> slope{};
            for (std::size_t i = 1; i < bins; ++i) {
                slope[i] = 2.0 / (1.0 / width(i - 1) + 1.0 / width(i));
            }
            slope[0] = edge[bins + 1] != 0.0 ? 0.0 : 2.0 * width(0) - slope[1];
            slope[bins] = edge[bins + 2] != 0.0 ? 0.0 : 2.0 * width(bins - 1) - slope[bins - 1];
            for (std::size_t i = 0; i < bins; ++i) {
                cubics_[axis * bins + i] = {edge[i], slope[i],
                                            3.0 * width(i) - 2.0 * slope[i] - slope[i + 1],
                                            slope[i] + slope[i + 1] - 2.0 * width(i)};
            }
        }
    }

    std::vector<double> parameters_;
    std::vector<Cubic> cubics_;
};

}  // namespace mcnlo::detail::sampling
