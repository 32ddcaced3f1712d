#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/pdf/members_checksum.hpp"
#include "mcnlo/pdf_sets.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/progress.hpp"
#include "mcnlo/subtraction/options.hpp"

namespace program {
namespace {

using Densities = std::vector<mcnlo::AnyDensity>;

bool is_builtin(const std::string& set) {
    return mcnlo::text::lower_case(set) == "builtin";
}

/// A run builds its calculation many times, so each set is read, and warned of, once.
const mcnlo::LhapdfGrid& load_grid(const Options& options, const std::string& key,
                                   const std::string& set) {
    static std::map<std::string, mcnlo::LhapdfGrid> loaded;
    try {
        const auto [place, is_new] = loaded.try_emplace(set, set);
        for (const std::string& line :
             is_new ? place->second.warnings() : std::vector<std::string>{}) {
            warn(line);
        }
        return place->second;
    } catch (const mcnlo::InputError& error) {
        const bool is_built_in = set == std::to_string(mcnlo::BuiltinDensity{}.lhapdf_id());
        throw mcnlo::InputError{
            options.origin(key) + ": " + error.what() +
            (is_built_in ? "; --" + key + " builtin is a copy of that member" : "")};
    }
}

mcnlo::AnyDensity load_member(const Options& options, const std::string& key,
                              const std::string& set) {
    return is_builtin(set) ? mcnlo::AnyDensity{mcnlo::BuiltinDensity{}}
                           : mcnlo::AnyDensity{load_grid(options, key, set)};
}

/// Every installed member of the set. Warns if some are missing.
Densities load_members(const Options& options, const std::string& key, const std::string& set) {
    const mcnlo::LhapdfMembers members = load_grid(options, key, set).members();
    if (!members.shortfall.empty()) {
        warn(members.shortfall + "; only those get weights");
    }
    for (const std::string& line : members.warnings) {
        warn(line);
    }
    return {members.found.begin(), members.found.end()};
}

[[noreturn]] void refuse_checksum(const Options& options, const std::string& key,
                                  const std::string& found, const std::string& meaning) {
    const std::string guarded = guarded_by(key);
    throw mcnlo::InputError{options.origin(key) + " is " + options.text(key) + ", but the " +
                            guarded + " " + options.text(guarded) + " has " + found + ": " +
                            meaning};
}

/// The member that `key` names, if it has the checksum that the options ask for.
mcnlo::AnyDensity checked_member(const Options& options, const std::string& key) {
    mcnlo::AnyDensity density = load_member(options, key, options.text(key));
    const mcnlo::Settings own = density.settings();
    // The sample's counts only alone, since LHAPDF's own solutions for alpha_s differ in its
    // digits.
    const std::string kind = options.given(key + "-checksum") ? "-checksum" : "-sample-checksum";
    if (options.given(key + kind) &&
        !mcnlo::same_density({{"pdf-checksum", mcnlo::text::lower_case(options.text(key + kind))}},
                             own)) {
        refuse_checksum(options, key + kind,
                        mcnlo::find_setting(own, "pdf" + kind).value_or("none"),
                        "these are other parton densities");
    }
    return density;
}

void check_members(const Options& options, const std::string& guarded, const Densities& members) {
    const std::string key = guarded + "-members-checksum";
    if (!options.given(key) || members.empty()) {
        return;
    }
    if (const std::string found = mcnlo::members_checksum(members);
        mcnlo::text::lower_case(options.text(key)) != found) {
        refuse_checksum(options, key, found,
                        "the members for the PDF weights are other ones, or more or fewer");
    }
}

/// For --variations pdf. The built-in set has none.
Densities members_of_beam(const Options& options, const std::string& key) {
    Densities members;
    for (const std::string& set : sets_in(options, key)) {
        members = is_builtin(set) ? Densities{} : load_members(options, key, set);
    }
    check_members(options, key, members);
    return members;
}

std::vector<mcnlo::PdfGroup> other_sets(const Options& options) {
    const std::string key = "pdf-variations";
    std::vector<mcnlo::PdfGroup> groups;
    Densities all;
    for (const std::string& set : sets_in(options, key)) {
        const mcnlo::AnyDensity named = load_member(options, key, set);
        const bool is_one = names_one_member(set) || is_builtin(set);
        // The group is called as --pdf-variations would find it on another machine.
        std::string name = mcnlo::find_setting(named.settings(), "pdf").value_or(set);
        name += names_one_member(set) && named.member_index() == 0 ? "/0" : "";
        groups.push_back({name, is_one ? Densities{named} : load_members(options, key, set)});
        all.insert(all.end(), groups.back().members.begin(), groups.back().members.end());
    }
    check_members(options, key, all);
    return groups;
}

}  // namespace

mcnlo::AnyDensity make_density(const Options& options) {
    return checked_member(options, "pdf");
}

std::optional<mcnlo::AnyDensity> make_second_density(const Options& options) {
    return options.given("pdf-2") ? std::optional{checked_member(options, "pdf-2")} : std::nullopt;
}

void add_pdf_weights(const Options& options, mcnlo::Options& calculation) {
    if (std::ranges::count(options.words("variations"), "pdf") > 0) {
        calculation.pdf_variations = members_of_beam(options, "pdf");
        calculation.pdf_2_variations = members_of_beam(options, "pdf-2");
        if (calculation.pdf_variations.empty() && calculation.pdf_2_variations.empty()) {
            throw mcnlo::InputError{
                options.origin("variations") +
                " pdf needs --pdf with an LHAPDF set: the built-in set has one member"};
        }
    }
    calculation.other_pdfs = other_sets(options);
}

mcnlo::Settings weight_options(const Options& options,
                               const std::vector<mcnlo::Variation>& variations) {
    std::string sets;
    std::string last;
    for (const mcnlo::Variation& one : variations) {
        if (one.group != last && one.group != "scale" && one.group != "pdf" &&
            one.group != "pdf-2") {
            sets += (sets.empty() ? "" : " ") + one.group;
        }
        last = one.group;
    }
    mcnlo::Settings all{{"variations", options.text("variations")}};
    if (!sets.empty()) {
        all.push_back({"pdf-variations", sets});
    }
    return all;
}

}  // namespace program
