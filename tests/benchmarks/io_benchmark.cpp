#include <benchmark/benchmark.h>

#include <cstddef>
#include <string>
#include <vector>

#include "benchmarks/yardstick.hpp"
#include "io/io_support.hpp"

namespace io_benchmark {

constexpr std::size_t block_size = benchmarks::Yardstick::block_size;
constexpr std::size_t blocks = 50;

mcnlo::RunInfo plain_run() {
    mcnlo::RunInfo run = io_support::sample_run();
    run.variations.clear();
    return run;
}

void count_events(benchmark::State& state) {
    state.counters["events/s"] = {block_size * blocks,
                                  benchmark::Counter::kIsIterationInvariantRate};
}

template <class Put>
void print_doubles(benchmark::State& state, Put put) {
    const io_support::Scratch scratch;
    benchmarks::Yardstick yardstick;
    for ([[maybe_unused]] auto _ : state) {
        yardstick.print(scratch.file("doubles", ""), blocks, put);
    }
    count_events(state);
}

void lhe_yardstick_to_chars(benchmark::State& state) {
    print_doubles(state, benchmarks::Yardstick::put_shortest);
}

void lhe_yardstick_own_format(benchmark::State& state) {
    print_doubles(state, mcnlo::detail::put_scientific);
}

void lhe_write(benchmark::State& state, const char* name) {
    const io_support::Scratch scratch;
    const mcnlo::RunInfo run = plain_run();
    std::vector<mcnlo::Event> events(block_size);
    for (std::size_t number = 0; number < block_size; ++number) {
        events[number] = io_support::sample_event(run, number);
    }
    for ([[maybe_unused]] auto _ : state) {
        mcnlo::LheWriter file{scratch / name, run};
        for (std::size_t block = 0; block < blocks; ++block) {
            file.write(file.format(events));
        }
        file.close();
    }
    count_events(state);
}

void lhe_read(benchmark::State& state, const char* name) {
    const io_support::Scratch scratch;
    const auto path =
        io_support::write_sample(scratch / name, plain_run(), {7, 0, block_size * blocks});
    for ([[maybe_unused]] auto _ : state) {
        mcnlo::LheReader file{path};
        for (mcnlo::Event event; file.read(event);) {
            benchmark::DoNotOptimize(event);
        }
    }
    count_events(state);
}

BENCHMARK(lhe_yardstick_to_chars)->Unit(benchmark::kMillisecond);
BENCHMARK(lhe_yardstick_own_format)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lhe_write, plain, "events.lhe")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lhe_write, gzip, "events.lhe.gz")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lhe_read, plain, "events.lhe")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lhe_read, gzip, "events.lhe.gz")->Unit(benchmark::kMillisecond);

}  // namespace io_benchmark
