#pragma once

#include <span>

#include "mcnlo/analysis/histograms.hpp"
#include "mcnlo/command.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/sampling/integration.hpp"

// What analyse and fixed-order share, so that both make the same histograms.
namespace program {

/// --output, the cuts and the jets.
[[nodiscard]] OptionList analysis_options();

/// Checks those options, and opens --output.
[[nodiscard]] mcnlo::OutputFile open_histogram_file(const Options& options);

/// `settings` are those of the run that made the examples, as far as they are known.
[[nodiscard]] mcnlo::Analysis make_analysis(const Options& options,
                                            std::span<const mcnlo::Event> examples,
                                            const mcnlo::Settings& settings);

/// Writes the file, and reports it and the cross section.
void finish_histograms(mcnlo::OutputFile file, const mcnlo::Histograms& histograms,
                       const mcnlo::Estimate& cross_section, mcnlo::Settings settings,
                       const Options& options, Summary& summary);

}  // namespace program
