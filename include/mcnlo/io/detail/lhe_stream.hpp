#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/text.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/io/detail/event_faults.hpp"
#include "mcnlo/io/detail/input_file.hpp"
#include "mcnlo/io/detail/lhe_contradictions.hpp"
#include "mcnlo/io/detail/lhe_fields.hpp"
#include "mcnlo/io/detail/lhe_normalisation.hpp"
#include "mcnlo/io/detail/lhe_preamble.hpp"
#include "mcnlo/io/detail/pdf_info.hpp"
#include "mcnlo/io/detail/run_parts.hpp"
#include "mcnlo/io/detail/weight_groups.hpp"
#include "mcnlo/io/detail/xml.hpp"
#include "mcnlo/io/lhe_cross_section.hpp"

namespace mcnlo::detail::lhe {

/// The events of a Les Houches file, each both parsed and as its text.
class Stream {
public:
    explicit Stream(const std::filesystem::path& path)
        : file_{path}, preamble_{read_preamble(file_)}, is_ahead_{next_text()} {
        name_weights();
    }

    bool read(Event& event) {
        if (!std::exchange(is_ahead_, false) && !next_text()) {
            return false;
        }
        parse(event);
        event.number = next_number();
        tally_.add(preamble_.init, subprocess_, event.weight, trials());
        const EventBalance balance{event};
        exceeds_beams_.note_if(balance.exceeds_beams(preamble_.run), events());
        is_unbalanced_.note_if(balance.is_unbalanced(), events());
        return true;
    }

    /// The last event, from after its first '<' to its last '>'.
    [[nodiscard]] std::string_view text() const { return text_; }
    /// Where its weights stand in that text, in order.
    [[nodiscard]] const std::vector<std::string_view>& weight_texts() const {
        return weight_texts_;
    }

    [[nodiscard]] const Preamble& preamble() const { return preamble_; }
    [[nodiscard]] const InputFile& file() const { return file_; }
    [[nodiscard]] bool is_empty() const { return is_finished_ && events() == 0; }
    [[nodiscard]] const Tally& tally() const { return tally_; }
    [[nodiscard]] std::uint64_t events() const { return tally_.all.count; }
    [[nodiscard]] LheCrossSection cross_section() const {
        return normalisation_of(preamble_.init, tally_).result;
    }

    [[nodiscard]] std::vector<std::string> warnings() const {
        std::vector<std::string> lines = preamble_.contradictions;
        if (is_finished_) {
            check_weights(preamble_.init, tally_, lines);
            if (const auto stated = preamble_.stated_events; stated && *stated != events()) {
                lines.push_back(sentence(
                    {"it holds ", events(), " events, not the ", *stated, " of its header"}));
            }
        }
        if (preamble_.init.is_ours) {
            check_own_header(preamble_.run, lines);
            check_unit_weight(preamble_.run, tally_.all, lines);
        }
        exceeds_beams_.report(beam_fault(preamble_.run), lines);
        is_unbalanced_.report("the outgoing momenta do not add up to the incoming ones", lines);
        has_unnamed_weights_.report("there are more weights than the header declares", lines);
        return named_for(file_.name(), std::move(lines));
    }

private:
    /// The position in the run, from which a shower draws its random numbers. The events of several
    /// runs are counted through instead, since their positions repeat.
    std::uint64_t next_number() {
        const std::vector<RunPart>& parts = preamble_.provenance.parts;
        while (is_one_run_ && part_ + 1 < parts.size() &&
               events() - before_part_ == parts[part_].events) {
            before_part_ = events();
            ++part_;
        }
        return (parts.empty() ? 0 : parts[part_].first) + (events() - before_part_);
    }

    bool next_text() {
        while (!is_finished_) {
            const std::string_view tag = pass_to_tag(file_) ? file_.peek(18) : std::string_view{};
            if (xml::is_tag(tag, "event") && file_.through("</event>", text_)) {
                return true;
            }
            if (file_.peek(1).empty()) {
                file_.fail("the file is truncated: it ends after " + std::to_string(events()) +
                           " whole events, without </LesHouchesEvents>");
            }
            if (xml::is_tag(tag, "/event")) {
                file_.fail("</event> without <event>", tag.data());
            }
            if (xml::is_tag(tag, "eventgroup")) {
                file_.fail("<eventgroup> is not supported", tag.data());
            }
            if (xml::is_tag(tag, "/LesHouchesEvents")) {
                finish();
            }
        }
        return false;
    }

