// A coloured process that the library does not have: a left-handed W'+ that goes to t bbar.
// docs/own-coloured-process.md walks through this file.

#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <iostream>
#include <numbers>
#include <span>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/process/qcd_process.hpp"
#include "mcnlo/process/quark_vertex.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"

namespace {

using mcnlo::FourVector;
using mcnlo::gluon;
using mcnlo::Momenta;
using mcnlo::Pack;
using mcnlo::qcd::c_f;

struct WPrime {
    double mass = 2000.0;  // GeV
    double width = 70.0;
    double coupling = 0.65;  // In place of the W's g.
    double mass_t = 172.5;

    [[nodiscard]] mcnlo::ProcessInfo info() const {
        return {.name = "w-prime",
                .outgoing = {{6, mass_t}, {gluon, 0.0}},
                .min_mass = mass_t,
                .dimensions = 2};
    }

    static mcnlo::Subprocesses subprocesses() {
        mcnlo::Subprocesses all{.born = {}, .real = {{}, {}, {}}};
        for (const auto& [up, down] : {std::array{2, 1}, std::array{4, 3}}) {
            all.born.push_back({{up, -down, 6, -5}, 0});
            all.born.push_back({{-down, up, 6, -5}, 1});
            all.real[0].push_back({{up, -down, 6, -5, gluon}, 0});
            all.real[0].push_back({{-down, up, 6, -5, gluon}, 1});
            all.real[1].push_back({{up, gluon, 6, -5, down}, 0});
            all.real[1].push_back({{-down, gluon, 6, -5, -up}, 1});
            all.real[2].push_back({{gluon, -down, 6, -5, -up}, 0});
            all.real[2].push_back({{gluon, up, 6, -5, down}, 1});
        }
        return all;
    }

    [[nodiscard]] mcnlo::SingletPoint<Pack> phase_space(
        std::size_t /*map*/, std::span<const Pack> point, double max_mass,
        std::span<FourVector<Pack>> outgoing) const {
        // s = mass^2 + mass width sinh(x) spreads out the peak, and leaves points for its tails.
        const auto x_at = [&](double m) { return std::asinh((m * m / mass - mass) / width); };
        const double range = x_at(max_mass) - x_at(mass_t);
        const Pack rising = exp(x_at(mass_t) + range * point[0]);
        const Pack s = max(mass * (mass + 0.5 * width * (rising - 1.0 / rising)),
                           Pack{mass_t * mass_t * (1.0 + 1e-12)});
        const Pack total = sqrt(s);
        const Pack momentum = (s - mass_t * mass_t) / (2.0 * total);
        const Pack pz = momentum * (2.0 * point[1] - 1.0);
        const Pack px = sqrt((momentum - pz) * (momentum + pz));
        outgoing[0] = {total - momentum, px, 0.0, pz};
        outgoing[1] = {momentum, -px, 0.0, -pz};
        const Pack jacobian = 0.5 * range * mass * width * (rising + 1.0 / rising);
        return {total, jacobian * momentum / (4.0 * std::numbers::pi * total)};
    }

    [[nodiscard]] std::array<Pack, 2> born(Momenta<Pack> p) const {
        const Pack factor = exchange(s(p[0], p[1]));
        return {factor * s(p[0], p[3]) * s(p[1], p[2]), factor * s(p[1], p[3]) * s(p[0], p[2])};
    }

    [[nodiscard]] std::array<Pack, 2> colour_correlated(Momenta<Pack> p, std::size_t i,
                                                        std::size_t j) const {
        const double charge = (i < 2) == (j < 2) ? -c_f : 0.0;
        const auto [first, second] = born(p);
        return {charge * first, charge * second};
    }

    [[nodiscard]] std::array<Pack, 2> one_loop(Momenta<Pack> p) const {
        const Pack q2 = s(p[0], p[1]);
        const auto heavy = mcnlo::heavy_light_vertex(q2, mass_t, q2);
        const Pack vector = mcnlo::massless_vertex(q2, q2) + heavy.vector;
        const Pack scalar = -0.5 * heavy.scalar * exchange(q2) * s(p[0], p[3]) * s(p[1], p[3]);
        const auto [first, second] = born(p);
        return {vector * first + scalar, vector * second + scalar};
    }

    [[nodiscard]] std::array<Pack, 2> real(Momenta<Pack> p, std::size_t group) const {
        // With all momenta outgoing, crossing exchanges the gluon with one end of the light line.
        const FourVector<Pack> first = group == 2 ? p[4] : -p[0];
        const FourVector<Pack> second = group == 1 ? p[4] : -p[1];
        const FourVector<Pack> g = group == 0 ? p[4] : group == 1 ? -p[1] : -p[0];
        const auto of = [&](const FourVector<Pack>& u, const FourVector<Pack>& d) {
            const Pack light = off_light_line(u, d, p[2], p[3], g);
            return group == 0 ? 2.0 * c_f * (light + off_heavy_line(u, d, p[2], p[3], g))
                              : -2.0 * mcnlo::qcd::t_f * light;
        };
        return {of(first, second), of(second, first)};
    }

    using Leg = const FourVector<Pack>&;

    static Pack s(Leg a, Leg b) { return 2.0 * dot(a, b); }

    /// |<a|i + j|b]|^2, if all four are massless.
    static Pack chain(Leg a, Leg i, Leg j, Leg b) {
        return s(a, i + j) * s(b, i + j) - s(i, j) * s(a, b);
    }

    /// Couplings, the average over spins, and the squared propagator.
    [[nodiscard]] Pack exchange(const Pack& q2) const {
        const Pack off_shell = q2 - mass * mass;
        return 0.25 * std::pow(coupling, 4) / (off_shell * off_shell + mass * mass * width * width);
    }

    [[nodiscard]] Pack off_light_line(Leg u, Leg d, Leg t, Leg b, Leg g) const {
        return exchange(s(t, b) + mass_t * mass_t) *
               (s(d, t) * chain(d, u, g, b) + s(u, b) * chain(u, d, g, t)) / (s(u, g) * s(d, g));
    }

    [[nodiscard]] Pack off_heavy_line(Leg u, Leg d, Leg t, Leg b, Leg g) const {
        const Pack chains = s(u, b) * chain(d, t, g, b) + s(d, t) * chain(u, b, g, t);
        const Pack dead_cone = 2.0 * mass_t * mass_t * s(u, b) * s(d, t + g);
        return exchange(s(u, d)) * (chains / s(b, g) - dead_cone / s(t, g)) / s(t, g);
    }
};

static_assert(mcnlo::QcdProcess<WPrime> && mcnlo::HasColourCorrelations<WPrime>);

}  // namespace

int main() try {
    const mcnlo::LimitReport limits = mcnlo::check_limits(WPrime{}, mcnlo::Pythia8Shower{});
    if (!limits.passed()) {
        std::cerr << "off by " << limits.deviation << " in " << limits.where << '\n';
        return 1;
    }

    const mcnlo::Matched model{WPrime{}, mcnlo::Collider::pp(13'600.0), mcnlo::Pythia8Shower{}};
    mcnlo::Generator generator{model, {.seed = 1, .precision = 0.01}};
    int negative = 0;
    for (const mcnlo::Event& event : generator.events(10'000)) {
        negative += event.weight < 0.0 ? 1 : 0;
    }
    std::cout << "The limits hold to " << limits.deviation << ".\n"
              << "sigma = " << 1e3 * generator.integration().integral.value << " fb, and "
              << negative << " of 10000 events are negative.\n";
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
