#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/born_terms.hpp"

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

/// Adds all of a leg's radiation to S: the shower's term at the Born scale, minus the counterterms,
/// plus the collinear remainder and the soft-virtual term. docs/matching.md has the formula.
inline void integrate_radiation(const MatchedSetup& setup, const Point& born, Leg leg,
                                const Weighting& weighting, std::span<const Pack> shift,
                                DressedLeg& dressed) {
    const Folding folding{setup.shower, born, leg, setup.folds, shift};
    const Pack log_mass = log_mass_over_muf(born, weighting);
    const auto parents_at = [&](const Pack& z) {
        return setup.xf(weighting, leg, born.fractions[leg] / z, born.scale);
    };

    // Below least_x only the soft counterterm is left, and its integral is elementary.
    const Pack log_rest = log(1.0 - folding.least_x());
    Pack soft = 2.0 * log_rest * (log_mass + log_rest) + setup.soft_leftover.constant +
                setup.soft_leftover.slope * log_mass;

    for (std::size_t index = 0; index < setup.folds; ++index) {
        const auto [x, dx, reach, emission] = folding.node(index);
        soft -= 2.0 * dx * (log_mass + 2.0 * log(1.0 - x)) / (1.0 - x);

        // The collinear counterterm is stretched to the shower's reach, which moves a logarithm
        // into the remainder and leaves no step in y for the lattice to find.
        Splittings<Pack> collinear = dx * collinear_remainder(x, reach, log_mass) +
                                     -emission.volume / (1.0 - emission.radiation.y) *
                                         qcd::splitting_kernels<Pack>(x, 1.0 - x);
        if (setup.shower.soft_pattern) {
            const auto [value, integral] = setup.shower.soft_pattern({x, emission.radiation.y});
            collinear = collinear + soft_kernels<Pack>(
                                        x * (dx * integral - emission.volume * value) / (1.0 - x));
        }

        const auto [z, kernels] = setup.shower.term(emission.radiation);
        const Fractions<Pack> real = setup.shower.projection.real_fractions(
            born.fractions, emission.radiation.seen_from(leg), leg);
        const Splittings<Pack> shower =
            select(real[0] < 1.0 && real[1] < 1.0, emission.volume, 0.0) * kernels;
        if (all(z == x || emission.volume == 0.0)) {
            dressed.add(collinear + shower, parents_at(x));
        } else {
            dressed.add(collinear, parents_at(x));
            dressed.add(shower, parents_at(z));
        }
    }
    dressed.add_soft_virtual(log_mass, soft);
}

}  // namespace mcnlo::detail
