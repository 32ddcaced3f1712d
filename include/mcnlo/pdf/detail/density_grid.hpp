#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/pdf/detail/knot_table.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/qcd/detail/log_axis.hpp"

namespace mcnlo::detail {

/// What a grid file holds.
struct GridData {
    std::vector<double> x;
    std::vector<double> mu;                   ///< A repeated knot starts a new subgrid.
    std::vector<double> xf;                   ///< [mu][x][parton].
    std::optional<Partons<double>> floors{};  ///< The least value of each parton, if there is one.
    std::array<bool, parton_count> has_column{};  ///< In any subgrid.
    bool has_top = false;  ///< Whether its column, which is dropped, is filled.
};

/// Tables of a quark that is not there hold noise of up to 1e-7.
inline constexpr double least_density = 1e-4;

/// x f(x, mu) by LHAPDF's log-bicubic interpolation and its continuation (arXiv:1412.7420).
class DensityGrid {
public:
    explicit DensityGrid(const GridData& data)
        : x_{data.x},
          mu_{data.mu},
          table_{mu_.by_node(x_.by_node(data.xf, parton_count), x_.nodes() * parton_count),
                 x_.nodes()},
          floors_{data.floors},
          x_range_{x_.front(), std::min(x_.back(), 1.0)},
          cubic_range_{widest_range(mu_, false)},
          plain_x_{floors_ ? Range{} : widest_range(x_, true)},
          plain_mu_{widest_range(mu_, true)} {
        plain_x_.high = std::min(plain_x_.high, 1.0);
    }

    [[nodiscard]] Partons<double> xf(double x, double mu) const {
        Partons<double> result;
        if (x_range_.holds(x) && cubic_range_.holds(mu)) [[likely]] {
            interpolate(x, mu, false, result);
            apply_floors(result);
        } else {
            set_irregular(x, mu, result);
        }
        return result;
    }

    /// The usual case has a path of its own, which is a tenth faster.
    [[nodiscard]] Partons<Pack> xf(const Pack& x, const Pack& mu) const {
        Partons<Pack> result;
        if (all(plain_x_.holds(x) && plain_mu_.holds(mu))) [[likely]] {
            const auto at_mu = mu_.stencil(mu);
            table_.sum(x_.stencil(x), at_mu, result);
        } else {
            xf({&x, 1}, mu, {&result, 1});
        }
        return result;
    }

    /// Several fractions share the work on the scale.
    void xf(std::span<const Pack> fractions, const Pack& mu,
            std::span<Partons<Pack>> results) const {
        check_room(fractions, results);
        // Irregular lanes look up a corner of the grid, and are mended afterwards.
        Pack corner_mu;
        const auto at_mu = mu_.stencil(*cubic_range_.confined(&mu, &corner_mu));
        const Mask regular_mu = cubic_range_.holds(mu) && at_mu.found();
        for (std::size_t i = 0; i < fractions.size(); ++i) {
            const Pack& x = fractions[i];
            Pack corner_x;
            const auto at_x = x_.stencil(*x_range_.confined(&x, &corner_x));
            const Mask regular = regular_mu && x_range_.holds(x) && at_x.found();
            table_.sum(at_x, at_mu, results[i]);
            if (floors_ || !all(regular)) {
                mend(x, mu, regular, results[i]);
            }
        }
    }

private:
    friend class MemberTable;

    struct Range {
        double low;
        double high;

        [[nodiscard]] bool holds(double value) const { return value >= low && value < high; }
        [[nodiscard]] Mask holds(const Pack& value) const { return value >= low && value < high; }

        /// A branch, since a blend would delay the search for the cell.
        [[nodiscard, gnu::always_inline]] const Pack* confined(const Pack* value,
                                                               Pack* spare) const {
            if (all(holds(*value))) [[likely]] {
                return value;
            }
            *spare = select(holds(*value), *value, low);
            return spare;
        }
    };

    /// Leaves out subgrids of two knots, which are bilinear, and if `for_packs`, every value whose
    /// cell a pack might not find.
    static Range widest_range(const LogAxis& axis, bool for_packs) {
        const auto& knots = axis.knots();
        Range widest{knots[0], knots[0]};
        double low = knots[0];
        for (std::size_t i = 1; i < knots.size(); ++i) {
            if (for_packs && knots[i] < knots[i - 1] * LogAxis::widest_bucket) {
                low = knots[i] * LogAxis::widest_bucket;
            } else if (axis.starts_piece(i - 1) && axis.ends_piece(i)) {
                low = knots[i];
            } else if (knots[i] / low > widest.high / widest.low) {
                widest = {low, knots[i]};
            }
        }
        return widest;
    }

