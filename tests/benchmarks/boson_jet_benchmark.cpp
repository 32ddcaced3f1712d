#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mcnlo/process/boson_jet.hpp"

namespace {

using namespace mcnlo;

/// The argument is the group, and items are points.
void boson_jet_real(benchmark::State& state, const AnyQcdProcess& process) {
    std::vector<FourVector<Pack>> p{{100.0, 0.0, 0.0, 100.0},  {100.0, 0.0, 0.0, -100.0},
                                    {50.0, 30.0, 0.0, 40.0},   {50.0, 0.0, 40.0, -30.0},
                                    {50.0, -30.0, 0.0, -40.0}, {50.0, 0.0, -40.0, 30.0}};
    for ([[maybe_unused]] const auto iteration : state) {
        benchmark::DoNotOptimize(p);
        auto values = process.real(p, static_cast<std::size_t>(state.range(0)));
        benchmark::DoNotOptimize(values);
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(lanes));
}

BENCHMARK_CAPTURE(boson_jet_real, zj, ZJet{})->DenseRange(0, 5);
BENCHMARK_CAPTURE(boson_jet_real, wj, WJet{Charge::plus})->DenseRange(0, 5);

}  // namespace