    /// Reads on, which checks a gzip stream's checksum and finds files that were joined with cat.
    void finish() {
        for (std::string_view ignored; file_.through("<", ignored);) {
            const std::string_view tag = file_.peek(18);
            if (xml::is_tag(tag, "event") || xml::is_tag(tag, "LesHouchesEvents")) {
                file_.fail("more events follow </LesHouchesEvents>; join files with mcnlo merge",
                           tag.data());
            }
        }
        is_finished_ = true;
    }

    /// Sherpa's attribute, or that of version 3.
    [[nodiscard]] double trials() const {
        const xml::Element tag{text_.substr(0, text_.find('>')).substr(std::size("event") - 1), {}};
        const double count =
            tag.number<double>("trials").value_or(tag.number<double>("ntries").value_or(1.0));
        return std::max(count, 1.0);
    }

    /// Headers and events can disagree, so the first event decides which weights there are.
    [[nodiscard]] std::vector<WeightDeclaration> present_weights() {
        std::map<std::string, WeightDeclaration> declared;
        std::optional<std::string> ambiguous;
        for (const WeightDeclaration& weight : preamble_.weights) {
            const auto known = declared.emplace(weight.variation.name, weight).first;
            if (known->second.description.words != weight.description.words) {
                ambiguous = known->first;
            }
        }
        std::vector<WeightDeclaration> present;
        std::optional<std::string> undeclared;
        for (auto rest = text_; const auto tag = xml::next_element(rest, "wgt");) {
            const std::string name = tag->string("id");
            const auto entry = declared.extract(name);
            present.push_back(entry ? entry.mapped() : undeclared_weight(name));
            undeclared = entry || preamble_.weights.empty() ? undeclared : name;
            if (present.size() > max_variations) {
                break;
            }
        }
        is_list_ = present.empty() && !declared.empty() && xml::first_element(text_, "weights");
        if (is_list_) {
            return preamble_.weights;
        }
        const auto note = [&](const std::string& name, const char* what) {
            preamble_.contradictions.push_back("the weight " + text::quote(name) + what);
        };
        if (ambiguous) {
            note(*ambiguous, " is declared twice, in different ways; the first counts");
        }
        if (undeclared) {
            note(*undeclared, " is in the events, but the header does not declare it");
        }
        if (!declared.empty()) {
            note(declared.begin()->first, " is declared in the header, but is not in the events");
        }
        return present;
    }

    void name_weights() {
        if (preamble_.init.is_ours) {
            make_slots();
            return;
        }
        std::vector<WeightDeclaration> weights = is_ahead_ ? present_weights() : preamble_.weights;
        preamble_.run.variations = declared_variations(weights);
        if (is_ahead_) {
            make_slots();
            Event first;
            parse(first);
            has_unnamed_weights_ = {};  // That event will be parsed again.
            preamble_.nominal.weight = first.weight;
            preamble_.nominal.variations = std::move(first.variations);
        }
        const WeightGroups groups{std::move(weights), preamble_.nominal};
        preamble_.run.variations = groups.variations();
        if (!groups.contradiction().empty()) {
            preamble_.contradictions.push_back(groups.contradiction());
        }
    }

    void make_slots() {
        const std::vector<Variation>& variations = preamble_.run.variations;
        if (variations.size() > max_variations) {
            file_.fail("there are more weights than the limit of " +
                       std::to_string(max_variations));
        }
        for (const Variation& variation : variations) {
            slots_.emplace(variation.name, slots_.size());
        }
        if (slots_.size() != variations.size()) {
            file_.fail("two weights have the same id");
        }
    }

    void parse(Event& event) {
        const std::string_view body = text_.substr(text_.find('>') + 1);
        const std::size_t first_tag = std::min(body.find('<'), body.size());
        Fields fields{body.substr(0, first_tag), file_};
        const auto count = fields.next<std::int64_t>("NUP");
        if (count < 0 || std::cmp_greater(count, max_particles)) {
            fields.fail("NUP must be from 0 to the limit of " + std::to_string(max_particles));
        }
        event.process = subprocess_ = fields.next<int>("IDPRUP");
        event.weight = fields.next<double>("XWGTUP");
        weight_texts_.assign(1, fields.last());
        event.shower_scale = event.mu_r = event.mu_f = fields.next<double>("SCALUP");
        event.alpha_qed = fields.next<double>("AQEDUP");
        event.alpha_s = fields.next<double>("AQCDUP");
        event.particles.resize(static_cast<std::size_t>(count));
        for (Particle& particle : event.particles) {
            particle.id = fields.next<int>("IDUP");
            particle.status = static_cast<Status>(fields.next<int>("ISTUP"));
            for (int& mother : particle.mothers) {
                mother = fields.next<int>("MOTHUP");
                if (mother < 0 || mother > count) {
                    fields.fail("MOTHUP must be from 0 to NUP, not " + std::to_string(mother));
                }
            }
            particle.colours = {fields.next<int>("ICOLUP"), fields.next<int>("ICOLUP")};
            auto& [e, x, y, z] = particle.momentum;
            for (double* const number : {&x, &y, &z, &e, &particle.mass}) {
                *number = fields.next<double>("PUP");
            }
            fields.next<double>("VTIMUP");
            particle.helicity = fields.next<double>("SPINUP");
        }
        parse_comments(text::trimmed(fields.rest()), event);
        if (const auto inner = xml::first_element(body.substr(first_tag), "event")) {
            file_.fail("<event> within an event: </event> is missing", inner->attributes.data());
        }
        parse_variations(body.substr(first_tag), event.variations);
    }

