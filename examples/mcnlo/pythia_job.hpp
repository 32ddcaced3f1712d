#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "mcnlo/event/run_info.hpp"
#include "mcnlo/event_sink.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/options.hpp"

// Jobs that pass their events through Pythia 8.
namespace program {

/// --pythia-set.
[[nodiscard]] OptionList pythia_options();

/// Whether Pythia is to make the HepMC3 output of `generate`. Without --shower, colour singlets
/// get the built-in shower.
[[nodiscard]] bool chooses_pythia(const Options& options);

/// For `mcnlo plan COMMAND ...`: says what the job needs, as lines of "key = value".
void print_plan(const std::string& command, Options options);

// The build takes the following from pythia/present.cpp or from pythia/absent.cpp.

[[nodiscard]] bool has_pythia();

/// Throws InputError unless the program has Pythia, and Pythia accepts the commands. Call it before
/// any long work.
void require_pythia(const std::vector<std::string>& commands);

/// Pythia, into a HepMC3 file. `events` is how many will come, or 0 if that is not known.
[[nodiscard]] std::unique_ptr<EventSink> pythia_sink(mcnlo::OutputFile file,
                                                     const mcnlo::RunInfo& run,
                                                     std::uint64_t events, const Options& options);

}  // namespace program
