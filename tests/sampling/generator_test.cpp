#include "mcnlo/sampling/generator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <ranges>
#include <set>
#include <stdexcept>
#include <tuple>

#include "mcnlo/sampling/detail/stored_state.hpp"
#include "mcnlo/sampling/detail/walk.hpp"
#include "support/catch.hpp"
#include "support/statistics.hpp"

namespace {

using mcnlo::EventRange;
using mcnlo::Generator;

struct Dot {
    double x;
    double noise;
    double weight;
    std::uint64_t number = 0;

    friend bool operator==(const Dot&, const Dot&) = default;
};

/// Changes sign, and has a ridge that no product of one-dimensional maps can follow.
struct Ridge {
    using event_type = Dot;
    double height = 30.0;

    [[nodiscard]] static std::string name() { return "ridge"; }
    [[nodiscard]] static std::size_t dimensions() { return 2; }
    [[nodiscard]] double evaluate(std::span<const double> u) const {
        return (u[0] - 0.25) * (std::fmod(u[0] + u[1], 1.0) < 0.1 ? height : 1.0);
    }
    [[nodiscard]] static Dot event(std::span<const double> u, double weight,
                                   mcnlo::RandomStream& random) {
        return {u[0], random.uniform(), weight};
    }
};

/// A pack class whose weight varies along an axis that is not adapted to.
struct Slope {
    using event_type = Dot;

    [[nodiscard]] static std::string name() { return "slope"; }
    [[nodiscard]] static std::size_t dimensions() { return 2; }
    [[nodiscard]] static std::size_t adaptive_dimensions() { return 1; }
    [[nodiscard]] static mcnlo::Sample<mcnlo::Pack> evaluate(std::span<const mcnlo::Pack> u) {
        const mcnlo::Pack value = 4.0 * u[0] * u[1];
        return {value, value, 1.0 + u[1]};
    }
    static void fill(const mcnlo::AcceptedPoints& accepted, mcnlo::RandomStream& random,
                     std::span<Dot* const> events) {
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            *events[lane] = {accepted.sample.label[lane], random.uniform(), accepted.unit_weight};
        }
    }
};

struct Mixture {
    Ridge ridge{};

    [[nodiscard]] std::tuple<Ridge, Slope> event_classes() const { return {ridge, {}}; }
    [[nodiscard]] static std::uint64_t run_info(const mcnlo::Integration& integration) {
        return integration.seed;
    }
};

constexpr double ridge_j = 3.9 * 5.0 / 16.0;
constexpr double mixture_j = ridge_j + 1.0;

/// The integral of the mixture's magnitude over Dot::x from 0.
double mixture_below(double x) {
    const double shifted = std::min(x, 1.0) - 0.25;
    return 3.9 * (1.0 / 32.0 + 0.5 * shifted * std::abs(shifted)) +
           std::pow(std::max(x - 1.0, 0.0), 2);
}

const mcnlo::SamplerState& mixture_state() {
    static const mcnlo::SamplerState state = Generator{Mixture{}, {.seed = 1}}.state();
    return state;
}

Generator<Mixture> resumed(const mcnlo::SamplingOptions& options = {}) {
    return {Mixture{}, mixture_state(), options};
}

std::vector<Dot> dots_of(Generator<Mixture>& generator, const EventRange& range) {
    std::vector<Dot> dots;
    std::ranges::copy(generator.events(range), std::back_inserter(dots));
    return dots;
}

/// Copies are correlated, so errors come from the spread of independent blocks.
void check_distribution(double bound_factor, std::uint64_t blocks, std::size_t prefix,
                        const mcnlo::SamplerState& state = mixture_state()) {
    using Shares = std::array<double, 8>;
    std::array<mcnlo::detail::sampling::Tally, 8> bins;
    Generator{Mixture{}, state, {.seed = 3, .bound_factor = bound_factor}}.for_each_block(
        1024 * blocks,
        [&](std::span<Dot> dots) {
            Shares shares{};
            for (const Dot& dot : dots.first(prefix)) {
                shares.at(static_cast<std::size_t>(4.0 * dot.x)) += 1.0 / double(prefix);
            }
            return shares;
        },
        [&](const Shares& shares) {
            for (std::size_t bin = 0; bin < bins.size(); ++bin) {
                bins[bin].integrals.push_back(shares[bin]);
            }
        });
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
        const double low = static_cast<double>(bin) / 4.0;
        const auto [share, error] = bins[bin].integral();
        CAPTURE(bound_factor, prefix, bin);
        CHECK_THAT(share, WithinAbs((mixture_below(low + 0.25) - mixture_below(low)) / mixture_j,
                                    4.0 * error));
    }
}

