#pragma once

#include <concepts>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"

namespace mcnlo::detail {

/// Refuses names that no file can hold, and those for which a format's `objection` is not empty.
template <std::invocable<const std::string&> Objection>
void check_weight_names(const std::vector<Variation>& variations, Objection objection) {
    std::set<std::string_view> seen;
    for (const Variation& variation : variations) {
        const std::string& name = variation.name;
        std::string_view why = objection(name);
        if (name.empty() || name != text::trimmed(name) || name != text::printable(name)) {
            why = "must be one line of text without spaces at its ends";
        } else if (!seen.insert(name).second) {
            why = "occurs twice";
        }
        if (!why.empty()) {
            refuse_input({"the weight name ", text::quote(name), " ", why});
        }
    }
}

}  // namespace mcnlo::detail
