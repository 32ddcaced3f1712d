#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// Emissions off one leg of a Born point, on a lattice with a random shift. The mean over the shift
/// is the exact integral, so the shift's coordinates are simply part of the unit cube.
class Folding {
public:
    struct Node {
        Pack x;
        Pack dx;                    ///< With the mean over the nodes.
        Pack reach;                 ///< The shower's greatest 1 - y at this x.
        SampledRadiation emission;  ///< With y measured from the leg.
    };

    Folding(const ErasedShower& shower, const Point& born, Leg leg, std::size_t nodes,
            std::span<const Pack> shift)
        : shower_{shower},
          least_x_{min(shower.least_x(born.fractions[leg]), softest_x)},
          log_least_x_{log(least_x_)},
          // The legs' errors tend to cancel if their shifts are opposite.
          x_shift_{leg == 0 ? shift[0] : 1.0 - shift[0]},
          y_shift_{leg == 0 ? shift[1] : 1.0 - shift[1]},
          share_{1.0 / static_cast<double>(nodes)} {}

    [[nodiscard]] const Pack& least_x() const { return least_x_; }

    /// For integrands with a logarithm of 1 - x.
    [[nodiscard]] Node node(std::size_t index) const {
        const auto [x, slope] = sample_x(log_least_x_, x_coordinate(index));
        return node_at(index, x, slope);
    }

    /// For integrands that grow like 1/(1 - x), until a few per cent from the soft limit.
    [[nodiscard]] Node soft_node(std::size_t index) const {
        constexpr double knee = 0.05;
        const Pack range = log(1.0 - log_least_x_ / knee);
        const Pack depth = knee * exp(range * x_coordinate(index));
        const Pack x = exp(knee - depth);
        return node_at(index, x, range * depth * x);
    }

    /// The fractional part of the sum.
    [[nodiscard]] static Pack shifted(const Pack& u, double step) {
        const Pack sum = u + (step - std::floor(step));
        return select(sum < 1.0, sum, sum - 1.0);
    }

private:
    [[nodiscard]] Pack x_coordinate(std::size_t index) const {
        return (static_cast<double>(index) + x_shift_) * share_;
    }

    [[nodiscard]] Node node_at(std::size_t index, const Pack& sampled, const Pack& slope) const {
        const Pack x = min(sampled, softest_x);
        const Pack dx = slope * share_;
        const Pack reach = shower_.reach(x);
        const Pack v = shifted(y_shift_, static_cast<double>(index) * std::numbers::phi);
        return {x, dx, reach, {{x, 1.0 - reach * v * v}, dx * 2.0 * reach * v}};
    }

    const ErasedShower& shower_;
    Pack least_x_;
    Pack log_least_x_;
    Pack x_shift_;
    Pack y_shift_;
    double share_;
};

}  // namespace mcnlo::detail
