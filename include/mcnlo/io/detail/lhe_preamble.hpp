#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/card_text.hpp"
#include "mcnlo/io/detail/event_faults.hpp"
#include "mcnlo/io/detail/input_file.hpp"
#include "mcnlo/io/detail/lhe_fields.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/lhe_init.hpp"
#include "mcnlo/io/detail/weight_declarations.hpp"
#include "mcnlo/io/detail/weight_groups.hpp"
#include "mcnlo/io/detail/weight_sums.hpp"
#include "mcnlo/io/detail/xml.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo::detail::lhe {

/// All that precedes the first event.
struct Preamble {
    RunInfo run;
    Provenance provenance;
    Init init;
    std::vector<WeightDeclaration> weights;
    NominalCalculation nominal;
    std::optional<std::uint64_t> stated_events;
    std::vector<std::string> contradictions;
    std::string before_strategy;     ///< The file's text up to IDWTUP.
    std::string after_subprocesses;  ///< And from after the last subprocess to </init>.
};

/// Passes the next '<' that starts neither a comment nor CDATA, adding all text before it to `kept`
/// if there is one. False at the end of the file.
inline bool pass_to_tag(InputFile& file, std::string* kept = nullptr) {
    const auto pass = [&](std::string_view delimiter) {
        std::string_view piece;
        const bool found = file.through(delimiter, piece);
        if (kept != nullptr) {
            if (kept->size() + piece.size() > InputFile::max_piece) {
                file.fail("the header is longer than the limit of 64 MiB");
            }
            *kept += piece;
        }
        return found;
    };
    while (pass("<")) {
        const std::string_view next = file.peek(8);
        if (!next.starts_with("!--") && next != "![CDATA[") {
            return true;
        }
        if (!pass(next.starts_with("!--") ? "-->" : "]]>")) {
            file.fail(
                "a comment or CDATA section is never closed: the file is truncated or damaged");
        }
    }
    return false;
}

/// Whether a subprocess's four numbers, and nothing else, make the next line.
[[nodiscard]] inline bool starts_with_subprocess(std::string_view rest) {
    rest = text::trimmed(rest);
    std::string_view line = text::next_line(rest);
    int numbers = 0;
    while (!line.empty() && text::to_number<double>(text::next_word(line))) {
        ++numbers;
    }
    return numbers == 4 && line.empty();
}

inline void read_init(std::string_view block, const InputFile& file, Preamble& preamble) {
    const std::string_view numbers = block.substr(block.find('>') + 1);
    Fields fields{numbers.substr(0, numbers.find('<')), file};
    RunInfo& run = preamble.run;
    run.beams = {fields.next<int>("IDBMUP"), fields.next<int>("IDBMUP")};
    run.beam_energies = {fields.next<double>("EBMUP"), fields.next<double>("EBMUP")};
    fields.next<int>("PDFGUP");
    fields.next<int>("PDFGUP");
    run.pdf_id = std::max(fields.next<int>("PDFSUP"), 0);
    if (const int second = std::max(fields.next<int>("PDFSUP"), 0); second != run.pdf_id) {
        run.pdf_id_2 = second;
    }
    preamble.before_strategy.append(block.data(), fields.rest().data());
    preamble.init.strategy = fields.next<int>("IDWTUP");
    const int count = fields.next<int>("NPRUP");
    // Some programs fill the first line with placeholders, and write no further one.
    const bool has_lines = !text::trimmed(fields.rest()).empty();
    int lines = 0;
    for (; (has_lines && lines < count) || starts_with_subprocess(fields.rest()); ++lines) {
        const Subprocess line{fields.next<double>("XSECUP"), fields.next<double>("XERRUP"),
                              fields.next<double>("XMAXUP")};
        const int id = fields.next<int>("LPRUP");
        if (auto [place, is_new] = preamble.init.subprocesses.emplace(id, line); !is_new) {
            Subprocess& sum = place->second;
            sum = {sum.cross_section + line.cross_section, std::hypot(sum.error, line.error),
                   std::max(sum.max_weight, line.max_weight)};
            preamble.contradictions.push_back(sentence(
                {"the init block lists subprocess ", id, " again; its XSECUP are added up"}));
        }
        run.cross_section += line.cross_section;
        run.cross_section_error = std::hypot(run.cross_section_error, line.error);
        run.unit_weight = std::max(run.unit_weight, line.max_weight);
    }
    if (count >= 0 && lines > count) {
        preamble.contradictions.push_back(sentence(
            {"NPRUP is ", count, ", but ", lines, " lines of XSECUP follow; all of them count"}));
    }
    preamble.after_subprocesses.assign(fields.rest().data(), block.data() + block.size());
}

