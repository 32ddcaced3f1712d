#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mcnlo/options.hpp"
#include "mcnlo/progress.hpp"
#include "mcnlo/summary.hpp"

namespace program {

/// What a command takes beside its options.
enum class Arguments { card, one_file, files };

/// A subcommand of the program. Each also gets --summary, --threads and --quiet.
struct Command {
    std::string name;
    std::string description;
    Arguments arguments;
    OptionList options;
    /// Prints results to standard output, and throws on failure.
    void (*run)(const Options&, Summary&);
};

/// An object of this type at namespace scope adds a command to the program.
struct Registration {
    explicit Registration(Command (*describe)()) noexcept : command{describe}, next{first} {
        first = this;
    }

    Command (*command)();
    const Registration* next;
    static inline const Registration* first = nullptr;
};

/// The required --output FILE.
[[nodiscard]] OptionList output_option(const std::string& help);
/// --seed.
[[nodiscard]] OptionList seed_option();
/// --events, with a default of 100000.
[[nodiscard]] OptionList events_option();
/// --precision, with a default of 1e-3.
[[nodiscard]] OptionList precision_option();

/// --events, checked against its limits.
[[nodiscard]] std::uint64_t event_count(const Options& options);
[[nodiscard]] double wanted_precision(const Options& options);

/// Whether a file's name ends in `suffix`, such as ".lhe", before any ".gz".
[[nodiscard]] bool has_suffix(const std::string& name, const std::string& suffix);
[[nodiscard]] bool has_hepmc_suffix(const std::string& name);

/// Whether --output is a HepMC3 file. Throws if it is not a Les Houches file either.
[[nodiscard]] bool is_hepmc_output(const Options& options);

}  // namespace program
