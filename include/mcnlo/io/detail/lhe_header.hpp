#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/card_text.hpp"
#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/detail/weight_names.hpp"
#include "mcnlo/io/detail/xml_escape.hpp"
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
/// Pythia's comment line for the partons of the hard process.
inline constexpr std::string_view pdf_comment = "#pdf ";
/// Of a group of PDF weights, in per cent. The accord has no attribute for it.
inline constexpr std::string_view level_attribute = "confidence_level";
inline constexpr std::string_view closing_tag = "</LesHouchesEvents>\n";

/// Pythia 8's reader changes or drops some names of weights.
[[nodiscard]] inline std::string_view objection_to(const std::string& name) {
    if (name.size() == 4 && name >= "1001" && name <= "1009") {
        return "would be renamed by Pythia; avoid 1001 to 1009";
    }
    if (text::contains(name, "MUR") != text::contains(name, "MUF")) {
        return "would be dropped by Pythia; use both MUR and MUF, or neither";
    }
    return {};
}

[[nodiscard]] inline std::string group_tag(const Variation& member) {
    const std::string fallback = member.group == "scale" ? "envelope" : "none";
    const double level = member.confidence_level;
    return sentence(
        {"<weightgroup", xml::attribute("name", member.group),
         xml::attribute("combine", member.error_type.empty() ? fallback : member.error_type),
         level == 0.0 ? "" : xml::attribute(level_attribute, to_text(level)), ">\n"});
}

/// Herwig 7 names a weight by the text in its tag, so that text is the name too.
[[nodiscard]] inline std::string weight_declarations(const RunInfo& run) {
    std::string out;
    std::string group;
    for (const Variation& one : run.variations) {
        if (const std::string tag = group_tag(one); tag != group) {
            out += sentence({group.empty() ? "<initrwgt>\n" : "</weightgroup>\n", tag});
            group = tag;
        }
        out += sentence({"<weight", xml::attribute("id", one.name), " MUR=\"", one.mur, "\" MUF=\"",
                         one.muf, "\" PDF=\"", one.pdf_id, "\" member=\"", one.member, "\">",
                         xml::escaped(one.name), "</weight>\n"});
    }
    out += group.empty() ? "" : "</weightgroup>\n</initrwgt>\n";
    return out;
}

[[nodiscard]] inline std::string card_lines(const Settings& settings) {
    std::string out;
    for (const Setting& setting : settings) {
        out += sentence({xml::escaped(card_line(setting)), "\n"});
    }
    return out;
}

[[nodiscard]] inline std::string own_tags(const RunInfo& run, const Provenance& provenance) {
    std::string out = sentence(
        {"<mcnlo format=\"", format_version, "\" version=\"", version, "\" seed=\"", run.seed,
         "\"></mcnlo>\n<mcnlo_card>\n", card_lines(run.settings), run_heading, "\n",
         card_lines({{"seed", sentence({run.seed})}}), card_lines(provenance.options),
         "</mcnlo_card>\n<mcnlo_shower", xml::attribute("name", run.shower), ">\n"});
    for (const std::string& command : run.shower_commands) {
        out += sentence({xml::escaped(command), "\n"});
    }
    out += "</mcnlo_shower>\n";
    for (const RunPart& part : provenance.parts) {
        out += sentence({"<mcnlo_part seed=\"", part.seed, "\" first=\"", part.first,
                         "\" events=\"", part.events, "\" shard=\"", part.shard, "\" shards=\"",
                         part.shards, "\"></mcnlo_part>\n"});
    }
    return out;
}

[[nodiscard]] inline std::string init_field(std::string_view name, double value) {
    return sentence({scientific(checked(name, value, true, "finite")), " "});
}

/// Everything before the first event. Pythia fails on an XML declaration, so there is none.
[[nodiscard]] inline std::string header(const RunInfo& run, const Provenance& provenance) {
    check_weight_names(run.variations, objection_to);
    return sentence({"<LesHouchesEvents version=\"3.0\">\n<header>\n",
                     own_tags(run, provenance),
                     weight_declarations(run),
                     "</header>\n<init>\n",
                     run.beams[0],
                     " ",
                     run.beams[1],
                     " ",
                     init_field("a beam's energy", run.beam_energies[0]),
                     init_field("a beam's energy", run.beam_energies[1]),
                     "0 0 ",
                     run.pdf_id,
                     " ",
                     run.pdf_id_2.value_or(run.pdf_id),
                     " -4 1\n",
                     init_field("the cross section", run.cross_section),
                     init_field("the cross section's error", run.cross_section_error),
                     init_field("the unit weight", run.unit_weight),
                     "1\n<generator name=\"mcnlo\" version=\"",
                     version,
                     "\">MC@NLO matching, hep-ph/0204244</generator>\n</init>\n"});
}

}  // namespace mcnlo::detail::lhe
