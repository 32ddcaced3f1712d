#include <array>
#include <cmath>
#include <memory>

#include "mcnlo/sampling/generator.hpp"
#include "support/catch.hpp"
#include "support/statistics.hpp"

namespace screen_test {

using namespace mcnlo;

struct Stripe {
    double phase;
    double y;
    double weight;

    friend bool operator==(const Stripe&, const Stripe&) = default;
};

/// Stripes that are too fine for the cells, times a slope that the estimate lacks. The estimate
/// also vanishes for y below `blind`.
struct Stripes {
    using event_type = Stripe;
    double blind = 0.0;
    std::shared_ptr<std::size_t> computed = std::make_shared<std::size_t>();

    [[nodiscard]] static Pack phase(const Pack& x) {
        return lane_by_lane([](double one) { return std::fmod(5000.0 * one, 1.0); }, x);
    }
    [[nodiscard]] static std::size_t dimensions() { return 2; }
    [[nodiscard]] static bool has_estimate() { return true; }
    [[nodiscard]] Pack estimate(std::span<const Pack> u) const {
        return select(u[1] < blind, 0.0, 7.0 * detail::square(phase(u[0])));
    }
    [[nodiscard]] Pack evaluate(std::span<const Pack> u) const {
        *computed += lanes;
        return 3.0 * detail::square(phase(u[0])) * (0.9 + 0.2 * u[1]);
    }
    static void fill(const AcceptedPoints& accepted, RandomStream& /*random*/,
                     std::span<Stripe* const> events) {
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            *events[lane] = {phase(accepted.point[0])[lane], accepted.point[1][lane],
                             accepted.unit_weight};
        }
    }
};

void check_distribution(Generator<Stripes>& generator, double low_y) {
    constexpr std::uint64_t events = 200'000;
    std::array<support::Mean, 3> means;
    for (const Stripe& event : generator.events(events)) {
        means[0].add(event.phase);
        means[1].add(event.y);
        means[2].add(event.y < low_y ? 1.0 : 0.0);
    }
    // Copies of a trial are correlated.
    const auto copies = static_cast<double>(generator.statistics().total.most_copies);
    const std::array expected{0.75, 0.45 + 0.2 / 3.0, low_y * (0.9 + 0.1 * low_y)};
    for (std::size_t i = 0; i < means.size(); ++i) {
        const auto [value, error] = means[i].estimate();
        CHECK(support::pull({value, error * std::sqrt(i == 2 ? copies : 1.5)}, {expected[i], 0.0}) <
              4.0);
    }
}

TEST_CASE("An estimate spares most evaluations, and changes no distribution") {
    const Stripes stripes;
    Generator generator{stripes, {.threads = 1}};
    REQUIRE(generator.state().classes[0].screen > 0.0);
    *stripes.computed = 0;
    check_distribution(generator, 0.1);
    const EventCounts& counts = generator.statistics().total;
    CHECK(static_cast<double>(*stripes.computed) < 0.55 * counts.trials);
    CHECK(static_cast<double>(counts.repeated) < 1e-3 * static_cast<double>(counts.events));
}

TEST_CASE("An estimate that misses a region is not used, and would make no bias if it were") {
    const Stripes stripes{.blind = 0.02};
    Generator learner{stripes, {.threads = 1}};
    CHECK(learner.state().classes[0].screen == 0.0);

    SamplerState state = learner.state();
    state.classes[0].screen = 0.5;
    Generator generator{stripes, state, {.threads = 1}};
    check_distribution(generator, stripes.blind);
    // Some copies then get points of their own.
    CHECK(generator.statistics().total.most_copies > 3);

    state.classes[0].screen = -1.0;
    CHECK_THROWS_AS((Generator{stripes, state}), InputError);
}

}  // namespace screen_test
