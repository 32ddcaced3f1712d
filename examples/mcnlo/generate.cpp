#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iostream>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/command.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event_sink.hpp"
#include "mcnlo/herwig_input.hpp"
#include "mcnlo/integration.hpp"
#include "mcnlo/io/lhe_writer.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/pythia_commands.hpp"
#include "mcnlo/pythia_job.hpp"

namespace program {
namespace {

class LheSink final : public EventSink {
public:
    LheSink(mcnlo::OutputFile file, const mcnlo::RunInfo& run, const mcnlo::Provenance& provenance)
        : writer_{std::move(file), run, provenance} {}

    [[nodiscard]] std::function<void()> prepare(std::span<mcnlo::Event> events) override {
        return [this, block = writer_.format(events)] { writer_.write(block); };
    }
    void close(Summary& /*summary*/) override { writer_.close(); }

private:
    mcnlo::LheWriter writer_;
};

mcnlo::RunPart part_of_run(const Options& options) {
    namespace text = mcnlo::text;
    const std::string_view typed = options.text("shard");
    const std::size_t slash = std::min(typed.find('/'), typed.size());
    const auto index = text::to_number<std::uint64_t>(text::trimmed(typed.substr(0, slash)));
    const auto count = text::to_number<std::uint64_t>(
        text::trimmed(typed.substr(std::min(slash + 1, typed.size()))));
    if (!index || !count || *index >= *count || *count > 1'000'000) {
        options.reject("shard", "I/N, with I from 0 to N - 1 and N at most 1000000");
    }
    const mcnlo::EventRange range = mcnlo::shard(event_count(options), *index, *count);
    return {options.count("seed"), range.first, range.size(), *index, *count};
}

mcnlo::Provenance provenance_of(const Options& options, const Integrated& integrated,
                                const mcnlo::RunInfo& run, const mcnlo::RunPart& part) {
    mcnlo::Provenance provenance{
        {{"events", options.text("events")}, {"precision", integrated.precision()}}, {part}};
    for (const mcnlo::Setting& setting : weight_options(options, run.variations)) {
        provenance.options.push_back(setting);
    }
    if (part.shards > 1) {
        provenance.options.push_back(
            {"shard", std::to_string(part.shard) + "/" + std::to_string(part.shards)});
    }
    return provenance;
}

void report_events(const mcnlo::RunStatistics& statistics, double seconds, Summary& summary) {
    const mcnlo::EventCounts& total = statistics.total;
    summary.set("events", total.events);
    summary.set("events_per_second", static_cast<double>(total.events) / seconds);
    summary.set("negative_events", total.negative);
    summary.set("negative_fraction", total.negative_fraction());
    summary.set("efficiency", total.efficiency());
    summary.set("overweight_share", total.overweight_share());
    summary.set("most_copies", total.most_copies);
    if (total.repeats_matter()) {
        warn("weights above their bounds gave repeats: " + percent(total.overweight_share()) +
             " of the events, and up to " + std::to_string(total.most_copies) +
             " alike from one trial. There is no bias, but a sparse bin may stray by more than its "
             "error; compare with another --seed");
    }
    for (const std::string name : {"S", "H"}) {
        const mcnlo::EventCounts counts = statistics.of(name);
        summary.set("events_" + name, counts.events);
        summary.set("negative_fraction_" + name, counts.negative_fraction());
        summary.set("efficiency_" + name, counts.efficiency());
    }
}

void run_generate(const Options& typed, Summary& summary) {
    Options options = typed;
    const std::string& output = typed.text("output");
    const bool is_showered = is_hepmc_output(options);
    const auto record = adopt_saved_integration(options);
    const bool uses_pythia = is_showered && chooses_pythia(options);
    if (uses_pythia) {
        require_pythia(options.lines("pythia-set"));
    } else if (is_showered) {
        options.adopt({{"shower", "herwig6"}}, "HepMC3 output");
        if (options.text("shower") != "herwig6") {
            options.reject("shower", "pythia8 or herwig6 for HepMC3 output");
        }
    }
    const mcnlo::RunPart part = part_of_run(options);
    mcnlo::OutputFile file{output};

    Integrated integrated{options, record};
    integrated.prepare_events();
    integrated.report(summary);
    Integrated::Generator& generator = integrated.generator();
    const mcnlo::RunInfo run = generator.run_info();
    const mcnlo::Provenance provenance = provenance_of(options, integrated, run, part);
    std::unique_ptr<EventSink> sink;
    if (uses_pythia) {
        sink = pythia_sink(std::move(file), run, part.events, options);
    } else if (is_showered) {
        sink = hepmc_sink(std::move(file), run, provenance, generator.model(), integrated.density(),
                          options);
    } else {
        sink = std::make_unique<LheSink>(std::move(file), run, provenance);
    }

    Progress progress{"generate", sink->shows_progress() ? options.with("quiet", "true") : options};
    std::uint64_t done = 0;
    generator.for_each_block(
        {part.first, part.first + part.events},
        [&](std::span<mcnlo::Event> events) {
            return std::pair{events.size(), sink->prepare(events)};
        },
        [&](const std::pair<std::size_t, std::function<void()>>& block) {
            block.second();
            done += block.first;
            progress.update(static_cast<double>(done) / static_cast<double>(part.events));
        });
    sink->close(summary);
    if (!uses_pythia) {
        write_pythia_commands(output, run, summary);
    }
    write_herwig_input(output, run, done, summary);
    report_events(generator.statistics(), progress.finish(std::to_string(done) + " events"),
                  summary);
    summary.set("first_event", part.first);
    summary.set("output", output);
    integrated.print(generator.statistics().total.negative_fraction());
    std::cout << "events            " << done << " in " << output << '\n';
}

Command generate_command() {
    const OptionList own{
        {"load", Kind::text, "", "Start from a state that integrate saved"},
        {"shard", Kind::text, "0/1", "I/N: make only part I (from 0) of N of the events"}};
    return {"generate", "Make unweighted events", Arguments::card,
            output_option("X.lhe, or X.hepmc through the shower; add .gz to compress") + own +
                integration_options() + pythia_options() + built_in_shower_options(),
            run_generate};
}

const Registration generate_registration{generate_command};

}  // namespace
}  // namespace program
