#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/shower/detail/builtin/scale_bands.hpp"
#include "mcnlo/shower/detail/density_bounds.hpp"

namespace mcnlo::detail::angular {

/// The bounds of the backward evolution, and the densities where it ends.
class DensityTables {
public:
    /// The densities at the end of the evolution, which shape the forced splittings.
    struct Parents {
        double gluons;
        double down;
        double up;
    };

    /// Where a density goes through zero, a ratio is capped here: such a parton branches at once.
    static constexpr double greatest_ratio = 1000.0;

    DensityTables(const AnyDensity& density, const ScaleBands& bands)
        : bounds_{density, scales_of(bands), greatest_ratio}, parents_(OddsAxis::knots) {
        for (std::size_t knot = 0; knot < OddsAxis::knots; ++knot) {
            const Partons<double> here =
                density.xf(OddsAxis::x_at(static_cast<double>(knot)), std::exp(bands.edge(0)));
            parents_[knot] = {max(here[gluon], 0.0), max(here[1], 0.0), max(here[2], 0.0)};
        }
        greatest_parents_ = parents_;
        for (std::size_t knot = OddsAxis::knots - 1; knot-- > 0;) {
            Parents& here = greatest_parents_[knot];
            const Parents& above = greatest_parents_[knot + 1];
            here = {max(here.gluons, above.gluons), max(here.down, above.down),
                    max(here.up, above.up)};
        }
    }

    /// For each band of the scale.
    [[nodiscard]] std::span<const DensityBounds::Cell> bounds(int id, double log_odds) const {
        return bounds_.at(id, log_odds);
    }

    [[nodiscard]] Parents parents(double x) const {
        const double spot = OddsAxis::position(std::log(x / (1.0 - x)));
        const auto cell = static_cast<std::size_t>(spot);
        const double t = spot - static_cast<double>(cell);
        const Parents& a = parents_[cell];
        const Parents& b = parents_[cell + 1];
        return {a.gluons + t * (b.gluons - a.gluons), a.down + t * (b.down - a.down),
                a.up + t * (b.up - a.up)};
    }

    /// The greatest values at `x` or above.
    [[nodiscard]] const Parents& greatest_parents(double x) const {
        return greatest_parents_[OddsAxis::cell_of(std::log(x / (1.0 - x)))];
    }

private:
    [[nodiscard]] static std::vector<double> scales_of(const ScaleBands& bands) {
        std::vector<double> scales(bands.count() + 1);
        for (std::size_t edge = 0; edge < scales.size(); ++edge) {
            scales[edge] = std::exp(bands.edge(edge));
        }
        return scales;
    }

    DensityBounds bounds_;
    std::vector<Parents> parents_;
    std::vector<Parents> greatest_parents_;
};

}  // namespace mcnlo::detail::angular
