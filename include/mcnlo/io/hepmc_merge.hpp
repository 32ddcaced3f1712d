#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <iterator>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/duplicate_guard.hpp"
#include "mcnlo/io/detail/merge_plan.hpp"
#include "mcnlo/io/hepmc_reader.hpp"
#include "mcnlo/io/hepmc_writer.hpp"
#include "mcnlo/io/merge_report.hpp"

namespace mcnlo {

/// merge_lhe for the files of HepMCWriter. Link with HepMC3.
inline MergeReport merge_hepmc(
    const std::vector<std::filesystem::path>& paths, const std::filesystem::path& output,
    const MergeProgress& progress = [](double) {}) {
    OutputFile file{output};
    std::vector<detail::MergeInput> inputs;
    detail::DuplicateGuard duplicates;
    RunInfo first;
    Event event;
    for (const auto& path : paths) {
        detail::require_regular_file(path);
        HepMCReader reader{path};
        const RunInfo& run = reader.run_info();
        if (run.unit_weight == 0.0) {
            throw InputError{"cannot merge " + path.string() +
                             ": of HepMC3 files, only mcnlo's own can be merged, and not Pythia's; "
                             "analyse and Rivet take several files"};
        }
        if (inputs.empty()) {
            first = run;
        } else if (const auto cause = detail::mismatch(first, run)) {
            detail::refuse_pair(paths.front(), path, *cause);
        }
        detail::MergeInput& input = inputs.emplace_back(path, run, reader.provenance());
        if (reader.read(event)) {
            duplicates.add_first(event, path);
        }
        if (input.provenance.parts.empty()) {
            while (reader.read(event)) {
                progress(-1.0);
            }
            input.events = reader.events_read();
        }
        progress(-1.0);
    }

    const detail::MergePlan plan{std::move(inputs)};
    duplicates.start(plan);
    MergeReport report{0, 0, plan.run_info(first), plan.missing()};
    HepMCWriter writer{std::move(file), report.run, plan.provenance()};
    const bool keeps_numbers = plan.has_one_seed();  // Several runs' numbers would repeat.
    for (const detail::MergeInput& input : plan.inputs()) {
        const double factor = input.factor_to(report.run);
        HepMCReader reader{input.path};
        while (reader.read(event)) {
            duplicates.check(event, input.path);
            event.weight *= factor;
            for (double& weight : event.variations) {
                weight *= factor;
            }
            event.number = keeps_numbers ? event.number : report.events;
            writer.write(event);
            report.negative += static_cast<std::uint64_t>(event.weight < 0.0);
            progress(plan.share(++report.events));
        }
        // The shower loses an event now and then, so a whole file may have fewer than announced.
        if (reader.events_read() > input.events) {
            detail::refuse_count(input, reader.events_read());
        }
        std::ranges::move(reader.warnings(), std::back_inserter(report.warnings));
    }
    writer.close();
    return report;
}

}  // namespace mcnlo
