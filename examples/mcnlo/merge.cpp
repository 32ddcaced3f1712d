#include <filesystem>
#include <iostream>
#include <string>
#include <vector>

#include "mcnlo/command.hpp"
#include "mcnlo/io/lhe_merge.hpp"
#include "mcnlo/pythia_commands.hpp"

namespace program {
namespace {

void run_merge(const Options& options, Summary& summary) {
    const std::string& output = options.text("output");
    if (!has_suffix(output, ".lhe")) {
        options.reject("output", "a name that ends in .lhe or .lhe.gz");
    }
    const std::vector<std::filesystem::path> inputs{options.files().begin(), options.files().end()};
    Progress progress{"merge", options};
    const mcnlo::MergeReport report =
        mcnlo::merge_lhe(inputs, output, [&](double fraction) { progress.update(fraction); });
    write_pythia_commands(output, report.run, summary);
    progress.finish(std::to_string(inputs.size()) + (inputs.size() == 1 ? " file" : " files"));
    for (const std::string& line : report.missing_shards) {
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
            output_option("The merged file"), run_merge};
}

const Registration merge_registration{merge_command};

}  // namespace
}  // namespace program
