#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <ctime>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "benchmarks/yardstick.hpp"
#include "mcnlo/io/lhe_writer.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/process/boson_jet.hpp"
#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"
#include "mcnlo/process/single_top.hpp"
#include "mcnlo/process/top_pair.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "support/scratch.hpp"

namespace generation_benchmark {

using namespace mcnlo;

/// With the default options.
AnyQcdProcess process_named(const std::string& name) {
    if (name == "ttbar") {
        return TopPair{};
    }
    if (name.starts_with("single-top")) {
        return SingleTop{name.ends_with('s') ? SingleTopChannel::s : SingleTopChannel::t};
    }
    if (name.ends_with('j')) {
        return name == "zj"    ? AnyQcdProcess{ZJet{}}
               : name == "w+j" ? AnyQcdProcess{WJet{Charge::plus}}
               : name == "hj"  ? AnyQcdProcess{HiggsJet{}}
                               : AnyQcdProcess{Dijet{}};
    }
    // With the photon's pole, as for --mll 4 inf.
    if (name.ends_with("-low-mass")) {
        return AnyQcdProcess::of_singlet(
            program::make_process(name.substr(0, name.find("-low")), {.mll = {4.0, HUGE_VAL}}));
    }
    return AnyQcdProcess::of_singlet(program::make_process(name));
}

/// At 13 TeV, with the built-in PDFs.
struct Job {
    std::string process = "ww";
    std::string shower = "pythia8";
    Matching matching = Matching::additive;
    bool scale_variations = false;
    std::string file{};  ///< Empty for events in memory.
    unsigned threads = 1;
    bool has_yardstick = false;

    [[nodiscard]] Matched model() const {
        return {process_named(process),
                Collider::pp(13'000.0),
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

/// CPU time, as the yardstick and other programs are timed. It leaves out waiting for the disk.
double seconds_since(std::clock_t start) {
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// In events a second.
double yardstick_rate(const support::Scratch& scratch) {
    using benchmarks::Yardstick;
    constexpr std::size_t blocks = 16;
    Yardstick yardstick;
    const std::clock_t start = std::clock();
    yardstick.print(scratch / "doubles", blocks, Yardstick::put_shortest);
    return blocks * Yardstick::block_size / seconds_since(start);
}

void time_events(benchmark::State& state, const Job& job) {
    const support::Scratch scratch;
    const bool has_jet = job.process.ends_with('j');
    std::clock_t start = std::clock();
    Generator generator{job.model(), {.threads = job.threads, .precision = has_jet ? 5e-3 : 1e-3}};
    state.counters["total_s"] = seconds_since(start);
    benchmark::DoNotOptimize(generator.state());  // Learns the bounds.
    state.counters["bounds_s"] = seconds_since(start) - state.counters["total_s"];
    const std::uint64_t events = job.process == "ww" ? 102'400 : has_jet ? 3072 : 30'720;
    std::uint64_t first = 0;
    double best_rate = 0.0;
    // The machine's speed drifts, so each round has the yardstick just before and after it.
    std::vector<double> shares;
    double yardstick = job.has_yardstick ? yardstick_rate(scratch) : 0.0;
    for ([[maybe_unused]] auto _ : state) {
        start = std::clock();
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
        const double rate = static_cast<double>(events) / seconds_since(start);
        best_rate = std::max(best_rate, rate);
        if (job.has_yardstick) {
            const double before = std::exchange(yardstick, yardstick_rate(scratch));
            shares.push_back(2.0 * rate / (before + yardstick));
        }
    }
    if (!shares.empty()) {
        std::ranges::sort(shares);
        state.counters["share"] = shares[shares.size() / 2];
    }
    state.counters["best/s"] = best_rate;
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
        ->Iterations(job.has_yardstick ? 7 : 3)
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
        add("file/" + shower + "/ww", time_events, {.shower = shower, .file = plain});
        add("file_positive/" + shower + "/ww", time_events,
            {.shower = shower, .matching = Matching::positive, .file = plain});
    }
    for (const std::string process :
         {"z", "w+", "higgs", "zh", "ww", "ww-leptonic", "w+z", "w+z-low-mass", "zz", "zz-low-mass",
          "ttbar", "single-top-t", "single-top-s", "zj", "w+j", "hj", "jj"}) {
        Job job{.process = process, .file = plain, .has_yardstick = true};
        add("samples/" + process + "/additive", time_events, job);
        job.matching = Matching::positive;
        add("samples/" + process + "/positive", time_events, job);
    }
    for (const unsigned threads : {1U, 2U}) {
        add("gzip/" + std::to_string(threads), time_events,
            {.file = "events.lhe.gz", .threads = threads});
    }
    return true;
}();

}  // namespace generation_benchmark
