#include "mcnlo/sampling/integrator.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <set>
#include <stdexcept>
#include <thread>

#include "support/catch.hpp"
#include "support/integrands.hpp"

namespace {

using mcnlo::integrate;
using mcnlo::Integration;
using mcnlo::Outcome;
using mcnlo::Pack;
using Point = std::span<const double>;

struct NamedFunction {
    std::string label;
    std::size_t size;
    std::function<double(Point)> function;
    double time = 1.0;

    [[nodiscard]] std::string name() const { return label; }
    [[nodiscard]] std::size_t dimensions() const { return size; }
    [[nodiscard]] double cost() const { return time; }
    [[nodiscard]] double evaluate(Point x) const { return function(x); }
};

double signed_disc(Point x) {
    return x[0] * x[0] + x[1] * x[1] < 1.0 ? 1.0 : -1.0;
}
constexpr double signed_disc_integral = std::numbers::pi / 2.0 - 1.0;

void check_agrees(const mcnlo::Estimate& estimate, double exact) {
    CHECK_THAT(estimate.value, WithinAbs(exact, 4.5 * estimate.error + 1e-13 * std::abs(exact)));
}

/// An error that rests on 24 replicates gives Student's t, whose width is 1.05.
template <class Run>
void check_pulls(const Run& run, double exact, std::uint64_t seeds) {
    double sum = 0.0;
    double squares = 0.0;
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
        const Integration result = run(seed);
        const double pull = (result.integral.value - exact) / result.integral.error;
        sum += pull;
        squares += pull * pull;
    }
    const auto count = static_cast<double>(seeds);
    CHECK_THAT(sum / count, WithinAbs(0.0, 4.0 / std::sqrt(count)));
    CHECK_THAT(std::sqrt(squares / count), WithinAbs(1.05, 4.0 / std::sqrt(2.0 * count)));
}

void check_pulls_of_known_integrals(std::uint64_t seeds) {
    for (const auto& known : support::known_integrals()) {
        INFO(known.name);
        if (known.finite_variance) {
            check_pulls(
                [&](std::uint64_t seed) {
                    return integrate(known.function, known.dimensions,
                                     {.seed = seed, .threads = 1, .precision = 4e-3});
                },
                known.exact, seeds);
        }
    }
}

void check_pulls_of_a_sum(std::uint64_t seeds) {
    const std::vector<NamedFunction> terms(6, {"", 2, signed_disc});
    check_pulls(
        [&](std::uint64_t seed) {
            return integrate(terms, {.seed = seed, .threads = 1, .precision = 1.5e-3});
        },
        6.0 * signed_disc_integral, seeds);
}

}  // namespace

TEST_CASE("A lambda gives I to the requested precision, and J") {
    const auto result = mcnlo::integrate(
        [](std::span<const double> x) { return (x[0] - 0.25) * x[1]; }, 2, {.precision = 1e-5});
    CHECK(result.outcome == Outcome::converged);
    CHECK(result.integral.error <= 1e-5 * result.integral.value);
    check_agrees(result.integral, 1.0 / 8.0);
    check_agrees(result.absolute, 5.0 / 32.0);
}

TEST_CASE("Packs and single points give the same integral") {
    const auto packs = integrate([](std::span<const Pack> x) { return x[0] / (x[1] + 1.0); }, 2);
    const auto single = integrate([](auto x) { return x[0] / (x[1] + 1.0); }, 2);
    CHECK(packs.integral == single.integral);
    check_agrees(packs.integral, 0.5 * std::numbers::ln2);
}

TEST_CASE("J is the integral of a Sample's magnitude") {
    const auto result =
        integrate([](Point x) { return mcnlo::Sample<double>{x[0], 3.0 * x[0], 0.0}; }, 1);
    check_agrees(result.integral, 0.5);
    check_agrees(result.absolute, 1.5);
}

TEST_CASE("The integrator's errors are honest") {
    check_pulls_of_known_integrals(60);
    check_pulls_of_a_sum(100);
}

TEST_CASE("The integrator's errors are honest, over many seeds", "[.validation]") {
    check_pulls_of_known_integrals(1000);
    check_pulls_of_a_sum(2000);
}

