#include <benchmark/benchmark.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/builtin_density.hpp"

namespace {

constexpr std::size_t density_points = 4096;

/// Unrelated values, flat in the logarithm, as doubles or as packs.
template <mcnlo::Number T>
std::vector<T> log_uniform(double low, double high) {
    mcnlo::RandomStream random{1, mcnlo::detail::to_text(low)};
    std::vector<T> values(density_points * sizeof(double) / sizeof(T), T{0.0});
    for (T& value : values) {
        value = mcnlo::lane_by_lane(
            [&](double /*lane*/) { return low * std::pow(high / low, random.uniform()); }, value);
    }
    return values;
}

/// All flavours at the fractions and scales of boson pairs at the LHC. An item is a point.
template <mcnlo::Number T>
void density_all_flavours(benchmark::State& state) {
    const mcnlo::AnyDensity density{mcnlo::BuiltinDensity{}};
    const auto x = log_uniform<T>(1e-4, 1.0);
    const auto mu = log_uniform<T>(80.0, 400.0);
    for ([[maybe_unused]] auto iteration : state) {
        for (std::size_t i = 0; i < x.size(); ++i) {
            auto partons = density.xf(x[i], mu[i]);
            benchmark::DoNotOptimize(partons);
        }
    }
    state.SetItemsProcessed(state.iterations() * std::int64_t{density_points});
}
BENCHMARK_TEMPLATE(density_all_flavours, double);
BENCHMARK_TEMPLATE(density_all_flavours, mcnlo::Pack);

/// The same, with four fractions for each scale, as in the folds of an S weight.
void density_at_one_scale(benchmark::State& state) {
    const mcnlo::AnyDensity density{mcnlo::BuiltinDensity{}};
    const auto x = log_uniform<mcnlo::Pack>(1e-4, 1.0);
    const auto mu = log_uniform<mcnlo::Pack>(80.0, 400.0);
    std::array<mcnlo::Partons<mcnlo::Pack>, 4> partons{};
    for ([[maybe_unused]] auto iteration : state) {
        for (std::size_t i = 0; i < x.size(); i += partons.size()) {
            density.xf({&x[i], partons.size()}, mu[i], partons);
            benchmark::DoNotOptimize(partons.data());
        }
    }
    state.SetItemsProcessed(state.iterations() * std::int64_t{density_points});
}
BENCHMARK(density_at_one_scale);

template <mcnlo::Number T>
void density_alpha_s(benchmark::State& state) {
    const mcnlo::AnyDensity density{mcnlo::BuiltinDensity{}};
    const auto scales = log_uniform<T>(80.0, 400.0);
    for ([[maybe_unused]] auto iteration : state) {
        for (const T& mu : scales) {
            auto alpha_s = density.alpha_s(mu);
            benchmark::DoNotOptimize(alpha_s);
        }
    }
    state.SetItemsProcessed(state.iterations() * std::int64_t{density_points});
}
BENCHMARK_TEMPLATE(density_alpha_s, double);
BENCHMARK_TEMPLATE(density_alpha_s, mcnlo::Pack);

}  // namespace
