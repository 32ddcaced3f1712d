#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/qcd/detail/beta_function.hpp"
#include "mcnlo/qcd/detail/log_axis.hpp"

namespace mcnlo {

/// The order and the flavour scheme of a running coupling.
struct Running {
    int loops = 2;                     ///< 0 (no running) to 5.
    int flavours = 5;                  ///< Below the first threshold.
    std::vector<double> thresholds{};  ///< Rising masses in GeV; each adds a flavour.
};

/// alpha_s(mu), with mu in GeV. However it is defined, a call is one look-up in a table.
/// It is NaN unless mu is positive.
class RunningCoupling {
public:
    /// Interpolates as LHAPDF does. A repeated scale marks a threshold. The coupling is constant
    /// above the table, and a power of mu below it.
    [[nodiscard]] static RunningCoupling tabulated(const std::vector<double>& scales,
                                                   const std::vector<double>& values) {
        if (scales.size() != values.size()) {
            detail::refuse_input({"the table of alpha_s has ", scales.size(), " scales but ",
                                  values.size(), " values"});
        }
        for (const double value : values) {
            detail::checked("alpha_s", value, value > 0.0 && value < 1e100, "positive");
        }
        detail::LogAxis axis{scales};
        std::vector<double> nodes = axis.by_node(values, 1);
        return {std::move(axis), std::move(nodes),
                std::log(values[1] / values[0]) / std::log(scales[1] / scales[0])};
    }

    /// Solves the renormalisation-group equation from the value `alpha_s` at the scale `mu`.
    [[nodiscard]] static RunningCoupling evolved(double alpha_s, double mu,
                                                 const Running& running) {
        check(running);
        detail::checked("alpha_s", alpha_s, alpha_s > 0.0 && alpha_s < 1.0, "between 0 and 1");
        detail::checked_positive("the scale of alpha_s", mu);
        // A known point (mu, alpha_s) for each number of flavours, found outwards from the given.
        const auto& masses = running.thresholds;
        std::array<std::array<double, 2>, 7> known{};
        const auto move_to = [&](std::size_t piece, double scale) {
            auto& [from, value] = known[piece];
            value = beta(running, piece).evolve(value, from, scale);
            from = scale;
            return value;
        };
        const auto step_down = [&](std::size_t piece, double above) {
            return detail::decoupling(above, running.loops,
                                      running.flavours + static_cast<int>(piece));
        };
        std::size_t start = 0;
        while (start < masses.size() && masses[start] <= mu) {
            ++start;
        }
        known[start] = {mu, alpha_s};
        for (std::size_t piece = start; piece < masses.size(); ++piece) {
            const double below = move_to(piece, masses[piece]);
            double above = below;
            for (int iteration = 0; iteration < 20; ++iteration) {
                above = below / step_down(piece, above);
            }
            known[piece + 1] = {masses[piece], above};
        }
        for (std::size_t piece = start; piece-- > 0;) {
            const double above = move_to(piece + 1, masses[piece]);
            known[piece] = {masses[piece], above * step_down(piece, above)};
        }
        return sampled(masses, move_to);
    }

    /// The expansion in 1/ln(mu^2/Lambda^2), with a Lambda in GeV for each number of flavours.
    [[nodiscard]] static RunningCoupling analytic(const std::vector<double>& lambdas,
                                                  const Running& running) {
        check(running);
        detail::checked("the number of loops", running.loops, running.loops > 0, "positive");
        if (lambdas.size() != running.thresholds.size() + 1) {
            throw InputError{"alpha_s needs one Lambda more than it has thresholds"};
        }
        for (const double lambda : lambdas) {
            detail::checked_positive("Lambda", lambda);
        }
        return sampled(running.thresholds, [&](std::size_t piece, double mu) {
            return beta(running, piece).expansion(mu, lambdas[piece]);
        });
    }

