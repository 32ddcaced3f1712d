#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "mcnlo/process/boson_jet.hpp"
#include "mcnlo/process/detail/jet_phase_space.hpp"

#include "support/catch.hpp"
#include "support/statistics.hpp"

namespace {

using namespace mcnlo;

TEST_CASE("A parton and its recoil are on shell, balance, and stay below the greatest mass") {
    RandomStream random{1, "jet and recoil"};
    for (int trial = 0; trial < 20'000; ++trial) {
        const double greatest = 10.0 * std::pow(1e4, random.uniform());
        const double mass = trial % 4 == 0 ? 0.0 : greatest * std::pow(1e-4, random.uniform());
        const double cut = std::pow(2e3, random.uniform());
        // Every fifth coordinate lies on an edge of the square.
        const auto coordinate = [&] {
            const double r = random.uniform();
            return random.uniform() < 0.2 ? std::round(r) : r;
        };
        const std::array r{coordinate(), coordinate()};
        const auto [jet, recoil, point] = detail::jet_and_recoil(mass, cut, greatest, r[0], r[1]);
        const FourVector<double> sum = jet + recoil.four_vector();
        CAPTURE(greatest, mass, cut, r);
        REQUIRE(std::isfinite(point.weight));
        REQUIRE(point.weight >= 0.0);
        REQUIRE(point.mass <= greatest * (1.0 + 1e-9));
        REQUIRE(std::abs(sum.e - point.mass) + std::abs(sum.x) + std::abs(sum.z) <
                1e-12 * point.mass);
        REQUIRE(std::abs(mass_squared(jet)) < 1e-12 * jet.e * jet.e);
        REQUIRE(std::abs(mass_squared(recoil.four_vector()) - mass * mass) <
                1e-12 * point.mass * point.mass);
    }
}

TEST_CASE("A parton and its recoil fill phase space, whatever the cut") {
    constexpr double greatest = 500.0;
    constexpr int steps = 400;
    for (const double mass : {0.0, 91.0, 450.0}) {
        for (const double cut : {1.0, 30.0, 1000.0}) {
            double volume = 0.0;
            double moment = 0.0;
            for (int i = 0; i < steps; ++i) {
                for (int j = 0; j < steps; ++j) {
                    const auto [jet, recoil, point] = detail::jet_and_recoil(
                        mass, cut, greatest, (i + 0.5) / steps, (j + 0.5) / steps);
                    volume += point.weight / (steps * steps);
                    moment += point.weight / (steps * steps) * jet.z * jet.z / (jet.e * jet.e);
                }
            }
            // The integral of (1 - m^2/M^2)/(8 pi) over M^2.
            const double lost = mass > 0.0 ? 2.0 * mass * mass * std::log(greatest / mass) : 0.0;
            const double expected =
                (greatest * greatest - mass * mass - lost) / (8.0 * std::numbers::pi);
            CAPTURE(mass, cut);
            // The midpoint rule is good to about 0.3% at the edge in pT, which is a square root.
            CHECK_THAT(volume, WithinRel(expected, 5e-3));
            CHECK_THAT(moment, WithinRel(expected / 3.0, 5e-3));
        }
    }
}

TEST_CASE("Two leptons and a parton fill the Dalitz plot within the window") {
    constexpr double greatest = 300.0;
    constexpr double low = 60.0;
    constexpr double high = 120.0;
    const AnyQcdProcess process = ZJet{Decays{.mll = {low, high}}};
    RandomStream random{1, "Dalitz plot"};
    support::Mean volume;
    support::Mean asymmetry;
    for (std::size_t drawn = 0; drawn < 400'000; drawn += lanes) {
        std::array<FourVector<Pack>, 3> p{};
        const auto [mass, weight] =
            process.phase_space(0, support::uniform_point(5, random), greatest, p);
        const FourVector<Pack> sum = p[0] + p[1] + p[2];
        REQUIRE(all(abs(sum.e - mass) + abs(sum.x) + abs(sum.y) + abs(sum.z) < 1e-12 * mass));
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            volume.add(weight[lane]);
            asymmetry.add((weight * (p[0].e - p[1].e + p[0].x - p[1].x) / mass)[lane]);
        }
    }
    // The integral over m^2 of M^2 - m^2 - m^2 ln(M^2/m^2), at the greatest M.
    const auto primitive = [](double s) {
        return greatest * greatest * s - s * s * (0.75 + 0.5 * std::log(greatest * greatest / s));
    };
    const double expected =
        (primitive(high * high) - primitive(low * low)) / (128.0 * std::pow(std::numbers::pi, 3));
    CHECK(support::pull(volume.estimate(), {expected, 0.0}) < 4.0);
    CHECK(volume.estimate().error < 0.01 * expected);
    CHECK(support::pull(asymmetry.estimate(), {0.0, 0.0}) < 4.0);
}

}  // namespace
