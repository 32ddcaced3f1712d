#include <cmath>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/matching/detail/s_events.hpp"
#include "mcnlo/process/ww.hpp"
#include "support/drell_yan.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

TEST_CASE("S and H are finite at the corners and faces of the unit cube") {
    const double energy = GENERATE(160.8, 13'600.0, 100'000.0);
    RandomStream random{1, "corners"};
    constexpr std::array edges{0x1p-53, 1e-9, 1e-4, 0.5, 1.0 - 1e-4, 1.0 - 1e-9, 1.0 - 0x1p-53};
    for (const auto& [name, shower] : support::every_shower()) {
        for (const Matching matching : {Matching::additive, Matching::positive}) {
            const Matched model{WW{}, Collider::pp(energy), shower, {}, {.matching = matching}};
            for (const auto& events : model.event_classes()) {
                std::vector<Pack> u(events.dimensions());
                for (std::size_t trial = 0; trial < 4000 / lanes; ++trial) {
                    for (Pack& coordinate : u) {
                        coordinate = lane_by_lane(
                            [&](double) { return edges[random.bits() % edges.size()]; }, Pack{});
                    }
                    CAPTURE(energy, name, events.name(), trial);
                    REQUIRE(all(events.evaluate(u).magnitude < HUGE_VAL));
                }
            }
        }
    }
}

TEST_CASE("real minus MC does not grow towards any soft or collinear limit") {
    // With the Jacobian of its map. Rounding noise, or any term left uncancelled, would grow as
    // fast as the distance shrinks.
    constexpr std::size_t x_coordinate = 3;
    constexpr std::size_t y_coordinate = 4;
    for (const auto& [name, shower] : support::every_shower()) {
        for (const auto& events : Matched{WW{}, Collider::pp(13'600.0), shower}.event_classes()) {
            const auto greatest = [&, &of = events](double x_distance, double y_distance) {
                RandomStream random{2, "limits"};
                double result = 0.0;
                for (std::size_t trial = 0; trial < 2000 / lanes; ++trial) {
                    std::vector<Pack> u = support::uniform_point(of.dimensions(), random);
                    u[x_coordinate] *= x_distance;
                    u[y_coordinate] *= y_distance;
                    u[y_coordinate] = trial % 2 == 0 ? u[y_coordinate] : 1.0 - u[y_coordinate];
                    const Pack magnitude = of.evaluate(u).magnitude;
                    for (std::size_t lane = 0; lane < lanes; ++lane) {
                        result = max(magnitude[lane], result);
                    }
                }
                return result;
            };
            if (events.name() == "H") {
                // The same points at each distance, since a maximum over other points is noisy.
                const auto towards_each_limit = [&](double distance) {
                    const double both = std::sqrt(distance);
                    return std::array{greatest(distance, 1.0), greatest(1.0, distance),
                                      greatest(both, both)};
                };
                const auto near = towards_each_limit(1e-2);
                for (const double distance : {1e-3, 1e-4, 1e-5, 1e-6}) {
                    const auto nearer = towards_each_limit(distance);
                    for (std::size_t limit = 0; limit < near.size(); ++limit) {
                        CAPTURE(name, distance, limit);
                        CHECK(nearer[limit] < 2.0 * near[limit]);
                    }
                }
            }
        }
    }
}

TEST_CASE("each MC term counts in S at the Born point that the shower would have emitted from") {
    // S minus the MC terms that H subtracts must not depend on the shower, Born point by Born
    // point. The terms are integrated here from H's own code, over emissions made off that Born
    // point.
    using namespace mcnlo::detail;
    const Collider collider = Collider::pp(3000.0);
    RandomStream random{3, "born point"};
    for (int trial = 0; trial < 3; ++trial) {
        const std::array<Pack, 3> born_coordinates{random.uniform(), random.uniform(),
                                                   random.uniform()};
        std::vector<Estimate> results;
        for (const AnyShower& shower : std::initializer_list<AnyShower>{
                 Pythia8Shower{}, Herwig6Shower{}, Herwig6Shower{{}, LongitudinalProjection{}},
                 Herwig7Shower{}}) {
            const MatchedSetup setup{AnyQcdProcess::of_singlet(WW{}), collider, shower, {}, {}};
            const SEvents s_events{setup, 0};
            const Point born = sample_born_point(setup, 0, born_coordinates);
            support::Mean mean;
            for (std::size_t step = 0; step < 60'000 / lanes; ++step) {
                std::vector<Pack> u = support::uniform_point(s_events.dimensions(), random);
                std::ranges::copy(born_coordinates, u.begin());
                Pack value = s_events.evaluate(u).value / born.measure;
                const auto [x, dx] = sample_x(log(0.4 * min(born.fractions[0], born.fractions[1])),
                                              support::uniform_pack(random));
                const auto [y, dy] = sample_y(support::uniform_pack(random));
                const SampledRadiation sampled{{x, y}, dx * dy};
                for (const Leg leg : both_legs) {
                    const AnyProjection& projection = setup.shower.projection();
                    const RealPoint real = radiate(setup, projection, born, leg, sampled.radiation,
                                                   angle_of_turns(support::uniform_pack(random)));
                    const EmissionTerms terms{setup, real, setup.topology.groups()};
                    const EmissionLuminosities luminosities = terms.luminosities(setup.nominal);
                    const Pack jacobian = select(
                        real.fractions[0] < 1.0 && real.fractions[1] < 1.0,
                        projection.jacobian(born.fractions, real.fractions, real.radiation), 0.0);
                    // One common term, which knows no shower, keeps the integral finite.
                    const Luminosity collinear = setup.luminosity(
                        setup.nominal,
                        SpectatorProjection::real_fractions(born.fractions, sampled.radiation, leg),
                        born.scale);
                    const auto kernels = Pythia8Shower{{.factor = 1e3}}
                                             .term(sampled.radiation.seen_from(leg))
                                             .kernels;
                    const auto amplitudes = setup.process.born(born.all());
                    for (const std::size_t group : setup.topology.groups()) {
                        for (const RealChannel& channel : setup.topology.real(group)) {
                            if (channel.is_made_by(leg)) {
                                const Channel& origin = setup.topology.born()[channel.born[leg]];
                                const Pack common =
                                    collinear.of(channel) * amplitudes.of(origin) *
                                    kernels.of(incoming(channel, leg), incoming(origin, leg));
                                const Pack mc =
                                    luminosities.mc[leg].of(channel) * terms.of(channel).mc[leg];
                                value -= sampled.volume * (times_measure(jacobian, mc) - common);
                            }
                        }
                    }
                }
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    mean.add(value[lane]);
                }
            }
            results.push_back(mean.estimate());
        }
        CHECK(results[0].error < 0.01 * results[0].value);
        CHECK(support::pull(results[0], results[1]) < 4.0);
        CHECK(support::pull(results[0], results[2]) < 4.0);
        CHECK(support::pull(results[0], results[3]) < 4.0);
    }
}

TEST_CASE("the check of limits finds a real matrix element that is 1% off in one channel") {
    struct Wrong : support::VectorBoson {
        static ProcessInfo info() {
            ProcessInfo result = VectorBoson::info();
            result.real_channels[1].factor = 1.01;
            return result;
        }
    };
    CHECK(check_limits(support::VectorBoson{}, Herwig6Shower{}).passed());
    const LimitReport report = check_limits(Wrong{}, Herwig6Shower{});
    CHECK_FALSE(report.passed());
    CHECK(report.where == "the -z collinear limit of 2 21 -> 1");
}
