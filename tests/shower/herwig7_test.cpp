#include <array>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/qcd/running_coupling.hpp"
#include "mcnlo/shower/herwig7_shower.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

TEST_CASE("Herwig 7's term is P(z) dz dq^2/q^2 for q below the mass") {
    RandomStream random{1, "herwig7"};
    for (int trial = 0; trial < 500; ++trial) {
        const double z = 0.05 + 0.9 * random.uniform();
        const double kappa = 0.01 + 2.0 * random.uniform();
        const Radiation<double> r = detail::herwig7_radiation(z, kappa, 0);
        const auto term = Herwig7Shower{}.term(r);
        CHECK_THAT(term.z, WithinRel(z, 1e-12));
        CHECK_THAT(0.25 * detail::scaled_pt_squared(r) / r.x,
                   WithinRel(detail::square(1.0 - z) * kappa, 1e-11));

        constexpr double step = 1e-7;
        const auto by_z = detail::herwig7_radiation(z + step, kappa, 0);
        const auto by_kappa = detail::herwig7_radiation(z, kappa + step, 0);
        const double area =
            std::abs((by_z.x - r.x) * (by_kappa.y - r.y) - (by_z.y - r.y) * (by_kappa.x - r.x));
        const double kernel = 4.0 / 3.0 * (1.0 + z * z) / (1.0 - z);
        CHECK_THAT(term.kernels.quark_to_quark * area / (step * step),
                   WithinRel(kappa < 1.0 ? kernel / kappa : 0.0, 1e-4));
    }
    CHECK(Herwig7Shower{}.term(Radiation<double>{0.5, -1.0}).kernels.gluon_to_gluon == 0.0);
}

TEST_CASE("the soft pattern of Herwig 7's term has the integral that it states") {
    const Herwig7Shower shower;
    for (const double x : {0.2, 0.9, 0.98, 0.995}) {
        constexpr int steps = 20'000;
        const double dy = shower.reach(x) / steps;
        double sum = 0.0;
        for (int step = 0; step < steps; ++step) {
            sum += dy * shower.soft_pattern(Radiation<double>{x, 1.0 - (step + 0.5) * dy}).value;
        }
        CHECK_THAT(shower.soft_pattern(Radiation<double>{x, 0.5}).integral, WithinAbs(sum, 2e-4));
    }
}