/// Bounds that are far too low in one cell of five, as if the learning had gone wrong.
mcnlo::SamplerState spoilt_state() {
    mcnlo::SamplerState state = mixture_state();
    for (mcnlo::ClassState& one : state.classes) {
        for (std::size_t cell = 0; cell < one.bounds.size(); cell += 5) {
            one.bounds[cell] *= 0.08;
        }
    }
    return state;
}

/// Rises to 90 times its mean in a corner, of which the training points see only the foot.
struct Corner {
    using event_type = Dot;

    [[nodiscard]] static std::size_t dimensions() { return 4; }
    [[nodiscard]] static double evaluate(std::span<const double> u) {
        return 1.0 + 90.0 * std::pow(u[0] * u[1] * u[2] * u[3], 20);
    }
    [[nodiscard]] static Dot event(std::span<const double> u, double weight,
                                   mcnlo::RandomStream& /*random*/) {
        return {u[0], 0.0, weight};
    }
};

}  // namespace

static_assert(std::ranges::input_range<mcnlo::EventStream<Dot>>);
static_assert(mcnlo::EventModel<Ridge> && mcnlo::EventModel<std::vector<Slope>>);
static_assert(!mcnlo::EventModel<int>);

TEST_CASE("Events follow the integrand, however low the bounds") {
    check_distribution(1.0, 600, 1024);
    check_distribution(0.3, 1000, 1024);
    check_distribution(1e-3, 4000, 1024);
    check_distribution(0.01, 2000, 1);
}