    /// The lines between the particles and the first tag.
    void parse_comments(std::string_view rest, Event& event) const {
        event.pdf = incoming_partons(event, preamble_.run.beam_energies);
        if (preamble_.init.is_ours && !rest.empty() && !rest.starts_with('#')) {
            file_.fail("the event has more particles than NUP says", rest.data());
        }
        while (!rest.empty()) {
            const std::string_view line = text::next_line(rest);
            if (line.starts_with(pdf_comment)) {
                event.pdf = read_pdf_info(line.substr(pdf_comment.size())).value_or(event.pdf);
            } else if (preamble_.init.is_ours && line.starts_with(process_comment)) {
                event.process =
                    Fields{line.substr(process_comment.size()), file_}.next<int>("#process");
            }
        }
    }

    void parse_variations(std::string_view tags, std::vector<double>& values) {
        const auto& variations = preamble_.run.variations;
        values.resize(variations.size());
        is_seen_.assign(variations.size(), is_list_);
        if (is_list_) {
            const auto list = xml::first_element(tags, "weights");
            Fields fields{list ? list->content : tags.substr(0, 0), file_};
            for (double& value : values) {
                value = fields.next<double>("a weight");
                weight_texts_.push_back(fields.last());
            }
            has_unnamed_weights_.note_if(!text::trimmed(fields.rest()).empty(), events() + 1);
        }
        std::string_view named = is_list_ ? std::string_view{} : tags;
        for (std::size_t slot = 0; const auto tag = xml::next_element(named, "wgt"); ++slot) {
            if (slot >= variations.size() || tag->find("id") != variations[slot].name) {
                const auto found = slots_.find(tag->string("id"));
                if (found == slots_.end()) {
                    file_.fail(
                        "the weight " + text::quote(tag->string("id")) + " is new to the file",
                        tag->content.data());
                }
                slot = found->second;
            }
            if (is_seen_[slot]) {
                file_.fail(
                    "the event has the weight " + text::quote(variations[slot].name) + " twice",
                    tag->content.data());
            }
            Fields fields{tag->content, file_};
            values[slot] = fields.next<double>("a weight");
            weight_texts_.push_back(fields.last());
            is_seen_[slot] = true;
        }
        if (const auto gap = std::ranges::find(is_seen_, false); gap != is_seen_.end()) {
            const auto slot = static_cast<std::size_t>(gap - is_seen_.begin());
            file_.fail("the event lacks the weight " + text::quote(variations[slot].name));
        }
        // Version 3 allows both forms at once, and a merge must scale both.
        if (const auto list = is_list_ || preamble_.init.is_ours
                                  ? std::nullopt
                                  : xml::first_element(tags, "weights")) {
            for (auto rest = text::trimmed(list->content); !rest.empty();) {
                if (const auto word = text::next_word(rest); text::to_number<double>(word)) {
                    weight_texts_.push_back(word);
                }
            }
            std::ranges::sort(weight_texts_, std::less{}, &std::string_view::data);
        }
    }

    InputFile file_;
    Preamble preamble_;
    std::string_view text_;
    Tally tally_;
    int subprocess_ = 0;  ///< The last event's IDPRUP.
    Fault exceeds_beams_;
    Fault is_unbalanced_;
    Fault has_unnamed_weights_;
    bool is_one_run_ = are_of_seed(preamble_.provenance.parts, preamble_.run.seed);
    std::size_t part_ = 0;
    std::uint64_t before_part_ = 0;  ///< How many events the file has before that part.
    bool is_finished_ = false;
    bool is_ahead_;         ///< The first event's text is fetched before it is asked for.
    bool is_list_ = false;  ///< Weights come as <weights>, without names.
    std::map<std::string, std::size_t> slots_;
    std::vector<bool> is_seen_;
    std::vector<std::string_view> weight_texts_;
};

}  // namespace mcnlo::detail::lhe
