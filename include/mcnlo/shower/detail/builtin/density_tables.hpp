#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/shower/detail/builtin/scale_bands.hpp"

namespace mcnlo::detail::angular {

/// What the backward evolution knows of the proton's densities without a look-up, on a grid in
/// ln(x/(1 - x)).
class DensityTables {
public:
    /// Bounds on xf(x/z)/xf(x) for all z, within one cell of x and one band of the scale.
    struct Bounds {
        float same = 0.0F;     ///< For a parent of the daughter's own flavour.
        float changed = 0.0F;  ///< For a gluon above a quark, or all quarks above a gluon.
    };

    /// The densities at the end of the evolution, which shape the forced splittings.
    struct Parents {
        double gluons;
        double down;
        double up;
    };

    /// Where a density goes through zero, a ratio is capped here: such a parton branches at once.
    static constexpr double greatest_ratio = 1000.0;

    DensityTables(const AnyDensity& density, const ScaleBands& bands)
        : bands_{bands.count()}, bounds_(flavours * knots * bands_), parents_(knots) {
        for (std::size_t edge = 0; edge <= bands_; ++edge) {
            scan(density, edge, std::exp(bands.edge(edge)));
        }
        greatest_parents_ = parents_;
        for (std::size_t knot = knots - 1; knot-- > 0;) {
            Parents& here = greatest_parents_[knot];
            const Parents& above = greatest_parents_[knot + 1];
            here = {max(here.gluons, above.gluons), max(here.down, above.down),
                    max(here.up, above.up)};
        }
    }

    /// For each band of the scale.
    [[nodiscard]] std::span<const Bounds> bounds(int id, double log_odds) const {
        return {&bounds_[offset(id == gluon ? 0 : id, cell_of(log_odds))], bands_};
    }

    [[nodiscard]] Parents parents(double x) const {
        const double spot = position(std::log(x / (1.0 - x)));
        const auto cell = static_cast<std::size_t>(spot);
        const double t = spot - static_cast<double>(cell);
        const Parents& a = parents_[cell];
        const Parents& b = parents_[cell + 1];
        return {a.gluons + t * (b.gluons - a.gluons), a.down + t * (b.down - a.down),
                a.up + t * (b.up - a.up)};
    }

    /// The greatest values at `x` or above.
    [[nodiscard]] const Parents& greatest_parents(double x) const {
        return greatest_parents_[cell_of(std::log(x / (1.0 - x)))];
    }

private:
    static constexpr std::size_t flavours = 2 * qcd::light_flavours + 1;
    static constexpr std::size_t knots = 161;
    static constexpr double first_knot = -23.0;
    static constexpr double step = 0.2;
    /// Allows for what the densities do between the knots.
    static constexpr double margin = 1.05;

    static double position(double log_odds) {
        return std::clamp((log_odds - first_knot) / step, 0.0, knots - 1.000001);
    }
    static std::size_t cell_of(double log_odds) {
        return static_cast<std::size_t>(position(log_odds));
    }
    [[nodiscard]] std::size_t offset(int id, std::size_t cell) const {
        return (static_cast<std::size_t>(id + qcd::light_flavours) * knots + cell) * bands_;
    }

    /// Takes in the corners of all cells at one scale, from the greatest x down.
    void scan(const AnyDensity& density, std::size_t edge, double scale) {
        Partons<double> greatest{};
        Partons<double> above{};
        for (std::size_t knot = knots; knot-- > 0;) {
            const double x = 1.0 / (1.0 + std::exp(-first_knot - step * static_cast<double>(knot)));
            const Partons<double> here = density.xf(x, scale);
            double quarks = 0.0;
            for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
                if (!std::isfinite(here[id])) {
                    throw NumericalError{"the parton densities are not finite at x = " +
                                         to_text(x) + " and " + to_text(scale) + " GeV"};
                }
                greatest[id] = max(greatest[id], abs(here[id]));
                quarks += id == 0 ? 0.0 : greatest[id];
            }
            for (int id = -qcd::light_flavours; id <= qcd::light_flavours; ++id) {
                const double least = here[id] * above[id] < 0.0 ? 0.0 : abs(here[id]);
                raise(id, knot, edge,
                      {ratio(greatest[id], least), ratio(id == 0 ? quarks : greatest[0], least)});
            }
            if (edge == 0) {
                parents_[knot] = {max(here[gluon], 0.0), max(here[1], 0.0), max(here[2], 0.0)};
            }
            above = here;
        }
    }

    static float ratio(double parent, double daughter) {
        return parent == 0.0 ? 0.0F
                             : static_cast<float>(min(margin * parent / daughter, greatest_ratio));
    }

    /// Raises the bounds of the four cells that meet at a corner.
    void raise(int id, std::size_t knot, std::size_t edge, const Bounds& to) {
        for (std::size_t cell = knot == 0 ? 0 : knot - 1; cell <= knot; ++cell) {
            for (std::size_t band = edge == 0 ? 0 : edge - 1; band <= edge && band < bands_;
                 ++band) {
                Bounds& known = bounds_[offset(id, cell) + band];
                known = {std::max(known.same, to.same), std::max(known.changed, to.changed)};
            }
        }
    }

    std::size_t bands_;
    std::vector<Bounds> bounds_;
    std::vector<Parents> parents_;
    std::vector<Parents> greatest_parents_;
};

}  // namespace mcnlo::detail::angular
