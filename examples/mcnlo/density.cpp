#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/progress.hpp"

namespace program {
namespace {

bool is_builtin(const Options& options) {
    return mcnlo::text::lower_case(options.text("pdf")) == "builtin";
}

mcnlo::LhapdfGrid load_grid(const Options& options) {
    try {
        return mcnlo::LhapdfGrid{options.text("pdf")};
    } catch (const mcnlo::InputError& error) {
        throw mcnlo::InputError{options.origin("pdf") + ": " + error.what()};
    }
}

}  // namespace

mcnlo::AnyDensity make_density(const Options& options) {
    auto density = is_builtin(options) ? mcnlo::AnyDensity{mcnlo::BuiltinDensity{}}
                                       : mcnlo::AnyDensity{load_grid(options)};
    const auto found = mcnlo::find_setting(density.settings(), "pdf-checksum").value_or("");
    if (options.given("pdf-checksum") &&
        mcnlo::text::lower_case(options.text("pdf-checksum")) != found) {
        throw mcnlo::InputError{options.origin("pdf-checksum") + " is " +
                                options.text("pdf-checksum") + ", but the pdf " +
                                options.text("pdf") + " has " + found +
                                ": these are other parton densities"};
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
    if (!members.shortfall.empty()) {
        warn(members.shortfall + "; only those get weights");
    }
    return {members.found.begin(), members.found.end()};
}

}  // namespace program