    void apply_floors(Partons<double>& partons) const {
        if (floors_) {
            for (std::size_t parton = 0; parton < parton_count; ++parton) {
                partons.values[parton] = max(partons.values[parton], floors_->values[parton]);
            }
        }
    }

    /// Applies the floors, and looks up the irregular lanes alone.
    [[gnu::noinline]] void mend(Pack x, Pack mu, Mask regular, Partons<Pack>& result) const {
#pragma GCC unroll 11
        for (std::size_t parton = 0; parton < parton_count; ++parton) {
            Pack& value = result.values[parton];
            value = select(regular, floors_ ? max(value, floors_->values[parton]) : value, 0.0);
        }
        const Mask done = regular || x >= 1.0;
        for (std::size_t lane = 0; lane < lanes && !all(done); ++lane) {
            if (!done[lane]) {
                const Partons<double> one = xf(x[lane], mu[lane]);
                for (std::size_t parton = 0; parton < parton_count; ++parton) {
                    result.values[parton].set(lane, one.values[parton]);
                }
            }
        }
    }

    [[gnu::noinline]] void set_irregular(double x, double mu, Partons<double>& result) const {
        if (x >= 1.0) {
            result.values.fill(0.0);
        } else if (x > 0.0 && mu > 0.0 && std::isfinite(mu)) {
            result = mu < mu_.front() ? below_least_scale(x, mu) : at_any_x(x, mu);
            apply_floors(result);
        } else {
            result.values.fill(std::numeric_limits<double>::quiet_NaN());
        }
    }

    /// Starts with the grid's own anomalous dimension, and vanishes as mu^2.
    [[nodiscard]] Partons<double> below_least_scale(double x, double mu) const {
        Partons<double> result = at_any_x(x, mu_.front());
        const Partons<double> higher = at_any_x(x, mu_.front() * std::sqrt(1.01));
        const double r = square(mu / mu_.front());
        for (std::size_t parton = 0; parton < parton_count; ++parton) {
            double& f = result.values[parton];
            const double anomalous =
                std::abs(f) < 1e-5 ? 1.0 : std::max((higher.values[parton] - f) / f / 0.01, -2.5);
            f *= std::pow(r, anomalous * r + 1.0 - r);
        }
        return result;
    }

    [[nodiscard]] Partons<double> at_any_x(double x, double mu) const {
        const auto& knots = x_.knots();
        if (x < knots[0]) {
            return continued(x, {knots[0], at_any_scale(knots[0], mu)},
                             {knots[1], at_any_scale(knots[1], mu)});
        }
        if (x > knots.back()) {  // A grid that stops short of 1 falls linearly to zero.
            Partons<double> result = at_any_scale(knots.back(), mu);
            for (double& f : result.values) {
                f *= (1.0 - x) / (1.0 - knots.back());
            }
            return result;
        }
        return at_any_scale(x, mu);
    }

    [[nodiscard]] Partons<double> at_any_scale(double x, double mu) const {
        if (mu <= mu_.back()) {
            return interpolated(x, mu);
        }
        const double before = mu_.knots()[mu_.knots().size() - 2];
        return continued(mu, {mu_.back(), interpolated(x, mu_.back())},
                         {before, interpolated(x, before)});
    }

    [[nodiscard]] Partons<double> interpolated(double x, double mu) const {
        Partons<double> result;
        interpolate(x, mu, true, result);
        return result;
    }

    void interpolate(double x, double mu, bool may_be_bilinear, Partons<double>& result) const {
        const auto at_mu = mu_.stencil(mu);
        auto at_x = x_.stencil(x);
        if (may_be_bilinear && mu_.is_whole_piece(at_mu.cell)) [[unlikely]] {
            at_x.weights = {0.0, 1.0 - at_x.position, at_x.position, 0.0};
        }
        table_.sum(at_x, at_mu, result);
    }

    struct Knot {
        double position;
        Partons<double> xf;
    };

    /// A straight line in ln(position): of ln(x f) where that is safely positive, else of x f.
    static Partons<double> continued(double position, const Knot& edge, const Knot& inner) {
        const double t = (log(position) - log(edge.position)) / log(inner.position / edge.position);
        Partons<double> result;
        for (std::size_t parton = 0; parton < parton_count; ++parton) {
            const double a = edge.xf.values[parton];
            const double b = inner.xf.values[parton];
            result.values[parton] = a > 1e-3 && b > 1e-3 ? a * std::pow(b / a, t) : a + t * (b - a);
        }
        return result;
    }

    LogAxis x_;
    LogAxis mu_;
    KnotTable table_;
    std::optional<Partons<double>> floors_;
    Range x_range_;
    Range cubic_range_;
    Range plain_x_;  // Here and in plain_mu_, no lane needs mending.
    Range plain_mu_;
};

}  // namespace mcnlo::detail
