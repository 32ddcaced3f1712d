#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/text.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/io/detail/input_file.hpp"
#include "mcnlo/io/detail/lhe_fields.hpp"
#include "mcnlo/io/detail/lhe_preamble.hpp"
#include "mcnlo/io/detail/run_parts.hpp"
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
        sums_.add(event.weight);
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
    [[nodiscard]] std::uint64_t events() const { return sums_.count; }
    [[nodiscard]] LheCrossSection cross_section() const {
        return cross_section_of(preamble_, sums_);
    }

private:
    /// The position in the run, from which a shower draws its random numbers. The events of several
    /// runs are counted through instead, since their positions repeat.
    std::uint64_t next_number() {
        const std::vector<RunPart>& parts = preamble_.provenance.parts;
        while (is_one_run_ && part_ + 1 < parts.size() &&
               sums_.count - before_part_ == parts[part_].events) {
            before_part_ = sums_.count;
            ++part_;
        }
        return (parts.empty() ? 0 : parts[part_].first) + (sums_.count - before_part_);
    }

    bool next_text() {
        while (!is_finished_) {
            const std::string_view tag = pass_to_tag(file_) ? file_.peek(18) : std::string_view{};
            if (xml::is_tag(tag, "event") && file_.through("</event>", text_)) {
                return true;
            }
            if (file_.peek(1).empty()) {
                file_.fail("the file is truncated: it ends after " + std::to_string(sums_.count) +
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

    /// Headers and events can disagree, so the first event decides which weights there are.
    void name_weights() {
        std::vector<Variation>& variations = preamble_.run.variations;
        if (is_ahead_ && !preamble_.is_ours) {
            std::map<std::string, Variation> declared;
            for (const Variation& variation : variations) {
                declared.emplace(variation.name, variation);
            }
            std::vector<Variation> present;
            for (auto rest = text_; const auto tag = xml::next_element(rest, "wgt");) {
                const std::string name = tag->string("id");
                present.push_back(declared.try_emplace(name, Variation{name, ""}).first->second);
                if (present.size() > max_variations) {
                    break;
                }
            }
            const auto list = xml::first_element(text_, "weights");
            is_list_ = present.empty() && list && !variations.empty();
            if (!is_list_) {
                variations = std::move(present);
            }
        }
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
        event.process = fields.next<int>("IDPRUP");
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
        if (const auto rest = text::trimmed(fields.rest()); preamble_.is_ours && !rest.empty()) {
            if (rest.starts_with(process_comment)) {
                event.process =
                    Fields{rest.substr(process_comment.size()), file_}.next<int>("#process");
            } else if (!rest.starts_with('#')) {
                file_.fail("the event has more particles than NUP says", rest.data());
            }
        }
        if (const auto inner = xml::first_element(body.substr(first_tag), "event")) {
            file_.fail("<event> within an event: </event> is missing", inner->attributes.data());
        }
        parse_variations(body.substr(first_tag), event.variations);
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
            return;
        }
        for (std::size_t slot = 0; const auto tag = xml::next_element(tags, "wgt"); ++slot) {
            if (slot >= variations.size() || tag->find("id") != variations[slot].name) {
                const auto found = slots_.find(tag->string("id"));
                if (found == slots_.end()) {
                    file_.fail(
                        "the weight " + text::quote(tag->string("id")) + " is new to the file",
                        tag->content.data());
                }
                slot = found->second;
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
    }

    InputFile file_;
    Preamble preamble_;
    std::string_view text_;
    WeightSums sums_;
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
