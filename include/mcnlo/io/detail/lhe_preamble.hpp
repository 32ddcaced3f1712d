#pragma once

#include <algorithm>
#include <array>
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
#include "mcnlo/io/detail/input_file.hpp"
#include "mcnlo/io/detail/lhe_fields.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/xml.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo::detail::lhe {

/// A line of the init block.
struct Subprocess {
    double cross_section;
    double error;
    double max_weight;
    int id;
};

/// All that precedes the first event.
struct Preamble {
    RunInfo run;
    Provenance provenance;
    bool is_ours = false;
    int strategy = 0;  ///< IDWTUP.
    /// MadGraph's "average", "sum" or "unity", which overrides what IDWTUP says.
    std::string event_norm;
    std::vector<Subprocess> subprocesses;
    std::string before_subprocesses;  ///< The file's text up to the lines of the subprocesses.
    std::string after_subprocesses;   ///< And from there to the end of the init block.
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

inline void read_init(std::string_view block, const InputFile& file, Preamble& preamble) {
    const std::string_view numbers = block.substr(block.find('>') + 1);
    Fields fields{numbers.substr(0, numbers.find('<')), file};
    RunInfo& run = preamble.run;
    run.beams = {fields.next<int>("IDBMUP"), fields.next<int>("IDBMUP")};
    run.beam_energies = {fields.next<double>("EBMUP"), fields.next<double>("EBMUP")};
    fields.next<int>("PDFGUP");
    fields.next<int>("PDFGUP");
    run.pdf_id = std::max(fields.next<int>("PDFSUP"), 0);
    fields.next<int>("PDFSUP");
    preamble.strategy = fields.next<int>("IDWTUP");
    const int count = fields.next<int>("NPRUP");
    preamble.before_subprocesses.append(block.data(), fields.rest().data());
    // Some programs fill the first line with placeholders, and write no further one.
    const bool has_lines = !text::trimmed(fields.rest()).empty();
    for (int index = 0; has_lines && index < count; ++index) {
        const Subprocess line{fields.next<double>("XSECUP"), fields.next<double>("XERRUP"),
                              fields.next<double>("XMAXUP"), fields.next<int>("LPRUP")};
        preamble.subprocesses.push_back(line);
        run.cross_section += line.cross_section;
        run.cross_section_error = std::hypot(run.cross_section_error, line.error);
        run.unit_weight = std::max(run.unit_weight, line.max_weight);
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
    preamble.is_ours = true;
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

/// A number from an attribute, or else from text such as "muR=0.5".
template <class Value>
[[nodiscard]] Value declared(const xml::Element& weight, const std::string& key, Value fallback) {
    const std::string content = text::lower_case(weight.content);
    const std::size_t at = content.find(key + '=');
    std::string_view rest =
        at == content.npos ? "" : std::string_view{content}.substr(at + key.size() + 1);
    return weight.number<Value>(key).value_or(
        text::to_number<Value>(text::next_word(rest)).value_or(fallback));
}

inline void read_weight_declarations(std::string_view header, Preamble& preamble) {
    const auto add = [&](const xml::Element& weight, const char* key, const std::string& group) {
        if (preamble.run.variations.size() <= max_variations) {
            preamble.run.variations.push_back(
                {weight.string(key), group, declared(weight, "mur", 1.0),
                 declared(weight, "muf", 1.0), declared(weight, "member", 0),
                 declared(weight, "pdf", 0)});
        }
    };
    std::string group;
    for (std::string_view rest = header; !rest.empty();) {
        const char* const begin = rest.data();
        const auto next_group = xml::next_element(rest, "weightgroup");
        std::string_view before{begin, rest.data()};
        while (const auto weight = xml::next_element(before, "weight")) {
            add(*weight, "id", group);
        }
        if (next_group) {
            group = next_group->string(next_group->find("name") ? "name" : "type");
            for (const char* const known : {"pdf", "scale"}) {
                if (!preamble.is_ours && text::contains(text::lower_case(group), known)) {
                    group = known;
                }
            }
        }
    }
    if (preamble.run.variations.empty()) {
        while (const auto weight = xml::next_element(header, "weightinfo")) {
            add(*weight, "name", "");
        }
    }
}

/// The value in MadGraph's line "average = event_norm".
[[nodiscard]] inline std::string event_norm_of(std::string_view header) {
    while (!header.empty()) {
        const std::string_view line = text::next_line(header);
        const std::size_t equals = line.find('=');
        if (equals != line.npos && !line.starts_with('#') &&
            text::trimmed(line.substr(equals + 1)).starts_with("event_norm")) {
            std::string value = text::lower_case(text::trimmed(line.substr(0, equals)));
            std::erase(value, '\'');
            return value;
        }
    }
    return {};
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
    std::string& header = preamble.before_subprocesses;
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
    read_weight_declarations(header + preamble.after_subprocesses, preamble);
    if (!preamble.is_ours) {
        preamble.event_norm = event_norm_of(header);
    }
    return preamble;
}

}  // namespace mcnlo::detail::lhe
