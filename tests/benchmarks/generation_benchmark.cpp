#include <benchmark/benchmark.h>

#include <cstdint>
#include <span>
#include <string>

#include "mcnlo/io/lhe_writer.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/process/single_top.hpp"
#include "mcnlo/process/top_pair.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "support/scratch.hpp"

namespace generation_benchmark {

using namespace mcnlo;

/// At 13.6 TeV, with the built-in densities.
struct Job {
    std::string process = "ww";
    std::string shower = "pythia8";
    Matching matching = Matching::additive;
    bool scale_variations = false;
    std::string file{};  ///< Empty for events in memory.
    unsigned threads = 1;

    [[nodiscard]] Matched model() const {
        return {process == "ttbar" ? AnyQcdProcess{TopPair{}}
                : process == "single-top-t"
                    ? AnyQcdProcess{SingleTop{}}
                    : AnyQcdProcess::of_singlet(program::make_process(process)),
                Collider::pp(13'600.0),
                shower == "pythia8" ? AnyShower{Pythia8Shower{}} : AnyShower{Herwig6Shower{}},
                {.scale_variations = scale_variations},
                {.matching = matching}};
    }
};

/// The whole of it: start-up, adaptation and integration.
void time_total(benchmark::State& state, const Job& job) {
    std::uint64_t seed = 0;
    for ([[maybe_unused]] auto _ : state) {
        const Generator generator{job.model(), {.seed = ++seed, .threads = 1, .precision = 8.5e-4}};
        benchmark::DoNotOptimize(generator.integration().integral.value);
    }
}

void time_events(benchmark::State& state, const Job& job) {
    const support::Scratch scratch;
    Generator generator{job.model(), {.threads = job.threads}};
    benchmark::DoNotOptimize(generator.state());  // Learns the bounds.
    const std::uint64_t events = job.process == "ww" ? 102'400 : 20'480;
    std::uint64_t first = 0;
    for ([[maybe_unused]] auto _ : state) {
        const EventRange range{first, first + events};
        first += events;
        if (job.file.empty()) {
            for (Event& event : generator.events(range)) {
                benchmark::DoNotOptimize(event);
            }
            continue;
        }
        LheWriter file{scratch / job.file, generator.run_info()};
        generator.for_each_block(
            range, [&](std::span<Event> block) { return file.format(block); },
            [&](const LheWriter::Block& block) { file.write(block); });
        file.close();
    }
    state.SetItemsProcessed(static_cast<std::int64_t>(first));
    const Integration& run = generator.integration();
    state.counters["pb"] = run.integral.value;
    state.counters["pb_error"] = run.integral.error;
    state.counters["negative"] = 0.5 * (1.0 - run.integral.value / run.absolute.value);
    state.counters["efficiency"] = generator.statistics().total.efficiency();
}

void add(const std::string& name, void (*function)(benchmark::State&, const Job&), const Job& job) {
    benchmark::RegisterBenchmark(name.c_str(), function, job)
        ->UseRealTime()
        ->Iterations(3)
        ->Unit(benchmark::kMillisecond);
}

[[maybe_unused]] const bool registered = [] {
    const std::string plain = "events.lhe";
    for (const std::string shower : {"pythia8", "herwig6"}) {
        add("total/" + shower, time_total, {.shower = shower});
        add("memory/" + shower, time_events, {.shower = shower});
        add("memory_positive/" + shower, time_events,
            {.shower = shower, .matching = Matching::positive});
        add("scale_weights/" + shower, time_events,
            {.shower = shower, .scale_variations = true, .file = plain});
        for (const auto name : program::process_names) {
            Job job{.process = std::string{name}, .shower = shower, .file = plain};
            add("file/" + shower + "/" + job.process, time_events, job);
            job.matching = Matching::positive;
            add("file_positive/" + shower + "/" + job.process, time_events, job);
        }
    }
    add("top_pairs/additive", time_events, {.process = "ttbar", .file = plain});
    add("top_pairs/positive", time_events,
        {.process = "ttbar", .matching = Matching::positive, .file = plain});
    add("single_top/additive", time_events, {.process = "single-top-t", .file = plain});
    add("single_top/positive", time_events,
        {.process = "single-top-t", .matching = Matching::positive, .file = plain});
    for (const unsigned threads : {1U, 2U}) {
        add("gzip/" + std::to_string(threads), time_events,
            {.file = "events.lhe.gz", .threads = threads});
    }
    return true;
}();

}  // namespace generation_benchmark
