#include <benchmark/benchmark.h>

#include <cstddef>
#include <vector>

#include "mcnlo/io/hepmc_writer.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/shower/builtin_shower.hpp"

namespace shower_benchmark {

using namespace mcnlo;

/// S and H events at the LHC, and their shower.
struct Sample {
    Sample(const char* process, Matching matching)
        : generator{Matched{program::make_process(process, {}, {}),
                            Collider::pp(13'600.0),
                            Herwig6Shower{},
                            {},
                            {.matching = matching}},
                    {.threads = 1, .precision = 0.02}},
          shower{generator.run_info(),
                 BuiltinDensity{},
                 {.damping = matching == Matching::positive ? damping_of(generator.model())
                                                            : EmissionDamping{}}} {
        for (const Event& event : generator.events(20'000)) {
            events.push_back(event);
        }
    }

    void count(benchmark::State& state) const {
        state.counters["events/s"] = {static_cast<double>(events.size()),
                                      benchmark::Counter::kIsIterationInvariantRate};
    }

    Generator<Matched> generator;
    BuiltinShower shower;
    std::vector<Event> events;
};

void built_in_shower(benchmark::State& state, const char* process, Matching matching) {
    const Sample sample{process, matching};
    Event showered;
    for ([[maybe_unused]] auto iteration : state) {
        for (const Event& event : sample.events) {
            benchmark::DoNotOptimize(sample.shower(event, showered));
        }
    }
    sample.count(state);
}
BENCHMARK_CAPTURE(built_in_shower, ww, "ww", Matching::additive)->Iterations(3);
BENCHMARK_CAPTURE(built_in_shower, ww_positive, "ww", Matching::positive)->Iterations(3);
BENCHMARK_CAPTURE(built_in_shower, higgs, "higgs", Matching::additive)->Iterations(3);

void hepmc_text(benchmark::State& state) {
    Sample sample{"ww", Matching::additive};
    for (Event& event : sample.events) {
        benchmark::DoNotOptimize(sample.shower(event, event));
    }
    const HepMCWriter writer{"/dev/null", sample.shower.run_info()};
    for ([[maybe_unused]] auto iteration : state) {
        for (std::size_t first = 0; first < sample.events.size(); first += 1000) {
            auto block = writer.format(std::span{sample.events}.subspan(first, 1000));
            benchmark::DoNotOptimize(block);
        }
    }
    sample.count(state);
}
BENCHMARK(hepmc_text)->Iterations(1);

}  // namespace shower_benchmark
