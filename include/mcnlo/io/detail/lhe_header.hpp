#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/card_text.hpp"
#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/detail/text.hpp"
#include "mcnlo/io/detail/xml.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo::detail::lhe {

/// Of mcnlo's own tags. It changes when an older reader would misread them.
inline constexpr int format_version = 1;
inline constexpr std::size_t max_particles = 100'000;
inline constexpr std::size_t max_variations = 100'000;
/// In the card, this line separates the physics from the rest.
inline constexpr std::string_view run_heading = "# The run";
/// A comment line that gives Event::process where it is not 1.
inline constexpr std::string_view process_comment = "#process ";
inline constexpr std::string_view closing_tag = "</LesHouchesEvents>\n";

/// Refuses the names that Pythia 8's reader would change or drop.
inline void check_weight_names(const RunInfo& run) {
    std::set<std::string_view> seen;
    for (const Variation& variation : run.variations) {
        const std::string& name = variation.name;
        const auto refuse = [&](const char* why) {
            throw InputError{"the weight name " + text::quote(name) + " " + why};
        };
        if (name.empty() || name != text::trimmed(name) || name != text::printable(name)) {
            refuse("must be one line of text without spaces at its ends");
        }
        if (!seen.insert(name).second) {
            refuse("occurs twice");
        }
        if (name.size() == 4 && name >= "1001" && name <= "1009") {
            refuse("would be renamed by Pythia; avoid 1001 to 1009");
        }
        if (text::contains(name, "MUR") != text::contains(name, "MUF")) {
            refuse("would be dropped by Pythia; use both MUR and MUF, or neither");
        }
    }
}

[[nodiscard]] inline std::string weight_declarations(const RunInfo& run) {
    std::string out;
    const std::string* group = nullptr;
    for (const Variation& variation : run.variations) {
        if (group == nullptr || *group != variation.group) {
            out += group == nullptr ? "<initrwgt>\n" : "</weightgroup>\n";
            group = &variation.group;
            out += "<weightgroup" + xml::attribute("name", *group) +
                   xml::attribute("combine", *group == "scale" ? "envelope" : "none") + ">\n";
        }
        const std::string mur = to_text(variation.mur);
        const std::string muf = to_text(variation.muf);
        const std::string pdf = std::to_string(variation.pdf_id);
        out += "<weight" + xml::attribute("id", variation.name) + xml::attribute("MUR", mur) +
               xml::attribute("MUF", muf) + xml::attribute("PDF", pdf) +
               xml::attribute("member", std::to_string(variation.member));
        out.append("> MUR=").append(mur).append(" MUF=").append(muf).append(" PDF=").append(pdf);
        out += " </weight>\n";
    }
    return group == nullptr ? out : out + "</weightgroup>\n</initrwgt>\n";
}

[[nodiscard]] inline std::string own_tags(const RunInfo& run, const Provenance& provenance) {
    const auto count = [](const char* key, std::uint64_t value) {
        return xml::attribute(key, std::to_string(value));
    };
    std::string out = "<mcnlo" + count("format", format_version) +
                      xml::attribute("version", version) + count("seed", run.seed) +
                      "></mcnlo>\n<mcnlo_card>\n";
    for (const Setting& setting : run.settings) {
        out += xml::escaped(card_line(setting)) + '\n';
    }
    out.append(run_heading).append("\n");
    Settings options{{"seed", std::to_string(run.seed)}};
    append(options, provenance.options);
    for (const Setting& setting : options) {
        out += xml::escaped(card_line(setting)) + '\n';
    }
    out += "</mcnlo_card>\n<mcnlo_shower" + xml::attribute("name", run.shower) + ">\n";
    for (const std::string& command : run.shower_commands) {
        out += xml::escaped(command) + '\n';
    }
    out += "</mcnlo_shower>\n";
    for (const RunPart& part : provenance.parts) {
        out += "<mcnlo_part" + count("seed", part.seed) + count("first", part.first) +
               count("events", part.events) + count("shard", part.shard) +
               count("shards", part.shards) + "></mcnlo_part>\n";
    }
    return out;
}

/// Everything before the first event. Pythia fails on an XML declaration, so there is none.
[[nodiscard]] inline std::string header(const RunInfo& run, const Provenance& provenance) {
    check_weight_names(run);
    const auto real = [](std::string_view name, double value) {
        return scientific(checked(name, value, true, "finite")) + ' ';
    };
    const std::string pdf = std::to_string(run.pdf_id) + ' ';
    return "<LesHouchesEvents version=\"3.0\">\n<header>\n" + own_tags(run, provenance) +
           weight_declarations(run) + "</header>\n<init>\n" + std::to_string(run.beams[0]) + ' ' +
           std::to_string(run.beams[1]) + ' ' + real("a beam's energy", run.beam_energies[0]) +
           real("a beam's energy", run.beam_energies[1]) + "0 0 " + pdf + pdf + "-4 1\n" +
           real("the cross section", run.cross_section) +
           real("the cross section's error", run.cross_section_error) +
           real("the unit weight", run.unit_weight) + "1\n<generator name=\"mcnlo\"" +
           xml::attribute("version", version) +
           ">MC@NLO matching, hep-ph/0204244</generator>\n</init>\n";
}

}  // namespace mcnlo::detail::lhe
