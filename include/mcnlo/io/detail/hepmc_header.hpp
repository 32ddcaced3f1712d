#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/core/version.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/hepmc_layout.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/weight_names.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo::detail::hepmc {

/// `start`, and then any text in HepMC3's escapes.
[[nodiscard]] inline std::string run_line(std::string start, std::string_view plain) {
    for (const char letter : plain) {
        if (letter == '\\' || letter == '\n') {
            start += '\\';
        }
        start += letter == '\n' ? '|' : letter;
    }
    if (start.size() > longest_line) {
        refuse_input({"the weights' names or a setting are longer than HepMC3's limit of 256 KiB"});
    }
    return start + '\n';
}

[[nodiscard]] inline std::string weight_names(const RunInfo& run) {
    constexpr std::size_t most = 10'000;  // An event's weights must fit into a line too.
    if (run.variations.size() > most) {
        refuse_input({"a HepMC3 file holds at most ", most, " variation weights"});
    }
    check_weight_names(run.variations, [](const std::string& name) {
        return text::contains(name, " ") || name == "Default" ? "must be one word, and not Default"
                                                              : "";
    });
    std::string names = "Default";
    for (const Variation& variation : run.variations) {
        names.append("\n").append(variation.name);
    }
    return names;
}

/// Everything before the first event. The version is that of the HepMC3 whose format this is.
[[nodiscard]] inline std::string header(const RunInfo& run, const Provenance& provenance) {
    std::string out =
        sentence({"HepMC::Version 3.01.02\n", opening_line, "\n", run_line("W ", weight_names(run)),
                  "T mcnlo\\|", version, "\\|MC@NLO matching, hep-ph/0204244\n"});
    const std::string tags = lhe::own_tags(run, provenance) + lhe::weight_declarations(run);
    std::string_view rest = tags;
    for (int piece = 1; !rest.empty(); ++piece) {
        // Pieces end with a line of the tags, and leave room for escapes.
        const std::size_t end = rest.find('\n', longest_line / 4);
        const std::string_view lines = end == rest.npos ? rest : rest.substr(0, end + 1);
        out += run_line(sentence({"A ", header_attribute(piece), " "}), lines);
        rest.remove_prefix(lines.size());
    }
    out += sentence({"A ", numbers_attribute, " ", run.pdf_id});
    for (const double value : {run.cross_section, run.cross_section_error, run.unit_weight}) {
        out += sentence({" ", checked("the cross section", value, true, "finite")});
    }
    return out + (run.pdf_id_2 ? sentence({" ", *run.pdf_id_2, "\n"}) : "\n");
}

}  // namespace mcnlo::detail::hepmc
