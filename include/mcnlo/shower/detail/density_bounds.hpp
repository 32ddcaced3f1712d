#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/any_density.hpp"

namespace mcnlo::detail {

/// Knots at equal steps in ln(x/(1 - x)).
struct OddsAxis {
    static constexpr std::size_t knots = 161;
    static constexpr double first_knot = -23.0;
    static constexpr double step = 0.2;

    [[nodiscard]] static double x_at(double position) {
        return 1.0 / (1.0 + std::exp(-first_knot - step * position));
    }
    [[nodiscard]] static double position(double log_odds) {
        return std::clamp((log_odds - first_knot) / step, 0.0, knots - 1.000001);
    }
    [[nodiscard]] static std::size_t cell_of(double log_odds) {
        return static_cast<std::size_t>(position(log_odds));
    }
};

/// What a backward evolution knows of the proton's densities without a look-up.
class DensityBounds {
public:
    /// For a parent of the daughter's own flavour, and for a gluon above a quark or all quarks
    /// above a gluon.
    struct Parents {
        float same = 0.0F;
        float changed = 0.0F;
    };

    /// Within one cell of x and one band of the scale.
    struct Cell {
        Parents ratios;           ///< Above |xf(x/z)/xf(x)|, for all z.
        Parents greatest;         ///< Above |xf(x/z)|.
        float least = HUGE_VALF;  ///< Below the daughter's xf(x), if it is positive.

        /// The bounds at one x in the cell, from the daughter's least xf there.
        [[nodiscard]] Cell narrowed_to(double daughter) const {
            const auto lower = static_cast<float>(daughter / margin);
            return {{greatest.same / lower, greatest.changed / lower}, greatest, lower};
        }
    };

    /// `scales` are the edges of the bands, in GeV. The cells below that of `least_x` are not set.
    /// Ratios are capped at `greatest_ratio`, as where a density goes through zero.
    DensityBounds(const AnyDensity& density, std::span<const double> scales, double greatest_ratio,
                  double least_x = 0.0)
        : bands_{scales.size() - 1},
          first_cell_{OddsAxis::cell_of(std::log(least_x / (1.0 - least_x)))},
          greatest_ratio_{greatest_ratio},
          cells_(flavours * (OddsAxis::knots - first_cell_) * bands_) {
        for (std::size_t edge = 0; edge <= bands_; ++edge) {
            scan(density, edge, scales[edge]);
        }
    }

    /// For each band of the scale. `log_odds` is ln(x/(1 - x)).
    [[nodiscard]] std::span<const Cell> at(int id, double log_odds) const {
        return {&cells_[offset(id, std::max(OddsAxis::cell_of(log_odds), first_cell_))], bands_};
    }

private:
    static constexpr std::size_t flavours = 2 * qcd::light_flavours + 1;
    /// Allows for what the densities do between the points of a scan.
    static constexpr double margin = 1.05;
    /// The sea quarks of fitted sets have dips within one cell at large x.
    static constexpr std::size_t points_per_cell = 4;

    [[nodiscard]] std::size_t offset(int id, std::size_t cell) const {
        return ((cell - first_cell_) * flavours + Partons<double>::slot(id)) * bands_;
    }

    /// Takes in all cells at one edge of their bands, from the greatest x down.
    void scan(const AnyDensity& density, std::size_t edge, double scale) {
        Partons<double> greatest{};
        Partons<double> above{};
        for (std::size_t point = points_per_cell * (OddsAxis::knots - 1) + 1;
             point-- > points_per_cell * first_cell_;) {
            const double x = OddsAxis::x_at(static_cast<double>(point) / points_per_cell);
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
                const double size = here[id] * above[id] < 0.0 ? 0.0 : abs(here[id]);
                const double changed = id == 0 ? quarks : greatest[0];
                widen(id, point, edge,
                      {{ratio(greatest[id], size), ratio(changed, size)},
                       {static_cast<float>(margin * greatest[id]),
                        static_cast<float>(margin * changed)},
                       static_cast<float>(here[id] / margin)});
            }
            above = here;
        }
    }

    [[nodiscard]] float ratio(double parent, double daughter) const {
        return parent == 0.0 ? 0.0F
                             : static_cast<float>(min(margin * parent / daughter, greatest_ratio_));
    }

    /// Widens the bounds of the cells that touch a point of the scan.
    void widen(int id, std::size_t point, std::size_t edge, const Cell& to) {
        const auto greater = [](const Parents& a, const Parents& b) {
            return Parents{std::max(a.same, b.same), std::max(a.changed, b.changed)};
        };
        const std::size_t last = point / points_per_cell;
        const bool is_between_two = point % points_per_cell == 0 && last > first_cell_;
        for (std::size_t cell = is_between_two ? last - 1 : last; cell <= last; ++cell) {
            for (std::size_t band = edge == 0 ? 0 : edge - 1; band <= edge && band < bands_;
                 ++band) {
                Cell& known = cells_[offset(id, cell) + band];
                known = {greater(known.ratios, to.ratios), greater(known.greatest, to.greatest),
                         std::min(known.least, to.least)};
            }
        }
    }

    std::size_t bands_;
    std::size_t first_cell_;
    double greatest_ratio_;
    std::vector<Cell> cells_;
};

}  // namespace mcnlo::detail
