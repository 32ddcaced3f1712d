#include <optional>

#include "mcnlo/process/single_top.hpp"
#include "mcnlo/process/z.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// Damps more gently than the positive scheme.
struct SmoothScheme {
    static constexpr bool damps = true;

    [[nodiscard]] static Pack damping(const Pack& ratio, const Radiation<Pack>& /*radiation*/) {
        return min(2.0 * ratio / (1.0 + ratio), 1.0);
    }
};

/// HERWIG's terms, with an evolution that proposes one collinear gluon off the first beam.
struct ShowerWithOneProposal : Herwig6Shower<> {
    struct Once {
        int parton;
        bool has_proposed = false;

        [[nodiscard]] std::optional<Proposal> next() {
            if (std::exchange(has_proposed, true)) {
                return std::nullopt;
            }
            return Proposal{.source = 0, .parent = parton, .radiation = {0.999, 0.99}};
        }
        [[nodiscard]] static double scale() { return 3.0; }
    };

    [[nodiscard]] static Once evolution(const BornEvent& born, RandomStream& /*random*/) {
        return {born.partons[0]};
    }
};

}  // namespace

TEST_CASE("a scheme of one's own keeps the total, and has negative weights between the two") {
    const auto with = [](const MatchingOptions& matching, std::uint64_t seed) {
        return support::integrated(
            Matched{Z{}, Collider::pp(13'000.0), Pythia8Shower{}, {}, matching}, 1e-3, seed);
    };
    const Integration additive = with({.scheme = AdditiveScheme{}}, 1);
    const Integration smooth = with({.scheme = SmoothScheme{}}, 2);
    const Integration positive = with({.scheme = PositiveScheme{}}, 3);
    CHECK(support::pull(smooth.integral, additive.integral) < 4.0);
    CHECK(support::pull(smooth.integral, positive.integral) < 4.0);
    const auto negative = [](const Integration& of) {
        return support::negative_fraction(of.integral, of.absolute);
    };
    CHECK(negative(positive) < negative(smooth));
    CHECK(negative(smooth) < negative(additive));
}

TEST_CASE("a scheme is named in one way only, and its damping must be a probability") {
    struct Excessive : SmoothScheme {
        [[nodiscard]] static Pack damping(const Pack& /*ratio*/, const Radiation<Pack>& /*r*/) {
            return 1.5;
        }
    };
    const auto run = [](const MatchingOptions& matching) {
        return support::integrated(
            Matched{Z{}, Collider::pp(13'000.0), Pythia8Shower{}, {}, matching}, 0.1);
    };
    CHECK_THROWS_WITH(run({.matching = Matching::positive, .scheme = SmoothScheme{}}),
                      mentions("takes the place of"));
    CHECK_THROWS_WITH(run({.scheme = Excessive{}}), mentions("in [0, 1], not 1.5"));
}

TEST_CASE("any shower can have the library make its first emission") {
    static_assert(OffersFirstEmission<ShowerWithOneProposal>);
    static_assert(!OffersFirstEmission<Herwig6Shower<>>);
    auto generator = support::generator_of(
        {Z{}, Collider::pp(13'000.0), ShowerWithOneProposal(), {}, support::positive_matching()},
        0.02);
    double born = 0.0;
    double emitted = 0.0;
    for (const Event& event : generator.events(500)) {
        if (event.process == s_event) {
            CHECK(event.shower_scale == 3.0);
            ++(event.particles.back().id == gluon ? emitted : born);
        }
    }
    // So near the limits, Q is within a per cent of 1.
    CHECK(born < 0.03 * emitted);
}

TEST_CASE("the positive scheme is the same by its name and as a policy") {
    const auto with = [](const MatchingOptions& matching) {
        return support::integrated(
            Matched{SingleTop{}, Collider::pp(13'000.0), Pythia8Shower{}, {}, matching}, 0.05);
    };
    CHECK(with({.scheme = PositiveScheme{}}).absolute.value ==
          with({.matching = Matching::positive}).absolute.value);
}

TEST_CASE("first emissions do not depend on the events that wait beside them") {
    const Matched model{SingleTop{SingleTopChannel::t, TopCharge::both, 172.5, {TopDecay::none}},
                        Collider::pp(13'000.0),
                        Pythia8Shower{},
                        {},
                        support::positive_matching()};
    const auto s_events = model.event_classes().front();
    constexpr std::size_t packs = 64 / lanes;
    RandomStream random{1, "points"};
    std::vector<std::vector<Pack>> points(packs, std::vector<Pack>(s_events.dimensions()));
    std::vector<AcceptedPoints> accepted;
    for (std::vector<Pack>& point : points) {
        for (Pack& coordinate : point) {
            coordinate = detail::pack_of([&](std::size_t) { return 0.2 + 0.4 * random.uniform(); });
        }
        accepted.push_back({point, s_events.evaluate(point), 1.0});
    }
    const auto made = [&](std::size_t at_once) {
        std::vector<Event> events(packs * lanes);
        std::vector<Event*> targets(events.size());
        std::ranges::transform(events, targets.begin(), [](Event& event) { return &event; });
        RandomStream numbers{2, "events"};
        for (std::size_t first = 0; first < packs; first += at_once) {
            s_events.fill_packs(std::span{accepted}.subspan(first, at_once), numbers,
                                std::span{targets}.subspan(first * lanes, at_once * lanes));
        }
        return events;
    };
    const std::vector<Event> together = made(packs);
    const std::vector<Event> apart = made(1);
    for (std::size_t i = 0; i < together.size(); ++i) {
        CHECK(together[i].shower_scale == apart[i].shower_scale);
        CHECK(together[i].particles.back().momentum.x == apart[i].particles.back().momentum.x);
    }
    CHECK(std::ranges::count(together, 5U,
                             [](const Event& event) { return event.particles.size(); }) > 32);
}
