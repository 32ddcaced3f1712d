#include "mcnlo/qcd/running_coupling.hpp"

#include <cmath>
#include <numbers>

#include "mcnlo/core/random.hpp"
#include "support/catch.hpp"

using namespace mcnlo;

TEST_CASE("The one-loop coupling follows its closed form through thresholds") {
    const auto coupling = RunningCoupling::evolved(
        0.13, 91.0, {.loops = 1, .flavours = 3, .thresholds = {1.5, 4.8, 173.0}});
    const auto inverse = [](double mu) {
        const auto above = [&](double mass) {
            return std::log(std::max(mu, mass) / std::max(91.0, mass));
        };
        return 1.0 / 0.13 + (27.0 * above(0.0) - 2.0 * (above(1.5) + above(4.8) + above(173.0))) /
                                (6.0 * std::numbers::pi);
    };
    RandomStream random{1, "coupling"};
    for (int point = 0; point < 1000; ++point) {
        const double mu = std::pow(1e6, random.uniform());
        CAPTURE(mu);
        REQUIRE_THAT(coupling(mu), WithinRel(1.0 / inverse(mu), 1e-7));
        REQUIRE_THAT(coupling(Pack{mu})[0], WithinRel(coupling(mu), 1e-13));
    }
}

TEST_CASE("Evolving up undoes evolving down, at every order") {
    const Running running{
        .loops = GENERATE(0, 1, 2, 3, 4, 5), .flavours = 3, .thresholds = {1.5, 4.8}};
    const double low = RunningCoupling::evolved(0.118, 91.1876, running)(1.3);
    CHECK_THAT(RunningCoupling::evolved(low, 1.3, running)(91.1876), WithinRel(0.118, 1e-7));
}

TEST_CASE("The expansion in Lambda solves the equation at large scales") {
    const Running running{.loops = GENERATE(2, 3, 4), .flavours = 5};
    const auto expansion = RunningCoupling::analytic({0.21}, running);
    // The first term left out is of the size (b1 ln t / (b0^2 t))^loops.
    const double t = 2.0 * std::log(1e3 / 0.21);
    CHECK_THAT(RunningCoupling::evolved(expansion(1e6), 1e6, running)(1e3),
               WithinRel(expansion(1e3), std::pow(348.0 / 529.0 * std::log(t) / t, running.loops)));
}

TEST_CASE("The expansion in Lambda is right in its last term") {
    const int loops = GENERATE(2, 3, 4);
    const detail::BetaFunction beta{loops, 5};
    // So far up that the first term left out is a hundredth of the last one kept.
    const double t = 2.0 * std::log(1e90);
    CHECK_THAT(
        beta.evolve(beta.expansion(1e150, 1.0), 1e150, 1e90),
        WithinRel(beta.expansion(1e90, 1.0), std::pow(348.0 / 529.0 * std::log(t) / t, loops)));
}

TEST_CASE("A computed coupling is frozen before the Landau pole") {
    const Running running{.loops = GENERATE(1, 2, 3, 4), .flavours = 3};
    for (const auto& coupling : {RunningCoupling::evolved(0.3, 2.0, running),
                                 RunningCoupling::analytic({0.34}, running)}) {
        CHECK(coupling(1e-3) == coupling(0.09));
        CHECK_THAT(coupling(1e-3), WithinAbs(0.9, 0.1));
    }
}

TEST_CASE("A coupling refuses bad parameters") {
    CHECK_THROWS_WITH(RunningCoupling::evolved(11.8, 91.0, {}), mentions("alpha_s"));
    CHECK_THROWS_WITH(RunningCoupling::evolved(0.1, 91.0, {.loops = 6}), mentions("loops"));
    CHECK_THROWS_WITH(RunningCoupling::evolved(0.1, 91.0, {.flavours = 3, .thresholds = {5, 1}}),
                      mentions("threshold"));
    CHECK_THROWS_WITH(RunningCoupling::analytic({0.2, 0.3}, {}), mentions("Lambda"));
    CHECK_THROWS_WITH(RunningCoupling::tabulated({1, 2}, {0.3, -0.2}), mentions("positive"));
}
