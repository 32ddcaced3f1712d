#include "mcnlo/shower/detail/pythia8_evolution.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <vector>

#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/qcd/running_coupling.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace pythia8_evolution_test {

/// With a peak of charm far above the valence quarks'.
struct IntrinsicCharm {
    [[nodiscard]] Partons<double> xf(double x, double mu) const {
        Partons<double> values = plain.xf(x, mu);
        values[4] += x < 1.0 ? 0.1 * std::exp(-detail::square((x - 0.45) / 0.1)) : 0.0;
        return values;
    }
    [[nodiscard]] double alpha_s(double mu) const { return plain.alpha_s(mu); }

    BuiltinDensity plain;
};

}  // namespace pythia8_evolution_test

TEST_CASE("the tables of the backward evolution bound the densities between their knots") {
    const AnyDensity first = BuiltinDensity{};
    const AnyDensity second = pythia8_evolution_test::IntrinsicCharm{};
    const Collider collider = Collider::ppbar(13'600.0);
    const detail::BeamBounds bounds{first, second, collider, 1e-6, collider.energy()};
    RandomStream random{1, "bounds"};
    int faults = 0;
    for (int point = 0; point < 200'000; ++point) {
        const auto pick = [&](std::size_t count) { return random.bits() % count; };
        const Leg leg = pick(2);
        const std::size_t band = pick(bounds.scales().size() - 1);
        const double mu =
            std::lerp(bounds.scales()[band], bounds.scales()[band + 1], random.uniform());
        const double x = 0.95 * std::pow(2e-6, detail::square(random.uniform()));
        const double parent_x = std::pow(x, random.uniform());
        const int id = std::array{gluon, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5}[pick(11)];
        const auto xf = [&](double at) {
            Partons<double> values = (leg == 0 ? first : second).xf(at, mu);
            detail::to_beam(collider, leg, values);
            return values;
        };
        const auto cell = [&](double at) {
            return bounds.at(leg, id, std::log(at / (1.0 - at)))[band];
        };
        const auto [ratios, greatest, least] = cell(x);
        if (least <= 0.0F || ratios.same + ratios.changed >= detail::BeamBounds::greatest_ratio) {
            continue;
        }
        const Partons<double> parents = xf(parent_x);
        double changed = id == gluon ? 0.0 : parents[gluon];
        for (int quark = 1; id == gluon && quark <= 5; ++quark) {
            changed += std::max(parents[quark], 0.0) + std::max(parents[-quark], 0.0);
        }
        const double daughter = xf(x)[id];
        // Beside x = 1 the grid has only noise.
        const auto exceed = [&](const detail::DensityBounds::Parents& limits, double unit) {
            return parents[id] > limits.same * unit + 1e-6 ||
                   changed > limits.changed * unit + 1e-6;
        };
        if (daughter < least || exceed(ratios, daughter) || exceed(cell(parent_x).greatest, 1.0)) {
            UNSCOPED_INFO("parton " << id << " at x = " << x << ", " << parent_x << " and " << mu);
            ++faults;
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("beside a zero of a density, the evolution goes on wherever that is positive") {
    const AnyDensity pdf = BuiltinDensity{};
    const Collider collider = Collider::pp(13'600.0);
    const detail::BeamBounds bounds{pdf, pdf, collider, 1e-6, 112.0};
    RandomStream random{1, "zeros"};
    int beside_a_zero = 0;
    for (int step = 0; step < 200; ++step) {
        const double x = 0.4 + 0.001 * step;
        const double least = std::ranges::min(
            bounds.scales() | std::views::transform([&](double mu) { return pdf.xf(x, mu)[-2]; }));
        if (least < 1e-5 || bounds.at(0, -2, std::log(x / (1.0 - x))).back().least > 0.0F) {
            continue;
        }
        ++beside_a_zero;
        BornEvent born{pdf, collider, {-2, 2}, {x, 0.3}, 13'600.0 * std::sqrt(0.3 * x), 112.0};
        born.bounds = &bounds;
        auto evolution = Pythia8Shower{}.evolution(born, random);
        while (evolution.next()) {
        }
        CHECK(evolution.scale() == detail::BeamBounds::least_scale);
    }
    CHECK(beside_a_zero > 0);
}

TEST_CASE("an evolution without the library's tables makes its own") {
    const AnyDensity pdf = BuiltinDensity{};
    const Collider collider = Collider::pp(13'600.0);
    const detail::BeamBounds whole{pdf, pdf, collider, 1e-6, 112.0};
    const detail::BeamBounds too_few{pdf, pdf, collider, 0.1, 112.0};
    const auto scales = [&](const detail::BeamBounds* bounds) {
        BornEvent born{pdf, collider, {2, -2}, {0.02, 0.003}, 105.3, 112.0};
        born.bounds = bounds;
        RandomStream random{1, "evolution"};
        auto evolution = Pythia8Shower{}.evolution(born, random);
        std::vector<double> all;
        while (evolution.next()) {
            all.push_back(evolution.scale());
        }
        all.push_back(evolution.scale());
        return all;
    };
    CHECK(scales(&whole).size() > 1);
    CHECK(scales(nullptr) == scales(&whole));
    CHECK(scales(&too_few) == scales(&whole));
}

TEST_CASE("the library's first emission for Pythia comes at the rate of Pythia's kernel") {
    // With every proposal vetoed, their mean number is the exponent of the Sudakov factor.
    struct Born {
        std::array<int, 2> partons;
        Fractions<double> fractions;
        double mass;
    };
    const Born born =
        GENERATE(Born{{2, -2}, {0.02, 0.01}, 190.0}, Born{{-3, 1}, {0.1, 0.3}, 2000.0},
                 Born{{gluon, gluon}, {0.002, 0.04}, 125.0}, Born{{5, -5}, {0.01, 0.004}, 91.0},
                 Born{{4, -4}, {0.1, 0.01}, 430.0});
    const AnyDensity pdf = born.partons[0] == 4
                               ? AnyDensity{pythia8_evolution_test::IntrinsicCharm{}}
                               : AnyDensity{BuiltinDensity{}};
    const Collider collider = Collider::pp(13'600.0);
    const auto alpha_s =
        RunningCoupling::evolved(0.118, 91.188, {.loops = 1, .flavours = 4, .thresholds = {4.8}});
    constexpr double lowest = 8.0;
    // By leg, and by whether the parent is a gluon.
    using Rates = std::array<std::array<double, 2>, 2>;

    Rates expected{};
    constexpr int steps = 150;
    const double log_range = 2.0 * std::log(born.mass / lowest);
    for (const Leg leg : {0U, 1U}) {
        const int daughter = born.partons[leg];
        const double x = born.fractions[leg];
        for (int i = 0; i < steps; ++i) {
            const double t = lowest * lowest * std::exp(log_range * (i + 0.5) / steps);
            const double r = t / (born.mass * born.mass);
            const double greatest_z = 1.0 + r / 2.0 - std::sqrt(r + r * r / 4.0);
            const double from = std::log(x / (1.0 - x));
            const double width = std::max(std::log(greatest_z / (1.0 - greatest_z)) - from, 0.0);
            const double factor = alpha_s(std::sqrt(t + 4.0)) / (2.0 * detail::pi) * t / (t + 4.0) *
                                  log_range * width / (steps * steps) /
                                  pdf.xf(x, std::sqrt(t))[daughter];
            for (int j = 0; j < steps; ++j) {
                const double z = 1.0 / (1.0 + std::exp(-from - width * (j + 0.5) / steps));
                const Partons<double> parents = pdf.xf(x / z, std::sqrt(t));
                for (const int parent : {gluon, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) {
                    if (parent == gluon || parent == daughter || daughter == gluon) {
                        expected[leg][parent == gluon ? 1 : 0] +=
                            factor * z * (1.0 - z) * std::max(parents[parent], 0.0) *
                            qcd::splitting_kernels(z, 1.0 - z).of(parent, daughter);
                    }
                }
            }
        }
    }

    Rates counted{};
    constexpr double events = 200'000;
    const detail::BeamBounds bounds{pdf, pdf, collider, 1e-6, collider.energy()};
    BornEvent start{pdf, collider, born.partons, born.fractions, born.mass, born.mass};
    start.bounds = &bounds;
    RandomStream random{1, "evolution"};
    for (int event = 0; event < events; ++event) {
        detail::Pythia8Evolution evolution{0.118, start, random};
        for (auto next = evolution.next(); next && evolution.scale() > lowest;
             next = evolution.next()) {
            ++counted[next->source][next->parent == gluon ? 1 : 0];
        }
    }
    for (const Leg leg : {0U, 1U}) {
        for (const std::size_t kind : {0U, 1U}) {
            const double mean = events * expected[leg][kind];
            CAPTURE(born.partons[leg], kind);
            CHECK(support::pull({counted[leg][kind], std::sqrt(mean)}, {mean, 0.0}) < 4.0);
        }
    }
}

TEST_CASE("the library's first emission off a top quark comes at the rate of the MC term") {
    const double mass = GENERATE(420.0, 1500.0);
    const double start = 0.4 * mass;
    const GlobalRecoil<double> recoil{mass, 172.5, 172.5};
    // One end is limited by its dipole, and the other by the starting scale.
    const std::array ends{DipoleEnd<double>{recoil, 0.0, 0.1 * mass * mass},
                          DipoleEnd<double>{recoil, 0.0, 0.45 * mass * mass}};
    const auto alpha_s =
        RunningCoupling::evolved(0.1365, 91.188, {.loops = 1, .flavours = 4, .thresholds = {4.8}});
    constexpr double lowest = 20.0;
    // By end, and by whether the gluon goes ahead of its emitter.
    using Rates = std::array<std::array<double, 2>, 2>;

    Rates expected{};
    constexpr int steps = 600;
    const double log_range = std::log(recoil.greatest_virtuality() / (4.0 * lowest * lowest));
    for (int i = 0; i < steps; ++i) {
        const double virtuality = 4.0 * lowest * lowest * std::exp(log_range * (i + 0.5) / steps);
        for (int j = 0; j < steps; ++j) {
            const double cos = 2.0 * (j + 0.5) / steps - 1.0;
            const double t =
                0.25 * virtuality * (1.0 - detail::square(recoil.velocity(virtuality) * cos));
            for (std::size_t end = 0; end < 2 && t > lowest * lowest; ++end) {
                expected[end][cos > 0.0 ? 1 : 0] +=
                    alpha_s(std::sqrt(t)) / (2.0 * detail::pi) * virtuality * 2.0 * log_range /
                    (steps * steps) *
                    Pythia8Shower{}
                        .outgoing_term<double>(ends[end], {virtuality, cos}, start / mass)
                        .of_quark;
            }
        }
    }

    Rates counted{};
    constexpr double events = 50'000;
    const AnyDensity pdf = BuiltinDensity{};
    const Collider collider = Collider::pp(13'600.0);
    const detail::BeamBounds bounds{pdf, pdf, collider, 1e-6, collider.energy()};
    BornEvent born{pdf,  collider, {2, -2}, {0.5, 2.0 * detail::square(mass / 13'600.0)},
                   mass, start,    ends};
    born.bounds = &bounds;
    RandomStream random{2, "evolution"};
    for (int event = 0; event < events; ++event) {
        auto evolution = Pythia8Shower{}.evolution(born, random);
        double last = start;
        for (auto next = evolution.next(); next && evolution.scale() > lowest;
             next = evolution.next()) {
            if (evolution.scale() > std::exchange(last, evolution.scale())) {
                FAIL("the proposals are out of order");
            }
            if (next->source >= 2) {
                ++counted[next->source - 2][next->branching.cos > 0.0 ? 1 : 0];
            }
        }
    }
    for (const std::size_t end : {0U, 1U}) {
        for (const std::size_t side : {0U, 1U}) {
            const double mean = events * expected[end][side];
            CAPTURE(mass, end, side);
            CHECK(support::pull({counted[end][side], std::sqrt(mean)}, {mean, 0.0}) < 4.0);
        }
    }
}