TEST_CASE("Hard integrands converge") {
    SECTION("a narrow peak") {
        const auto peak = [](Point x) {
            double distance = 0.0;
            for (const double t : x) {
                distance += (t - 0.3) * (t - 0.3);
            }
            return std::exp(-distance / 8e-4);
        };
        check_agrees(integrate(peak, 6).integral, std::pow(8e-4 * std::numbers::pi, 3));
    }
    SECTION("a peak in many dimensions") {
        const auto peak = [](std::span<const Pack> x) {
            Pack distance = 0.0;
            for (const Pack& t : x) {
                distance += (t - 0.5) * (t - 0.5);
            }
            return mcnlo::exp(-20.0 * distance);
        };
        const double one = std::sqrt(std::numbers::pi / 20.0) * std::erf(std::sqrt(5.0));
        const auto result = integrate(peak, 25, {.max_evaluations = 1'000'000});
        CHECK(result.outcome == Outcome::converged);
        check_agrees(result.integral, std::pow(one, 25));
    }
    SECTION("more dimensions than GSL's Sobol sequence has") {
        const auto tail = [](Point x) { return x[0] * x[40] * x[59] + x[41] * x[1]; };
        check_agrees(integrate(tail, 60, {.precision = 3e-3}).integral, 0.375);
    }
    SECTION("a constant") {
        const auto result = integrate([](Point /*x*/) { return -2.0; }, 3);
        CHECK(result.outcome == Outcome::converged);
        check_agrees(result.integral, -2.0);
    }
}

TEST_CASE("The sum reaches the precision, and effort goes where it pays") {
    std::array<std::uint64_t, 4> calls{};
    const auto counted = [&](std::size_t index, double factor) {
        return [&calls, index, factor](Point x) {
            ++calls[index];
            return factor * signed_disc(x);
        };
    };
    const std::vector<NamedFunction> terms{{"large", 2, counted(0, 1.0)},
                                           {"small", 2, counted(1, -0.01)},
                                           {"large", 2, counted(2, 1.0), 100.0},
                                           {"zero", 2, counted(3, 0.0)}};
    const auto result = integrate(terms, {.threads = 1, .precision = 4e-4});
    CHECK(result.integral.error <= 4e-4 * result.integral.value);
    check_agrees(result.integral, 1.99 * signed_disc_integral);
    check_agrees(result.of("small").integral, -0.01 * signed_disc_integral);
    check_agrees(result.of("large").absolute, 2.0);
    CHECK(result.of("zero").absolute.value == 0.0);
    CHECK(result.of("absent").absolute.value == 0.0);
    CHECK(result.classes.size() == 3);
    CHECK(calls[0] > 10 * calls[1]);
    CHECK(calls[0] > 2 * calls[2]);
    CHECK(result.evaluations == calls[0] + calls[1] + calls[2] + calls[3]);
}

TEST_CASE("The integral does not depend on the threads") {
    const auto one = integrate(signed_disc, 2, {.threads = 1});
    for (const unsigned threads : {2U, 7U, 0U}) {
        const auto several = integrate(signed_disc, 2, {.threads = threads});
        CHECK(several.integral == one.integral);
        CHECK(several.absolute == one.absolute);
    }
    CHECK(integrate(signed_disc, 2, {.seed = 2}).integral.value != one.integral.value);
}