TEST_CASE("the library's first emission for Herwig 7 comes at the rate of the MC term") {
    // With every proposal vetoed, their mean number is the exponent of the Sudakov factor.
    using Legs = std::pair<std::array<int, 2>, Fractions<double>>;
    const auto [partons, fractions] =
        GENERATE(Legs{{2, -2}, {0.02, 0.01}}, Legs{{-3, 1}, {0.1, 0.4}},
                 Legs{{gluon, gluon}, {3e-4, 0.3}}, Legs{{5, -5}, {0.01, 0.004}});
    const AnyDensity pdf = BuiltinDensity{};
    const Collider collider = Collider::pp(13'600.0);
    const double mass = 13'600.0 * std::sqrt(fractions[0] * fractions[1]);
    const auto alpha_s = RunningCoupling::evolved(0.1185, 91.1876, {});
    const Herwig7Shower shower{{.beta = 1e-3}};
    constexpr double lowest = 8.0;
    // By leg, by whether the parent is a gluon, and by whether y is beyond 0.9.
    std::array<double, 8> expected{};
    const auto bin = [](Leg leg, int parent, double y) {
        return 4 * leg + (parent == gluon ? 2 : 0) + (std::abs(y) > 0.9 ? 1 : 0);
    };

    RandomStream random{2, "herwig7"};
    constexpr int steps = 250;
    for (const Leg leg : {0U, 1U}) {
        // The grid is even in the logit of x, and in the rapidity of the emission.
        const double from = std::log(0.5 * fractions[leg]);
        const double width = std::log(mass / lowest) - from;
        for (int cell = 0; cell < steps * steps; ++cell) {
            const int row = cell / steps;
            const double x =
                1.0 / (1.0 + std::exp(-from - width * (row + random.uniform()) / steps));
            const double eta = 9.0 * (cell % steps + random.uniform()) / steps;
            const Radiation<double> r{x, std::tanh(eta)};
            const double pt = 0.5 * mass * std::sqrt(detail::scaled_pt_squared(r) / x);
            const auto [z, kernels] = shower.term(r);
            const auto real = RapidityProjection::real_fractions(fractions, r.seen_from(leg), leg);
            if (pt < lowest || z <= fractions[leg] || real[0] >= 1.0 || real[1] >= 1.0) {
                continue;
            }
            const double q = pt / (1.0 - z);
            const double factor = alpha_s(pt) / (2.0 * detail::pi) * x * (1.0 - x) * width *
                                  (1.0 - r.y * r.y) * 9.0 / (steps * steps) /
                                  pdf.xf(fractions[leg], q)[partons[leg]];
            const Partons<double> parents = pdf.xf(fractions[leg] / z, q);
            for (const int parent : {gluon, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) {
                if (parent == gluon || parent == partons[leg] || partons[leg] == gluon) {
                    expected[bin(leg, parent, r.y)] +=
                        factor * std::max(parents[parent], 0.0) * kernels.of(parent, partons[leg]);
                }
            }
        }
    }

    std::array<double, 8> counted{};
    constexpr double events = 20'000;
    for (int event = 0; event < events; ++event) {
        auto evolution =
            Herwig7Shower::evolution({pdf, collider, partons, fractions, mass, mass}, random);
        double last = mass;
        for (auto next = evolution.next(); next && evolution.scale() > lowest;
             next = evolution.next()) {
            const Radiation<double>& r = next->radiation;
            const double pt = 0.5 * mass * std::sqrt(detail::scaled_pt_squared(r) / r.x);
            if (pt > std::exchange(last, pt) || std::abs(pt / evolution.scale() - 1.0) > 1e-6) {
                FAIL("the proposals are not in the order of their pT");
            }
            ++counted[bin(next->source, next->parent, r.y)];
        }
    }
    for (std::size_t index = 0; index < counted.size(); ++index) {
        const double mean = events * expected[index];
        INFO("parton " << partons[index / 4] << ", bin " << index);
        CHECK(support::pull({counted[index], std::sqrt(mean)}, {mean, 0.0}) < 4.0);
    }
}

TEST_CASE("a parton that is too soft for Herwig's constituent mass moves along its beam alone") {
    RandomStream random{3, "herwig7"};
    int moved = 0;
    for (int trial = 0; trial < 2000; ++trial) {
        using Kind = std::pair<int, double>;
        const auto [id, least] =
            std::array{Kind{gluon, 1.0}, Kind{-5, 5.05}, Kind{2, 0.375}}.at(trial % 3);
        const double pt = 6.0 * std::pow(random.uniform(), 3.0);
        const double eta = 4.0 * random.uniform() - 2.0;
        const double y = 6.0 * random.uniform() - 3.0;
        const double mt = std::hypot(91.0, pt);
        const FourVector<double> singlet{mt * std::cosh(y), -pt, 0.0, mt * std::sinh(y)};
        const FourVector<double> k{pt * std::cosh(y + eta), pt, 0.0, pt * std::sinh(y + eta)};
        const FourVector<double> sum = singlet + k;
        const double forward = 0.5 * (sum.e + sum.z);
        const double backward = 0.5 * (sum.e - sum.z);
        Event event{{{2, Status::incoming, {}, {}, {forward, 0.0, 0.0, forward}},
                     {-2, Status::incoming, {}, {}, {backward, 0.0, 0.0, -backward}},
                     {23, Status::outgoing, {1, 2}, {}, singlet, 91.0},
                     {id, Status::outgoing, {1, 2}, {}, k}}};
        Herwig7Shower::adjust(event, {6800.0, 6800.0});

        const FourVector<double> in = event.particles[0].momentum + event.particles[1].momentum;
        const FourVector<double>& after = event.particles[3].momentum;
        const double before = std::sqrt(mass_squared(sum)) - 91.0;
        CHECK_THAT(std::sqrt(mass_squared(in)) - 91.0, WithinAbs(std::max(before, least), 1e-8));
        CHECK_THAT((in - after).e, WithinRel(singlet.e, 1e-12));
        CHECK_THAT((in - after).z, WithinAbs(singlet.z, 1e-12 * singlet.e));
        CHECK_THAT(mass_squared(after), WithinAbs(0.0, 1e-9));
        CHECK(after.x == pt);
        CHECK((rapidity(after) > y) == (eta > 0.0));
        moved += before < least ? 1 : 0;
    }
    CHECK(moved > 500);
}
