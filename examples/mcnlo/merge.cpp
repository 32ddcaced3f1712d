#include <filesystem>
#include <iostream>
#include <string>
#include <vector>

#include "mcnlo/command.hpp"
#include "mcnlo/herwig_input.hpp"
#include "mcnlo/io/hepmc_merge.hpp"
#include "mcnlo/io/lhe_merge.hpp"
#include "mcnlo/pythia_commands.hpp"

namespace program {
namespace {

void run_merge(const Options& options, Summary& summary) {
    const std::string& output = options.text("output");
    const auto merge = is_hepmc_output(options) ? mcnlo::merge_hepmc : mcnlo::merge_lhe;
    const std::vector<std::filesystem::path> inputs{options.files().begin(), options.files().end()};
    Progress progress{"merge", options};
    const mcnlo::MergeReport report =
        merge(inputs, output, [&](double fraction) { progress.update(fraction); });
    write_pythia_commands(output, report.run, summary);
    write_herwig_input(output, report.run, report.events, summary);
    progress.finish(std::to_string(inputs.size()) + (inputs.size() == 1 ? " file" : " files"));
    for (const std::string& line : report.missing_shards) {
        warn(line);
    }
    for (const std::string& line : report.warnings) {
        warn(line);
    }

    const double negative_fraction =
        static_cast<double>(report.negative) / static_cast<double>(report.events);
    summary.set("sigma_pb", report.run.cross_section);
    summary.set("sigma_error_pb", report.run.cross_section_error);
    summary.set("negative_fraction", negative_fraction);
    summary.set("events", report.events);
    summary.set("files", options.files());
    summary.set("missing_shards", report.missing_shards);
    summary.set("settings", report.run.settings);
    std::cout << "cross section     "
              << with_error(report.run.cross_section, report.run.cross_section_error)
              << " pb\nnegative weights  " << percent(negative_fraction) << "\nevents            "
              << report.events << " in " << output << '\n';
}

Command merge_command() {
    return {"merge", "Join event files into one that is correctly normalised", Arguments::files,
            output_option("X.lhe or X.hepmc, as the inputs are; add .gz to compress"), run_merge};
}

const Registration merge_registration{merge_command};

}  // namespace
}  // namespace program
