#pragma once

#include <cmath>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/toy/detail/quadrature.hpp"
#include "mcnlo/toy/model.hpp"

namespace mcnlo::toy {

/// The energies, hardest first, of the photons between `start` and x_0: the veto algorithm.
[[nodiscard]] inline std::vector<double> shower(const Model& model, double start,
                                                RandomStream& random) {
    const Parameters& p = model.parameters();
    std::vector<double> photons;
    double x =
        detail::checked("the shower's start", start, start >= 0.0 && start <= 1.0, "in [0, 1]");
    while (true) {
        x *= std::pow(random.uniform(), 1.0 / p.a);
        if (x < p.x_0) {
            return photons;
        }
        if (random.uniform() < p.Q(x)) {
            photons.push_back(x);
        }
    }
}

/// Delta(low, high): the probability of no emission between two energies, leaving x_0 aside
/// (equation 3.14).
class Sudakov {
public:
    /// Tabulates the integral of the model's Q(x)/x.
    explicit Sudakov(const Model& model)
        : a_{model.parameters().a},
          in_log_x_{[q = model.parameters().Q](double t) { return q(std::exp(t)); }, softest_log,
                    0.0, 128} {}

    /// Delta(low, high).
    [[nodiscard]] double operator()(double low, double high) const {
        return std::exp(-mean_emissions(low, high));
    }

    /// The integral of a Q(x)/x, or zero unless low < high. The number of photons is Poisson.
    [[nodiscard]] double mean_emissions(double low, double high) const {
        for (const double x : {low, high}) {
            detail::checked("a photon's energy", x, x >= 0.0 && x <= 1.0, "in [0, 1]");
        }
        return low < high ? a_ * (primitive(std::log(high)) - primitive(std::log(low))) : 0.0;
    }

private:
    static constexpr double softest_log = -32.0;  ///< Q is 1 below.

    [[nodiscard]] double primitive(double log_x) const {
        return log_x <= softest_log ? log_x - softest_log : in_log_x_(log_x);
    }

    double a_;
    detail::toy_model::Antiderivative in_log_x_;
};

}  // namespace mcnlo::toy