    /// alpha_s at `mu` in GeV.
    [[nodiscard]] double operator()(double mu) const {
        if (!(mu >= axis_.front())) [[unlikely]] {
            return mu > 0.0 ? values_[1] * std::pow(mu / axis_.front(), power_below_)
                            : std::numeric_limits<double>::quiet_NaN();
        }
        const auto [cell, w, position] = axis_.stencil(min(mu, axis_.back()));
        const double* v = &values_[cell];
        return (w[0] * v[0] + w[1] * v[1]) + (w[2] * v[2] + w[3] * v[3]);
    }

    [[nodiscard]] Pack operator()(Pack mu) const {
        const auto at = axis_.stencil(min(max(Pack{axis_.front()}, mu), axis_.back()));
        const auto v = detail::four_columns([&](std::size_t i) { return &values_[at.cell[i]]; });
        const auto& w = at.weights;
        const Pack result = (w[0] * v[0] + w[1] * v[1]) + (w[2] * v[2] + w[3] * v[3]);
        if (const Mask regular = at.found() && mu >= axis_.front(); !all(regular)) [[unlikely]] {
            return select(regular, result, lane_by_lane(*this, mu));
        }
        return result;
    }

private:
    RunningCoupling(detail::LogAxis axis, std::vector<double> values, double power_below)
        : axis_{std::move(axis)}, values_{std::move(values)}, power_below_{power_below} {}

    static void check(const Running& running) {
        detail::checked("the number of loops", running.loops,
                        running.loops >= 0 && running.loops <= detail::BetaFunction::max_loops,
                        "0 to 5");
        const double most = running.flavours + static_cast<double>(running.thresholds.size());
        detail::checked("the number of flavours", most, running.flavours >= 0 && most <= 6,
                        "0 to 6");
        double previous = 0.0;
        for (const double mass : running.thresholds) {
            previous = detail::checked("a threshold", mass, mass > previous * (1.0 + 1e-9),
                                       detail::sentence({"above ", previous}));
        }
    }

    static detail::BetaFunction beta(const Running& running, std::size_t piece) {
        return {running.loops, running.flavours + static_cast<int>(piece)};
    }

    /// Tabulates `exact(piece, mu)` downwards, in steps of 1%, until it reaches 1. Below that point
    /// the coupling is frozen. Ghost nodes get true values, so that thresholds cost no accuracy.
    static RunningCoupling sampled(const std::vector<double>& thresholds,
                                   const std::function<double(std::size_t, double)>& exact) {
        constexpr double lowest = 0.1;
        constexpr double highest = 1e7;
        std::vector<double> knots;
        std::vector<double> values;
        double top = highest;
        bool frozen = false;
        for (std::size_t piece = thresholds.size() + 1; piece-- > 0 && !frozen;) {
            const double bottom = piece > 0 ? std::max(thresholds[piece - 1], lowest) : lowest;
            if (bottom * (1.0 + 1e-9) >= top) {
                continue;
            }
            const int cells = static_cast<int>(std::ceil(std::log(top / bottom) / 0.01));
            std::vector<double> scales;
            std::vector<double> found;
            for (int node = -1; node <= cells + 1 && !frozen; ++node) {
                const double share = static_cast<double>(node) / cells;
                const double mu = node == cells ? bottom : top * std::pow(bottom / top, share);
                const double value = exact(piece, mu);
                frozen = !(value > 0.0 && value <= 1.0);
                if (!frozen) {
                    scales.push_back(mu);
                    found.push_back(value);
                }
            }
            for (std::size_t node = 0; found.size() >= 4 && node < found.size(); ++node) {
                values.push_back(found[node]);
                if (node > 0 && node + 1 < found.size()) {
                    knots.push_back(scales[node]);
                }
            }
            top = bottom;
        }
        if (knots.empty()) {
            throw InputError{"alpha_s exceeds 1 at every scale"};
        }
        std::ranges::reverse(knots);
        std::ranges::reverse(values);
        return {detail::LogAxis{std::move(knots)}, std::move(values), 0.0};
    }

    detail::LogAxis axis_;
    std::vector<double> values_;  // By node.
    double power_below_;
};

}  // namespace mcnlo
