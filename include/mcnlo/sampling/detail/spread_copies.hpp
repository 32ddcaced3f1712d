#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/trials.hpp"
#include "mcnlo/sampling/detail/walk.hpp"

namespace mcnlo::detail::sampling {

/// The point of the mapped cube that an accepted trial came from. The map rises on each axis.
[[nodiscard]] inline Site site_of(const Term& term, const double* fields) {
    const std::span<const double> target{fields + Trials::first_coordinate, term.dimensions};
    std::vector<Pack> u(term.dimensions, Pack{0.5});
    std::vector<Pack> x(term.dimensions);
    for (int bit = 2; bit <= 53; ++bit) {
        static_cast<void>(term.grid.map(u, x));
        for (std::size_t axis = 0; axis < u.size(); ++axis) {
            u[axis] += std::ldexp(x[axis][0] < target[axis] ? 1.0 : -1.0, -bit);
        }
    }
    Site site{std::vector<double>(u.size())};
    std::ranges::transform(u, site.u.begin(), [](const Pack& one) { return one[0]; });
    return site;
}

/// Gives a point of its own to each copy of a trial beyond the first `kept`. Over a run, such
/// copies have the density max(weight - kept * bound, 0). Each takes a fixed number of steps that
/// leave this density unchanged, so there is no bias, however little the chain has mixed.
/// `copies` point to the fields of Trials; so does the result, for one copy after the other.
[[nodiscard]] inline std::vector<double> spread_copies(const Envelope& envelope, double kept,
                                                       std::span<const double* const> copies,
                                                       RandomStream random) {
    constexpr int steps = 48;
    const Term& term = envelope.term;
    std::vector<Site> starts;
    for (std::size_t copy = 0; copy < copies.size(); ++copy) {
        const bool is_same = copy > 0 && copies[copy] == copies[copy - 1];
        starts.push_back(is_same ? starts.back() : site_of(term, copies[copy]));
    }
    const auto excess = [&](const Site& site) {
        double bound = envelope.tree.bound_at(site.u);
        if (envelope.screen > 0.0) {
            bound *= chance_to_pass(envelope.screen * site.estimate / bound);
        }
        return std::max(site.weight - kept * bound, 0.0);
    };
    Walk walk{term, std::move(starts)};
    for (int step = 0; step < steps; ++step) {
        // Long steps mix, and the shortest are taken even on a narrow peak.
        constexpr std::array reaches{1.0, 0.5, 1.0, 0.25, 0.5, 0.1, 1e-2, 1e-4};
        walk.step(reaches[static_cast<std::size_t>(step) % reaches.size()], excess, random);
    }

    std::vector<double> fields;
    std::vector<Pack> x(term.dimensions);
    for (std::size_t first = 0; first < copies.size(); first += lanes) {
        static_cast<void>(term.grid.map(pack_sites(walk.sites(), first), x));
        const Sample<Pack> sample = term.evaluate(x);
        for (std::size_t lane = 0; lane < lanes && first + lane < copies.size(); ++lane) {
            fields.insert(fields.end(),
                          {1.0, sample.value[lane], sample.magnitude[lane], sample.label[lane]});
            for (const Pack& coordinate : x) {
                fields.push_back(coordinate[lane]);
            }
        }
    }
    return fields;
}

}  // namespace mcnlo::detail::sampling
