#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "mcnlo/core/error.hpp"
#include "mcnlo/toy/calculation.hpp"
#include "mcnlo/toy/detail/quadrature.hpp"
#include "mcnlo/toy/shower.hpp"

namespace mcnlo::toy {

/// What a Calculation's events tend to, by quadrature. These are the results of section 3.4 and
/// appendix C, written for any weights, and for an x_M that need not be monotonic.
class ClosedForm {
public:
    /// Copies the calculation's recipe, and integrates its S weight.
    explicit ClosedForm(const Calculation& calculation)
        : recipe_{calculation.recipe()},
          map_{recipe_.softest},
          s_total_{recipe_.s_weight ? map_.integral(recipe_.s_weight, 0.0, 1.0) : 0.0} {
        if (recipe_.shower) {
            sudakov_.emplace(*recipe_.shower);
        }
    }

    /// The cross section, which the shower does not change.
    [[nodiscard]] double total() const {
        return s_total_ + over_h([](double /*start*/) { return 1.0; }, 0.0, 1.0);
    }

    /// The spectrum of the hardest photon.
    [[nodiscard]] double dsigma_dy(double y) const {
        check_energy(y);
        // The shower's first photon is at y, and any real one is softer; or the other way round.
        const Function first = [&](double start) { return rate(y, start) * none_above(y, start); };
        return over_s(first) + over_h(first, 0.0, y) + h_weight(y) * none_above(y, h_start(y));
    }

    /// The spectrum of all photons, each of which counts.
    [[nodiscard]] double dsigma_dz(double z) const {
        check_energy(z);
        const Function any = [&](double start) { return rate(z, start); };
        return over_s(any) + over_h(any, 0.0, 1.0) + h_weight(z);
    }

    /// The cross section for low < y < high.
    [[nodiscard]] double y_bin(double low, double high) const {
        check_bin(low, high);
        const Function first_inside = [&](double start) {
            return -none_above(high, start) * std::expm1(-emissions(low, std::min(high, start)));
        };
        return over_s(first_inside) + over_h(first_inside, 0.0, low) +
               over_h([&](double start) { return none_above(high, start); }, low, high);
    }

    /// The cross section times the mean number of photons with low < z < high.
    [[nodiscard]] double z_bin(double low, double high) const {
        check_bin(low, high);
        const Function inside = [&](double start) { return emissions(low, std::min(high, start)); };
        return over_s(inside) + over_h(inside, 0.0, 1.0) +
               over_h([](double /*start*/) { return 1.0; }, low, high);
    }

private:
    static void check_energy(double x) {
        detail::checked("a photon's energy", x, x > 0.0 && x <= 1.0, "above 0 and at most 1");
    }
    static void check_bin(double low, double high) {
        detail::checked("a bin's lower edge", low, low >= 0.0 && low <= high,
                        "from 0 to the upper");
        check_energy(high);
    }

    /// The sums over events of a function of the shower's start.
    [[nodiscard]] double over_s(const Function& f) const { return s_total_ * f(recipe_.s_start); }
    [[nodiscard]] double over_h(const Function& f, double low, double high) const {
        return map_.integral([&](double x) { return h_weight(x) * f(h_start(x)); }, low, high);
    }

    [[nodiscard]] double h_weight(double x) const {
        return recipe_.h_weight ? recipe_.h_weight(x) : 0.0;
    }
    [[nodiscard]] double h_start(double x) const {
        return recipe_.shower ? recipe_.shower->parameters().x_M(x) : 0.0;
    }
    [[nodiscard]] double rate(double x, double start) const {
        if (!recipe_.shower) {
            return 0.0;
        }
        const Parameters& p = recipe_.shower->parameters();
        return x >= p.x_0 && x < start ? p.a * p.Q(x) / x : 0.0;
    }
    [[nodiscard]] double emissions(double low, double high) const {
        return sudakov_ && recipe_.shower
                   ? sudakov_->mean_emissions(std::max(low, recipe_.shower->parameters().x_0), high)
                   : 0.0;
    }
    [[nodiscard]] double none_above(double x, double start) const {
        return std::exp(-emissions(x, start));
    }

    Recipe recipe_;
    detail::toy_model::EnergyMap map_;
    double s_total_;
    std::optional<Sudakov> sudakov_;
};

}  // namespace mcnlo::toy
