#include <cmath>

#include "mcnlo/core/random.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/shower/herwig7_shower.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "support/catch.hpp"

using namespace mcnlo;

namespace {

template <Shower S>
void check_shower_contract(const S& shower) {
    RandomStream random{1, "mc term"};
    for (int trial = 0; trial < 2000; ++trial) {
        const double x = 1.0 - std::pow(random.uniform(), 3.0) * 0.999;
        const double y = 2.0 * random.uniform() - 1.0;
        const auto [z, kernels] = shower.term(Radiation<double>{x, y});
        const double total = kernels.quark_to_quark + kernels.gluon_to_quark;
        REQUIRE(total >= 0.0);
        REQUIRE((total == 0.0 || 1.0 - y <= shower.reach(x)));
        REQUIRE((total == 0.0 || x >= shower.least_x(z) * (1.0 - 1e-12)));
    }
    for (const double y : {-0.9, -0.2, 0.5}) {
        const double x = 1.0 - 1e-7;
        const double both = shower.term(Radiation<double>{x, y}).kernels.gluon_to_gluon +
                            shower.term(Radiation<double>{x, -y}).kernels.gluon_to_gluon;
        CHECK_THAT(both * (1.0 - x) * (1.0 - y * y), WithinRel(12.0, 1e-6));
        CHECK(shower.reach(x) == 2.0);
    }
    for (const double x : {0.1, 0.6, 0.99}) {
        const double y = 1.0 - 1e-9;
        const auto [z, kernels] = shower.term(Radiation<double>{x, y});
        CHECK_THAT(z, WithinRel(x, 1e-7));
        CHECK_THAT(kernels.quark_to_gluon * (1.0 - y),
                   WithinRel(4.0 / 3.0 * (2.0 - 2.0 * x + x * x) / x, 1e-6));
    }
}

}  // namespace

TEST_CASE("every shower's term has QCD's limits, and keeps within its stated range") {
    check_shower_contract(Herwig6Shower{});
    check_shower_contract(Herwig6Shower{{.alpha = 2.5, .beta = 1.0}, LongitudinalProjection{}});
    check_shower_contract(Herwig7Shower{});
    check_shower_contract(Herwig7Shower{{.alpha = 2.5, .beta = 1.0}});
    check_shower_contract(Pythia8Shower{});
    check_shower_contract(Pythia8Shower{{.factor = 0.3, .falloff = 0.8}});
}

TEST_CASE("HERWIG's term is P(z) dz dxi/xi for xi < z^2") {
    RandomStream random{2, "mc term"};
    for (int trial = 0; trial < 500; ++trial) {
        const double z = 0.05 + 0.9 * random.uniform();
        const double xi = 0.01 + 0.98 * random.uniform();
        const Radiation<double> r = detail::herwig6_radiation(z, xi, 0);
        const auto term = Herwig6Shower{}.term(r);
        CHECK_THAT(term.z, WithinRel(z, 1e-11));

        constexpr double step = 1e-7;
        const auto by_z = detail::herwig6_radiation(z + step, xi, 0);
        const auto by_xi = detail::herwig6_radiation(z, xi + step, 0);
        const double area =
            std::abs((by_z.x - r.x) * (by_xi.y - r.y) - (by_z.y - r.y) * (by_xi.x - r.x));
        const double kernel = 0.5 * (z * z + (1.0 - z) * (1.0 - z));
        CHECK_THAT(term.kernels.gluon_to_quark * area / (step * step),
                   WithinRel(xi < z * z ? kernel / xi : 0.0, 1e-4));
    }
}

TEST_CASE("Pythia's term with a fall-off is the mean over the starting scales that events get") {
    const Pythia8Shower smooth{{.factor = 0.8, .falloff = 0.7}};
    for (const double y : {0.9, 0.6, 0.2, -0.2, -0.6}) {
        const Radiation<double> r{0.4, y};
        constexpr int steps = 2000;
        double mean = 0.0;
        for (int step = 0; step < steps; ++step) {
            const Pythia8Shower sharp{{.factor = smooth.s_scale(1.0, (step + 0.5) / steps)}};
            mean += sharp.term(r).kernels.gluon_to_quark / steps;
        }
        const double full = Pythia8Shower{{.factor = 10.0}}.term(r).kernels.gluon_to_quark;
        CHECK_THAT(smooth.term(r).kernels.gluon_to_quark, WithinAbs(mean, full / steps));
    }
}

TEST_CASE("showers refuse bad parameters by name") {
    CHECK_THROWS_WITH(Herwig6Shower({.alpha = 0.5}), mentions("g-alpha"));
    CHECK_THROWS_WITH(Herwig6Shower({.beta = 0.0}), mentions("g-beta"));
    CHECK_THROWS_WITH(Herwig7Shower({.beta = 2.0}), mentions("g-beta"));
    CHECK_THROWS_WITH(Pythia8Shower({.factor = 0.0}), mentions("start-factor"));
    CHECK_THROWS_WITH(Pythia8Shower({.falloff = 1.0}), mentions("start-falloff"));
}
