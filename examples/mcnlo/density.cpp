#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/pdf/members_checksum.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/progress.hpp"

namespace program {
namespace {

bool is_builtin(const Options& options) {
    return mcnlo::text::lower_case(options.text("pdf")) == "builtin";
}

mcnlo::LhapdfGrid load_grid(const Options& options) {
    const std::string set = options.text("pdf");
    try {
        return mcnlo::LhapdfGrid{set};
    } catch (const mcnlo::InputError& error) {
        const bool is_built_in = set == std::to_string(mcnlo::BuiltinDensity{}.lhapdf_id());
        throw mcnlo::InputError{options.origin("pdf") + ": " + error.what() +
                                (is_built_in ? "; --pdf builtin is a copy of that member" : "")};
    }
}

/// Empty if the option is not given.
std::string wanted_checksum(const Options& options, const std::string& key) {
    return options.given(key) ? mcnlo::text::lower_case(options.text(key)) : "";
}

[[noreturn]] void refuse_checksum(const Options& options, const std::string& key,
                                  const std::string& found, const std::string& meaning) {
    throw mcnlo::InputError{options.origin(key) + " is " + options.text(key) + ", but the pdf " +
                            options.text("pdf") + " has " + found + ": " + meaning};
}

void check_checksum(const Options& options, const mcnlo::Settings& own) {
    const std::string full = wanted_checksum(options, "pdf-checksum");
    const std::string sample = wanted_checksum(options, "pdf-sample-checksum");
    // The sample's counts only alone, since LHAPDF's own solutions for alpha_s differ in its
    // digits.
    const std::string key = options.given("pdf-checksum") ? "pdf-checksum" : "pdf-sample-checksum";
    if (options.given(key) &&
        !mcnlo::same_density({{"pdf-checksum", key == "pdf-checksum" ? full : sample}}, own)) {
        refuse_checksum(options, key, mcnlo::find_setting(own, key).value_or("none"),
                        "these are other parton densities");
    }
}

}  // namespace

mcnlo::AnyDensity make_density(const Options& options) {
    auto density = is_builtin(options) ? mcnlo::AnyDensity{mcnlo::BuiltinDensity{}}
                                       : mcnlo::AnyDensity{load_grid(options)};
    check_checksum(options, density.settings());
    for (const std::string& line : density.warnings()) {
        warn(line);
    }
    return density;
}

std::vector<mcnlo::AnyDensity> make_density_members(const Options& options) {
    if (is_builtin(options)) {
        throw mcnlo::InputError{
            options.origin("variations") +
            " pdf needs --pdf with an LHAPDF set: the built-in set has one member"};
    }
    const mcnlo::LhapdfMembers members = load_grid(options).members();
    std::vector<mcnlo::AnyDensity> densities{members.found.begin(), members.found.end()};
    const std::string key = "pdf-members-checksum";
    if (const std::string found = mcnlo::members_checksum(densities);
        options.given(key) && wanted_checksum(options, key) != found) {
        refuse_checksum(options, key, found,
                        "the members for the PDF weights are other ones, or more or fewer");
    }
    if (!members.shortfall.empty()) {
        warn(members.shortfall + "; only those get weights");
    }
    for (const std::string& line : members.warnings) {
        warn(line);
    }
    return densities;
}

}  // namespace program
