#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/term.hpp"

namespace mcnlo::detail::sampling {

/// A point of a term's mapped cube, and the magnitude there times the map's Jacobian.
struct Site {
    std::vector<double> u;
    double weight = 0.0;
    double estimate = 0.0;  ///< Likewise, if the term has one.
};

/// A pack of sites from `first` on. Lanes beyond the end repeat the last.
[[nodiscard]] inline std::vector<Pack> pack_sites(std::span<const Site> sites, std::size_t first) {
    std::vector<Pack> u(sites.front().u.size());
    for (std::size_t axis = 0; axis < u.size(); ++axis) {
        u[axis] = pack_of([&](std::size_t lane) {
            return sites[std::min(first + lane, sites.size() - 1)].u[axis];
        });
    }
    return u;
}

inline void weigh(const Term& term, std::span<Site> sites) {
    std::vector<Pack> x(term.dimensions);
    for (std::size_t first = 0; first < sites.size(); first += lanes) {
        const Pack jacobian = term.grid.map(pack_sites(sites, first), x);
        const Pack weight = term.evaluate(x).magnitude * jacobian;
        const Pack estimate = term.estimate ? term.estimate(x) * jacobian : 0.0;
        for (std::size_t lane = 0; lane < lanes && first + lane < sites.size(); ++lane) {
            sites[first + lane].weight = weight[lane];
            sites[first + lane].estimate = estimate[lane];
        }
    }
}

/// Independent Markov chains (Metropolis et al., J. Chem. Phys. 21, 1087). Their steps are
/// symmetric in ln(u / (1 - u)), so they reach the cube's faces and corners, where tails lie.
class Walk {
public:
    Walk(const Term& term, std::vector<Site> starts)
        : term_{&term}, sites_{std::move(starts)}, proposals_{sites_}, volumes_(sites_.size()) {
        weigh(term, sites_);
    }

    [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }

    /// Leaves the distribution `density(site)` unchanged. `reach`, from 0 to 1, scales the step.
    template <std::invocable<const Site&> Density>
    void step(double reach, const Density& density, RandomStream& random) {
        for (std::size_t chain = 0; chain < sites_.size(); ++chain) {
            volumes_[chain] = propose(sites_[chain].u, reach, random, proposals_[chain].u);
        }
        weigh(*term_, proposals_);
        for (std::size_t chain = 0; chain < sites_.size(); ++chain) {
            if (density(proposals_[chain]) * volumes_[chain] >
                density(sites_[chain]) * random.uniform()) {
                std::swap(sites_[chain], proposals_[chain]);
            }
        }
    }

private:
    /// Returns the Jacobian of the step; zero if it comes so near a face that rounding would tell.
    static double propose(std::span<const double> from, double reach, RandomStream& random,
                          std::span<double> to) {
        constexpr double margin = 1e-9;
        double volume = 1.0;
        for (std::size_t axis = 0; axis < from.size(); ++axis) {
            // The cube lets a few coordinates go far, while the others nearly stay.
            const double v = 2.0 * random.uniform() - 1.0;
            const double t = reach * v * v * v;
            const double norm = 1.0 / (1.0 + t * (2.0 * from[axis] - 1.0));
            to[axis] = from[axis] * (1.0 + t) * norm;
            volume *= (1.0 - t * t) * norm * norm;
            if (!(to[axis] > margin && to[axis] < 1.0 - margin)) {
                std::ranges::copy(from, to.begin());
                return 0.0;
            }
        }
        return volume;
    }

    const Term* term_;
    std::vector<Site> sites_;
    std::vector<Site> proposals_;
    std::vector<double> volumes_;
};

}  // namespace mcnlo::detail::sampling