TEST_CASE("A precision that cannot be reached is reported") {
    const auto odd = [](Point x) { return x[0] - x[1]; };
    const auto cancelled = integrate(odd, 2);
    CHECK(cancelled.outcome == Outcome::compatible_with_zero);
    check_agrees(cancelled.integral, 0.0);
    CHECK(integrate(odd, 2, {.absolute_precision = 1e-3}).outcome == Outcome::converged);

    const auto zero = integrate([](Point /*x*/) { return 0.0; }, 1);
    CHECK(zero.outcome == Outcome::compatible_with_zero);
    CHECK(zero.integral == mcnlo::Estimate{});

    for (const std::uint64_t limit : {1U, 1000U, 50'000U}) {
        const auto cut = integrate(signed_disc, 2, {.precision = 1e-12, .max_evaluations = limit});
        CHECK(cut.outcome == Outcome::evaluation_limit);
        CHECK(cut.evaluations <= std::max<std::uint64_t>(limit, 192));
        check_agrees(cut.integral, signed_disc_integral);
    }
}

TEST_CASE("Bad values and bad options are named") {
    const auto broken = [](Point x) {
        return x[1] > 0.99 ? std::numeric_limits<double>::infinity() : 1.0;
    };
    CHECK_THROWS_WITH(integrate(NamedFunction{"H", 2, broken}, {.threads = 2}),
                      mentions("the integrand H is inf at the point (0.") && mentions(", 0.99"));
    CHECK_THROWS_AS(integrate([](Point x) { return std::log(x[0] - 0.5); }, 1),
                    mcnlo::NumericalError);
    CHECK_THROWS_WITH(integrate([](Point x) { return 1e200 * x[0]; }, 1), mentions("too large"));
    CHECK_THROWS_WITH(integrate([](Point x) { return 1e-200 * x[0]; }, 1), mentions("too small"));
    CHECK_THROWS_WITH(integrate(signed_disc, 0), mentions("dimensions"));
    CHECK_THROWS_WITH(integrate(signed_disc, 2, {.precision = 0.0}), mentions("precision"));
    CHECK_THROWS_WITH(integrate(std::vector<NamedFunction>{}), mentions("empty"));
}

TEST_CASE("Progress comes on the caller's thread, and can cancel") {
    std::set<std::thread::id> threads;
    const auto cancel = [&](const mcnlo::Progress& progress) {
        threads.insert(std::this_thread::get_id());
        if (progress.stage == mcnlo::Stage::integrating) {
            throw std::logic_error{"enough"};
        }
    };
    CHECK_THROWS_WITH(integrate(signed_disc, 2, {.threads = 3, .progress = cancel}), "enough");
    CHECK(threads == std::set{std::this_thread::get_id()});
}

TEST_CASE("Replicates estimate any moment, the same on any threads") {
    const std::vector<NamedFunction> terms{
        {"", 1, [](Point x) { return 2.0 * x[0]; }},
        {"", 2, [](Point x) { return 6.0 * x[0] * x[0] * x[1]; }}};
    const auto moments = [&](unsigned threads) {
        const mcnlo::Integrator integrator{terms, {.threads = threads}};
        std::vector<double> results;
        const auto first_moment = [](const mcnlo::Replicate& replicate) {
            double sum = 0.0;
            replicate.for_each([&](std::size_t term, std::span<const Pack> x, Pack jacobian) {
                const Pack f = term == 0 ? 2.0 * x[0] : 6.0 * x[0] * x[0] * x[1];
                for (std::size_t lane = 0; lane < mcnlo::lanes; ++lane) {
                    sum += x[0][lane] * f[lane] * jacobian[lane];
                }
            });
            return sum;
        };
        integrator.for_each_replicate(30, first_moment,
                                      [&](double one) { results.push_back(one); });
        return results;
    };
    const std::vector<double> results = moments(1);
    REQUIRE(results.size() == 30);
    CHECK(moments(7) == results);
    CHECK(std::set(results.begin(), results.end()).size() == 30);
    check_agrees(mcnlo::detail::sampling::Tally{.integrals = results}.integral(), 2.0 / 3.0 + 0.75);
}

TEST_CASE("Lengthened replicates are those that were long from the start") {
    using namespace mcnlo::detail::sampling;
    const auto function = [](Point x) { return x[0] / (0.1 + x[1]); };
    const auto terms = terms_of(FunctionIntegrand<double, decltype(function)>{&function, 2});
    const auto sampled = [&](std::initializer_list<SampleSize> sizes) {
        Tally tally{.points = sizes.begin()->points};
        for (const SampleSize& size : sizes) {
            extend({&tally, 1}, {&size, 1}, terms, {1, "lengthening"}, 2, [](auto, auto) {});
        }
        return tally;
    };
    const Tally direct = sampled({{8192, 12}});
    const Tally stepwise = sampled({{2048, 8}, {4096, 8}, {4096, 10}, {8192, 12}});
    REQUIRE(stepwise.integrals.size() == 12);
    for (std::size_t i = 0; i < 12; ++i) {
        CHECK_THAT(stepwise.integrals[i], WithinRel(direct.integrals[i], 1e-13));
    }
}