inline void read_own_tags(std::string_view header, const InputFile& file, Preamble& preamble) {
    const auto own = xml::first_element(header, "mcnlo");
    if (!own) {
        return;
    }
    if (own->number<int>("format") != format_version) {
        file.fail("the header has format " + text::quote(own->string("format")) +
                  ", and this mcnlo reads format " + std::to_string(format_version));
    }
    const auto count = [&](const xml::Element& element, const char* key) {
        const auto value = element.number<std::uint64_t>(key);
        if (!value) {
            file.fail(std::string{"mcnlo's tags in the header lack a valid "} + key);
        }
        return *value;
    };
    const auto lines_of = [&](const xml::Element& element) {
        std::vector<std::string> lines;
        for (std::string_view rest = element.content; !rest.empty();) {
            if (const std::string_view line = text::next_line(rest); !line.empty()) {
                lines.push_back(xml::unescaped(line));
            }
        }
        return lines;
    };
    preamble.init.is_ours = true;
    RunInfo& run = preamble.run;
    run.seed = count(*own, "seed");
    Settings* section = &run.settings;
    for (const auto& line :
         lines_of(xml::first_element(header, "mcnlo_card").value_or(xml::Element{}))) {
        if (line == run_heading) {
            section = &preamble.provenance.options;
        } else if (!line.starts_with('#')) {
            section->push_back(setting_of_card_line(line));
        }
        if (section->size() > max_settings) {
            file.fail("the card in the header has more settings than the limit of 1000");
        }
    }
    preamble.init.is_biased = run.is_biased();
    std::erase_if(preamble.provenance.options,
                  [](const Setting& one) { return one.key == "seed"; });
    if (const auto shower = xml::first_element(header, "mcnlo_shower")) {
        run.shower = shower->string("name");
        run.shower_commands = lines_of(*shower);
    }
    while (const auto tag = xml::next_element(header, "mcnlo_part")) {
        const RunPart part{count(*tag, "seed"), count(*tag, "first"), count(*tag, "events"),
                           count(*tag, "shard"), count(*tag, "shards")};
        if (part.shard >= part.shards || part.first + part.events < part.first) {
            file.fail("an <mcnlo_part> tag in the header is out of range");
        }
        preamble.provenance.parts.push_back(part);
    }
}

/// The value in a line of MadGraph's run card, such as "average = event_norm".
[[nodiscard]] inline std::string run_card_value(std::string_view header, std::string_view key) {
    while (!header.empty()) {
        const std::string_view line = text::next_line(header);
        const std::size_t equals = line.find('=');
        if (equals != line.npos && !line.starts_with('#') &&
            text::trimmed(line.substr(equals + 1)).starts_with(key)) {
            std::string value = text::lower_case(text::trimmed(line.substr(0, equals)));
            std::erase_if(value, [](char letter) { return text::contains("'\"[]", {&letter, 1}); });
            return value;
        }
    }
    return {};
}

/// What the cards of MadGraph and POWHEG in a header say of the weights.
inline void read_foreign_cards(std::string_view header, Preamble& preamble) {
    if (const std::string norm = run_card_value(header, "event_norm");
        norm == "sum" || norm == "unity") {
        preamble.init.event_norm = norm;
    }
    // Of a list of scales, the first is the nominal one.
    const std::string scales = run_card_value(header, "dynamical_scale_choice");
    preamble.nominal.dynamic_scale =
        text::to_number<int>(scales.substr(0, scales.find_first_of(", "))).value_or(-1);
    preamble.nominal.pdf_id = preamble.run.pdf_id;
    while (preamble.nominal.pdf_id == 0 && !header.empty()) {
        if (std::string_view line = text::next_line(header); text::next_word(line) == "lhans1") {
            preamble.nominal.pdf_id = text::to_number<int>(text::next_word(line)).value_or(0);
        }
    }
}

/// The cross section that XSECUP states, or else the tag <xsecinfo> of version 3.
inline void read_totals(std::string_view header, Preamble& preamble) {
    Init& init = preamble.init;
    init.states_lines = !init.has_placeholders();
    if (init.states_lines) {
        init.stated = {preamble.run.cross_section, preamble.run.cross_section_error};
    }
    if (!preamble.provenance.parts.empty()) {
        preamble.stated_events = events_in(preamble.provenance.parts);
    }
    auto tag = xml::next_element(header, "xsecinfo");
    while (tag && tag->find("weightname")) {
        tag = xml::next_element(header, "xsecinfo");
    }
    if (!tag) {
        return;
    }
    if (const auto events = tag->number<std::uint64_t>("neve"); events > 0U) {
        preamble.stated_events = events;
    }
    const Estimate total{tag->number<double>("totxsec").value_or(0.0),
                         std::abs(tag->number<double>("xsecerr").value_or(0.0))};
    if (total.value <= 0.0 || total == Estimate{1.0, 1.0}) {
        return;
    }
    if (!init.stated) {
        init.stated = total;
    } else if (std::abs(total.value - init.stated->value) > allowance(*init.stated, total.error)) {
        preamble.contradictions.push_back(
            sentence({"the subprocesses' XSECUP add up to ", rounded(init.stated->value),
                      " pb, but <xsecinfo> gives ", rounded(total.value), " pb"}));
    }
}

[[nodiscard]] inline Preamble read_preamble(InputFile& file) {
    const std::string_view start = file.peek(4096);
    if (!text::contains(start, "<LesHouchesEvents")) {
        const bool is_wide = text::contains(start, {"<\0L\0e\0s", 7});
        file.fail(start.empty() ? "the file is empty"
                  : is_wide     ? "the file is UTF-16 text; save it as ASCII or UTF-8"
                                : "not a Les Houches file: it must start with <LesHouchesEvents>");
    }
    Preamble preamble;
    std::string& header = preamble.before_strategy;
    std::string_view block;
    do {
        if (!pass_to_tag(file, &header)) {
            file.fail("the file ends before its <init> block: it is truncated");
        }
    } while (!xml::is_tag(file.peek(5), "init"));
    if (!file.through("</init>", block)) {
        file.fail("the file ends within its <init> block: it is truncated");
    }
    read_init(block, file, preamble);
    read_own_tags(header, file, preamble);
    const std::string whole = header + preamble.after_subprocesses;
    preamble.weights = declared_weights(whole, preamble.init.is_ours);
    preamble.run.variations = declared_variations(preamble.weights);
    if (!preamble.init.is_ours) {
        read_foreign_cards(header, preamble);
    }
    read_totals(whole, preamble);
    return preamble;
}

}  // namespace mcnlo::detail::lhe
