#include <benchmark/benchmark.h>

#include <array>
#include <concepts>
#include <cstdint>
#include <span>
#include <tuple>

#include "mcnlo/process/ww.hpp"

namespace scalar_benchmark {

using namespace mcnlo;

/// The Born, one-loop and real terms of W+W- on one number type. An item is a point.
template <Number T>
void matrix_elements(benchmark::State& state) {
    const WW process;
    std::array<FourVector<T>, 4> born{};
    const std::array<T, 2> point{0.4, 0.3};
    const T mass = process.phase_space<T>(0, point, 13'600.0, std::span{born}.subspan(2)).mass;
    born[0] = {0.5 * mass, 0.0, 0.0, 0.5 * mass};
    born[1] = {0.5 * mass, 0.0, 0.0, -0.5 * mass};

    const FourVector<T> parton{50.0, 40.0, 0.0, 30.0};
    const FourVector<T> pair{sqrt(mass * mass + 2500.0), -40.0, 0.0, -30.0};
    const T energy = 0.5 * (pair.e + parton.e);
    std::array<FourVector<T>, 5> real{{{energy, 0.0, 0.0, energy},
                                       {energy, 0.0, 0.0, -energy},
                                       boosted_from_rest(born[2], pair, mass),
                                       boosted_from_rest(born[3], pair, mass),
                                       parton}};

    for ([[maybe_unused]] auto _ : state) {
        benchmark::DoNotOptimize(born.data());
        benchmark::DoNotOptimize(real.data());
        benchmark::ClobberMemory();
        auto values = std::tuple{process.born<T>(born), process.one_loop<T>(born),
                                 process.real<T>(real, Initial::quarks)};
        benchmark::DoNotOptimize(values);
    }
    state.SetItemsProcessed(state.iterations() * std::int64_t{std::same_as<T, Pack> ? lanes : 1});
}
BENCHMARK_TEMPLATE(matrix_elements, double)->Name("matrix_elements/scalar");
BENCHMARK_TEMPLATE(matrix_elements, Pack)->Name("matrix_elements/pack");

}  // namespace scalar_benchmark