TEST_CASE("Surplus copies get points of their own, without bias") {
    check_distribution(1.0, 250, 1024, spoilt_state());

    Generator generator{Mixture{}, spoilt_state(), {.threads = 1}};
    const std::vector<Dot> dots = dots_of(generator, 20'000);
    std::map<double, int> copies;
    int most = 0;
    for (const Dot& dot : dots) {
        most = std::max(most, ++copies[dot.x]);
    }
    CHECK(most == 3);
    CHECK(generator.statistics().total.most_copies > 10);
    CHECK(generator.statistics().total.repeats_matter());

    Generator part{Mixture{}, spoilt_state(), {.threads = 3}};
    CHECK(dots_of(part, {7'000, 20'000}) == std::vector(dots.begin() + 7'000, dots.end()));
}

TEST_CASE("The steps of surplus copies keep their distribution") {
    using namespace mcnlo::detail::sampling;
    const Term term = make_term(std::make_shared<const Slope>());
    mcnlo::RandomStream random{1, "starts"};
    std::vector<Site> starts(20'000);
    for (Site& site : starts) {
        site.u = {std::sqrt(random.uniform()), std::sqrt(random.uniform())};
    }
    Walk walk{term, starts};
    for (int step = 0; step < 40; ++step) {
        walk.step(1.0, [](const Site& site) { return site.weight; }, random);
    }
    support::Mean product;
    for (std::size_t chain = 0; chain < starts.size(); ++chain) {
        REQUIRE(walk.sites()[chain].u != starts[chain].u);
        product.add(walk.sites()[chain].u[0] * walk.sites()[chain].u[1]);
    }
    CHECK(support::pull(product.estimate(), {4.0 / 9.0, 0.0}) < 4.0);
}

TEST_CASE("Bounds reach into a corner that the training points miss") {
    using namespace mcnlo::detail::sampling;
    Generator generator{Corner{}, {.seed = GENERATE(1U, 2U, 3U), .threads = 1}};
    const mcnlo::ClassState& learnt = generator.state().classes.front();
    const Envelope envelope =
        make_envelope(make_term(std::make_shared<const Corner>()), learnt, 1.0);
    constexpr double side = 0.2;
    mcnlo::RandomStream random{1, "corner"};
    std::vector<Site> sites(50'000, {std::vector<double>(4)});
    for (Site& site : sites) {
        std::ranges::generate(site.u, [&] { return 1.0 - side * random.uniform(); });
    }
    weigh(envelope.term, sites);
    support::Mean excess;
    for (const Site& site : sites) {
        excess.add(std::max(site.weight - 5.0 * envelope.tree.bound_at(site.u), 0.0));
    }
    // The share of events beyond a trial's fifth. Without the search of the tails it is about 4e-5.
    CHECK(excess.estimate().value * std::pow(side, 4) < 1e-6);
}

TEST_CASE("Events follow the integrand, with many blocks", "[.validation]") {
    for (const double factor : {1.0, 0.1, 0.01, 1e-3, 1e-5}) {
        check_distribution(factor, 10'000, 1024);
    }
}

TEST_CASE("Events have the weight +-J, and are counted") {
    Generator generator{Mixture{}, {.seed = 5}};
    CHECK(generator.run_info() == 5);
    const auto [j, j_error] = generator.integration().absolute;
    CHECK_THAT(j, WithinAbs(mixture_j, 4.0 * j_error));
    CHECK(j_error <= 1e-3 * j);
    const std::vector<Dot> dots = dots_of(generator, 100'000);
    CHECK(std::ranges::all_of(
        dots, [unit = j](const Dot& dot) { return dot.weight == (dot.x < 0.25 ? -unit : unit); }));
    std::set<double> points;
    for (const Dot& dot : dots) {
        points.insert(dot.x);
    }
    const auto count = [&](const auto& condition) {
        return static_cast<std::uint64_t>(std::ranges::count_if(dots, condition, &Dot::x));
    };
    const mcnlo::RunStatistics& statistics = generator.statistics();
    CHECK(statistics.total.events == 100'000);
    CHECK(statistics.total.negative == count([](double x) { return x < 0.25; }));
    CHECK(statistics.of("slope").events == count([](double x) { return x > 1.0; }));
    CHECK(statistics.of("slope").negative == 0);
    // In the last block, the first copy of a point may lie beyond the range.
    CHECK_THAT(double(statistics.total.repeated),
               WithinAbs(double(dots.size() - points.size()), 8));
    CHECK(statistics.total.overweight_share() < 2e-3);
    // A bound that ignored the correlation would give less than 3.9/30.
    CHECK(statistics.of("ridge").efficiency() > 0.25);

    auto low = resumed({.bound_factor = 0.01});
    static_cast<void>(dots_of(low, 5000));
    CHECK(low.statistics().total.overweight_share() > 0.9);
}

TEST_CASE("Events depend on neither the threads nor the split into shards") {
    Generator fresh{Mixture{}, {.seed = 1, .threads = 1}};
    const std::vector<Dot> whole = dots_of(fresh, 20'001);
    REQUIRE(whole.size() == 20'001);
    CHECK(whole[12'345].number == 12'345);
    CHECK(fresh.state() == mixture_state());
    for (const unsigned threads : {1U, 2U, 7U}) {
        Generator threaded{Mixture{}, {.seed = 1, .threads = threads}};
        CHECK(dots_of(threaded, 20'001) == whole);
        std::vector<Dot> joined;
        for (std::uint64_t index = 0; index < threads; ++index) {
            resumed({.threads = threads})
                .for_each_block(
                    mcnlo::shard(20'001, index, threads),
                    [](std::span<Dot> dots) { return std::vector(dots.begin(), dots.end()); },
                    [&](const auto& dots) {
                        joined.insert(joined.end(), dots.begin(), dots.end());
                    });
        }
        CHECK(joined == whole);
    }
}

TEST_CASE("Event numbers are 64-bit, and seeds share no event") {
    std::set<double> points;
    std::uint64_t repeats = 0;
    for (const std::uint64_t seed : {0ULL, 1ULL, 2ULL, (1ULL << 32U) + 1}) {
        auto generator = resumed({.seed = seed});
        CHECK(generator.integration().seed == seed);
        for (const std::uint64_t first : {0ULL, 1ULL << 42U}) {
            const std::vector<Dot> dots = dots_of(generator, {first, first + 2048});
            CHECK(dots.back().number == first + 2047);
            for (const Dot& dot : dots) {
                points.insert(dot.x);
            }
        }
        repeats += generator.statistics().total.repeated;
    }
    CHECK(points.size() + repeats == 16'384);
}

TEST_CASE("Ranges of events may be empty, abandoned or wrong") {
    auto generator = resumed({.threads = 3});
    CHECK(dots_of(generator, 0).empty());
    CHECK(dots_of(generator, mcnlo::shard(2, 2, 3)).empty());
    // The stream outlives its generator, and is left long before its end.
    auto stream = resumed({.threads = 3}).events(1'000'000'000'000);
    CHECK(*stream.begin() == dots_of(generator, 1).front());
    CHECK_THROWS_AS(EventRange(5, 4), mcnlo::InputError);
    CHECK_THROWS_WITH(mcnlo::shard(10, 3, 3), mentions("3/3"));
}

TEST_CASE("Exceptions reach the caller, after the earlier blocks") {
    std::size_t consumed = 0;
    const auto work = [](std::span<Dot> dots) {
        return dots[0].number < 3000 ? dots.size() : throw std::logic_error{"on a worker"};
    };
    auto generator = resumed({.threads = 7});
    CHECK_THROWS_WITH(
        generator.for_each_block(100'000, work, [&](std::size_t n) { consumed += n; }),
        "on a worker");
    CHECK(consumed == 3072);
    auto cancelled = resumed({.threads = 2, .progress = [](const mcnlo::Progress& progress) {
                                  if (progress.done > 0) {
                                      throw std::logic_error{"cancelled"};
                                  }
                              }});
    CHECK_THROWS_WITH(dots_of(cancelled, 100'000), "cancelled");
}

TEST_CASE("A state must fit the model") {
    const auto start_after = [](const auto& change) {
        mcnlo::SamplerState state = mixture_state();
        change(state.classes);
        return Generator{Mixture{}, state};
    };
    CHECK_THROWS_WITH(start_after([](auto& c) { c.pop_back(); }), mentions("1 event classes"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[0].name = "S"; }), mentions("name"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[1].dimensions = 3; }), mentions("3 dimensions"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[0].grid[5] = 1.0; }), mentions("grid"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[0].splits.pop_back(); }), mentions("cells"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[0].splits[0] = 17; }), mentions("cells"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[0].splits.assign(100'000, 4); }),
                      mentions("cells"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[1].bounds[0] = -1.0; }), mentions("bounds"));
    CHECK_THROWS_WITH(start_after([](auto& c) { c[1].absolute.value = NAN; }),
                      mentions("integrals"));
    CHECK_THROWS_WITH(Generator(Mixture{{31.0}}, mixture_state()), mentions("another integrand"));
}

TEST_CASE("Another release's state is used if it fits, and is learnt again if not") {
    mcnlo::SamplerState old = Generator{Mixture{{31.0}}, {.seed = 5, .precision = 3e-3}}.state();
    old.release = "0.1.0";
    CHECK(Generator(Mixture{{31.0}}, old).state() == old);

    Generator migrated{Mixture{}, old, {.seed = 9}};
    const mcnlo::SamplerState fresh = Generator{Mixture{}, {.seed = 5, .precision = 3e-3}}.state();
    CHECK(migrated.state() == fresh);
    CHECK(migrated.integration().seed == 9);
    Generator loaded{Mixture{}, fresh, {.seed = 9}};
    CHECK(dots_of(migrated, 100) == dots_of(loaded, 100));
}

TEST_CASE("A class that is zero makes no events") {
    struct Scaled : Ridge {
        double factor;
        [[nodiscard]] double evaluate(std::span<const double> u) const { return factor * u[0]; }
    };
    Generator some{std::vector<Scaled>{{{}, 0.0}, {{}, -2.0}}};
    CHECK(std::ranges::count_if(some.events(3000),
                                [](const Dot& dot) { return dot.weight < 0.0; }) == 3000);
    Generator none{Scaled{{}, 0.0}};
    CHECK_THROWS_WITH(none.events(1), mentions("zero"));
}

TEST_CASE("The events of terms that cancel have the mean weight I") {
    struct Cancelling {
        using event_type = double;
        double magnitude = 3.0;

        [[nodiscard]] static std::size_t dimensions() { return 1; }
        [[nodiscard]] mcnlo::Sample<double> evaluate(std::span<const double> /*u*/) const {
            return {1.0, magnitude, 0.0};
        }
        [[nodiscard]] static double event(std::span<const double> /*u*/, double weight,
                                          mcnlo::RandomStream& /*random*/) {
            return weight;
        }
    };
    constexpr std::uint64_t count = 40'000;
    Generator generator{Cancelling{}};
    double sum = 0.0;
    for (const double weight : generator.events(count)) {
        sum += weight;
    }
    CHECK_THAT(sum / count, WithinAbs(1.0, 4.0 * std::sqrt((9.0 - 1.0) / count)));
    CHECK_THROWS_WITH(Generator{Cancelling{0.5}}, mentions("magnitude 0.5 for the value 1"));
}
