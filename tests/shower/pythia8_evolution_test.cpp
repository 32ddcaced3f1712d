#include "mcnlo/shower/detail/pythia8_evolution.hpp"

#include <cmath>

#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/qcd/running_coupling.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

TEST_CASE("the library's first emission for Pythia comes at the rate of Pythia's kernel") {
    // With every proposal vetoed, their mean number is the exponent of the Sudakov factor.
    struct Born {
        std::array<int, 2> partons;
        Fractions<double> fractions;
        double mass;
    };
    const Born born =
        GENERATE(Born{{2, -2}, {0.02, 0.01}, 190.0}, Born{{-3, 1}, {0.1, 0.3}, 2000.0},
                 Born{{gluon, gluon}, {0.002, 0.04}, 125.0}, Born{{5, -5}, {0.01, 0.004}, 91.0});
    const AnyDensity pdf = BuiltinDensity{};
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
    constexpr double events = 20'000;
    RandomStream random{1, "evolution"};
    for (int event = 0; event < events; ++event) {
        detail::Pythia8Evolution evolution{
            0.118, {pdf, collider, born.partons, born.fractions, born.mass, born.mass}, random};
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
    const BornEvent born{pdf,  collider, {2, -2}, {0.5, 2.0 * detail::square(mass / 13'600.0)},
                         mass, start,    ends};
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
