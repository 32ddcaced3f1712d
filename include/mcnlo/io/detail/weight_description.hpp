#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"

namespace mcnlo::detail {

/// What other programs say of a weight, in attributes, free text or its name: "muR=0.5D0 dyn= -1",
/// "renscfact=2 lhapdf=10800" or "ME_ONLY_MUR2_MUF2_PDF261000".
struct WeightDescription {
    /// Each word in lower case, with its value or "". Numbers are in one spelling.
    std::map<std::string, std::string> words;

    /// A word that is there already keeps its value.
    void read(std::string_view plain) {
        std::string lower = text::lower_case(plain);
        for (const auto& [spelling, word] : spellings) {
            for (auto at = lower.find(spelling); at != lower.npos; at = lower.find(spelling, at)) {
                lower.replace(at, spelling.size(), word);
            }
        }
        for (std::string_view rest = lower; !rest.empty();) {
            take(rest, rest.find_first_of(letters));
            std::string word{take(rest, rest.find_first_not_of(letters))};
            std::string value = take_value(rest, word == "mur" || word == "muf" || word == "pdf");
            if (!word.empty()) {
                std::string& known = words[word];
                known = known.empty() ? value : known;
            }
        }
    }

    template <class Value>
    [[nodiscard]] std::optional<Value> number(const std::string& word) const {
        const auto found = words.find(word);
        const auto value = text::to_number<double>(found == words.end() ? "" : found->second);
        return value && std::abs(*value) < 2e9 ? std::optional{static_cast<Value>(*value)}
                                               : std::nullopt;
    }

    [[nodiscard]] bool has_factors() const {
        return number<double>("mur") || number<double>("muf");
    }

private:
    static constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 16> spellings{
        {{"dyn_scale_choice", "dyn"},
         {"dynamical_scale_choice", "dyn"},
         {"dyn_scale", "dyn"},
         {"dynscale", "dyn"},
         {"mu_r", "mur"},
         {"mu_f", "muf"},
         {"renscfact", "mur"},
         {"facscfact", "muf"},
         {"renfact", "mur"},
         {"facfact", "muf"},
         {"lhapdf", "pdf"},
         {"lhans1", "pdf"},
         {"lhans2", "pdf"},
         {"lhaid", "pdf"},
         {"pdfset", "pdf"},
         {"memberid", "member"}}};

    static std::string_view take(std::string_view& rest, std::size_t count) {
        const std::string_view start = rest.substr(0, count);
        rest.remove_prefix(start.size());
        return start;
    }

    /// A value follows an '=' or the word itself, and for a known word also a blank or a '_'.
    static std::string take_value(std::string_view& rest, bool is_known) {
        std::string_view ahead = rest;
        const std::string_view gap = take(ahead, ahead.find_first_not_of(" \t\r\n=:_\"'"));
        const bool is_assigned = text::contains(gap, "=");
        if (!gap.empty() && !is_assigned && !is_known) {
            return {};
        }
        // The longest number that stands here. Names may spell its point as p.
        std::string digits{ahead.substr(0, ahead.find_first_not_of("0123456789+-.pde"))};
        digits.resize(std::min<std::size_t>(digits.size(), 40));
        std::ranges::replace(digits, 'p', '.');
        for (; !digits.empty(); digits.pop_back()) {
            if (const auto value = text::to_number<double>(digits);
                value && ahead[digits.size() - 1] != 'p') {
                rest = ahead.substr(digits.size());
                return to_text(*value);
            }
        }
        if (!is_assigned) {
            return {};
        }
        rest = ahead;
        return std::string{take(rest, rest.find_first_of(" \t\r\n_,;\"'"))};
    }
};

}  // namespace mcnlo::detail
