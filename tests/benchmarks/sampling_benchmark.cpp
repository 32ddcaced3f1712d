#include <benchmark/benchmark.h>
#include <gsl/gsl_monte_vegas.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <ctime>
#include <memory>
#include <vector>

#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/sampling/integrator.hpp"
#include "support/integrands.hpp"

namespace sampling_benchmark {

/// As in GSL's manual: a warm-up that is discarded, then five iterations of `calls` points.
mcnlo::Estimate gsl_vegas(const support::KnownIntegral& known, std::size_t calls,
                          std::uint64_t seed) {
    const std::unique_ptr<gsl_rng, void (*)(gsl_rng*)> random{gsl_rng_alloc(gsl_rng_mt19937),
                                                              gsl_rng_free};
    const std::unique_ptr<gsl_monte_vegas_state, void (*)(gsl_monte_vegas_state*)> vegas{
        gsl_monte_vegas_alloc(known.dimensions), gsl_monte_vegas_free};
    gsl_rng_set(random.get(), seed);
    auto function = known.function;
    gsl_monte_function f{[](double* x, std::size_t size, void* own) {
                             return (*static_cast<decltype(function)*>(own))({x, size});
                         },
                         known.dimensions, &function};
    std::vector<double> low(known.dimensions, 0.0);
    std::vector<double> high(known.dimensions, 1.0);
    mcnlo::Estimate result;
    for (const std::size_t size : {calls / 10, calls}) {
        gsl_monte_vegas_integrate(&f, low.data(), high.data(), known.dimensions, size, random.get(),
                                  vegas.get(), &result.value, &result.error);
    }
    return result;
}

/// Both integrators take the same function to the same stated error. GSL has no stopping rule, so
/// it is given the benefit of a perfect one: only its last try counts, scaled down to that error.
/// `pull` is the true error over the stated one, as a root mean square.
void time_to_error(benchmark::State& state) {
    const support::KnownIntegral known = support::known_integrals().at(std::size_t(state.range(0)));
    const double precision = 1.0 / static_cast<double>(state.range(1));
    struct Score {
        double seconds = 0.0;
        double excess_variance = 0.0;
        double pull_squared = 0.0;
    };
    const auto measure = [&](const auto& integrate) {
        const std::clock_t start = std::clock();
        const auto [value, error] = integrate();
        return Score{static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC,
                     std::pow(error / (precision * value), 2),
                     std::pow((value - known.exact) / error, 2)};
    };
    Score ours;
    Score gsl;
    std::uint64_t seed = 0;
    std::size_t calls = 5000;
    for ([[maybe_unused]] auto iteration : state) {
        const mcnlo::SamplingOptions options{.seed = ++seed, .threads = 1, .precision = precision};
        Score one = measure(
            [&] { return mcnlo::integrate(known.function, known.dimensions, options).integral; });
        ours.seconds += one.seconds;
        ours.pull_squared += one.pull_squared;
        while ((one = measure([&] { return gsl_vegas(known, calls, seed); })).excess_variance >
               1.0) {
            calls *= 2;
        }
        gsl.seconds += one.seconds * one.excess_variance;
        gsl.pull_squared += one.pull_squared;
    }
    const auto runs = static_cast<double>(seed);
    state.SetLabel(known.name);
    state.counters = {{"mcnlo_s", ours.seconds / runs},
                      {"gsl_s", gsl.seconds / runs},
                      {"gsl/mcnlo", gsl.seconds / ours.seconds},
                      {"mcnlo_pull", std::sqrt(ours.pull_squared / runs)},
                      {"gsl_pull", std::sqrt(gsl.pull_squared / runs)}};
}
// The second argument is the inverse precision: up to a few million of GSL's points.
BENCHMARK(time_to_error)
    ->Args({0, 10'000})
    ->Args({1, 10'000})
    ->Args({2, 10'000})
    ->Args({3, 10'000})
    ->Args({4, 3000})
    ->Args({5, 3000})
    ->Args({6, 1000})
    ->Args({7, 3000})
    ->Args({8, 1000})
    ->Args({9, 3000})
    ->Iterations(5)
    ->Unit(benchmark::kMillisecond);

/// Costs next to nothing, so that what is measured is the sampler.
struct Cheap {
    using event_type = double;

    [[nodiscard]] static std::size_t dimensions() { return 6; }
    [[nodiscard]] static mcnlo::Pack evaluate(std::span<const mcnlo::Pack> u) {
        return select(u[0] + u[1] < u[2] + u[3], u[4], u[5]);
    }
    [[nodiscard]] static double event(std::span<const double> u, double /*weight*/,
                                      mcnlo::RandomStream& /*random*/) {
        return u[0];
    }
};

/// An item is an evaluation.
void integrator_overhead(benchmark::State& state) {
    std::uint64_t evaluations = 0;
    for ([[maybe_unused]] auto iteration : state) {
        evaluations += mcnlo::integrate(Cheap{}, {.threads = 1, .precision = 1e-4}).evaluations;
    }
    state.SetItemsProcessed(static_cast<std::int64_t>(evaluations));
}
BENCHMARK(integrator_overhead)->Unit(benchmark::kMillisecond);

/// An item is a trial.
void unweighter_overhead(benchmark::State& state) {
    mcnlo::Generator generator{Cheap{}, {.threads = 1}};
    benchmark::DoNotOptimize(generator.state().seed + 1);
    for ([[maybe_unused]] auto iteration : state) {
        for (double& event : generator.events(102'400)) {
            benchmark::DoNotOptimize(event);
        }
    }
    state.SetItemsProcessed(static_cast<std::int64_t>(generator.statistics().total.trials));
}
BENCHMARK(unweighter_overhead)->Unit(benchmark::kMillisecond);

}  // namespace sampling_benchmark
