#pragma once

#include <algorithm>
#include <initializer_list>
#include <iterator>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"

namespace mcnlo {
namespace detail {

/// As Pythia reads a command, so that equal values compare equal. Keys are in lower case.
[[nodiscard]] inline Setting pythia8_setting(std::string_view command) {
    std::string plain = text::lower_case(command);
    std::ranges::replace(plain, '=', ' ');
    if (const std::size_t at = plain.find("::"); at != std::string::npos) {
        plain.erase(at, 1);
    }
    std::string_view rest = plain;
    const std::string key{text::next_word(rest)};
    const std::string value{text::next_word(rest)};
    if (value == "on" || value == "true" || value == "yes") {
        return {key, "1"};
    }
    if (value == "off" || value == "false" || value == "no") {
        return {key, "0"};
    }
    const auto number = text::to_number<double>(value);
    return {key, number ? to_text(*number) : value};
}

[[nodiscard]] inline bool key_starts_with(const std::string& command,
                                          std::initializer_list<std::string_view> starts) {
    const std::string key = pythia8_setting(command).key;
    return std::ranges::any_of(starts,
                               [&](std::string_view start) { return key.starts_with(start); });
}

/// Release 1.0.0 named no masses, and its timelike settings spoil the radiation in decays.
[[nodiscard]] inline std::vector<std::string> updated_pythia8_commands(const RunInfo& run) {
    std::vector<std::string> lines = run.shower_commands;
    if (std::ranges::any_of(lines, [](const std::string& line) {
            return text::contains(line, ":m0") || text::contains(line, ":MEextended");
        })) {
        return lines;
    }
    std::erase_if(lines, [](const std::string& line) {
        return key_starts_with(line, {"timeshower:alphas", "timeshower:mecorrections",
                                      "timeshower:globalrecoil", "timeshower:weightgluontoquark"});
    });
    lines.emplace_back("TimeShower:MEextended = off");
    const auto number = [&](const char* key) {
        return text::to_number<double>(find_setting(run.settings, key).value_or(""));
    };
    for (int code = 23; const char* const key : {"mass-z", "mass-w", "mass-h"}) {
        if (const auto mass = number(key)) {
            lines.push_back(sentence({code, ":m0 = ", *mass}));
            lines.push_back(sentence({code, ":mMin = ", std::min(0.5 * *mass, 10.0)}));
        }
        ++code;
    }
    // The Z's width would need a gmZmode that spoils the spins of taus without helicities.
    if (const auto width = number("width-w")) {
        lines.push_back(sentence({"24:mWidth = ", *width}));
        lines.emplace_back("24:doForceWidth = on");
    }
    return lines;
}

/// What the matching takes for granted or states, by key.
[[nodiscard]] inline std::map<std::string, std::string> needed_pythia8_settings(
    const RunInfo& run) {
    std::map<std::string, std::string> needed{
        {"partonshowers:model", "1"}, {"partonlevel:isr", "1"}, {"spaceshower:qcdshower", "1"}};
    for (const std::string& line : updated_pythia8_commands(run)) {
        const auto [key, value] = pythia8_setting(line);
        needed[key] = value;
    }
    // Outgoing tops and partons emit in the MC terms.
    if (needed.contains("6:m0") || find_setting(run.settings, "min-jet-pt")) {
        for (const char* const key : {"partonlevel:fsr", "partonlevel:fsrinprocess",
                                      "timeshower:qcdshower", "timeshower:interleave"}) {
            needed.emplace(key, "1");
        }
    }
    // These change the result only beyond NLO, or only in decays.
    if (!needed.contains("timeshower:npartonsinborn")) {
        needed.erase("timeshower:meextended");
    }
    std::erase_if(needed, [](const auto& entry) {
        const std::string& key = entry.first;
        return text::contains(key, "shower:alphas") || key == "timeshower:mecorrections" ||
               key == "beamremnants:primordialkthard" || key.ends_with(":mmin");
    });
    return needed;
}

}  // namespace detail

/// All lines for Pythia::readString, in order: the tunes among `further`, since they reset the
/// showers; then what the run's events need; then the rest of `further`. Throws InputError if the
/// events are matched to another shower.
[[nodiscard]] inline std::vector<std::string> pythia8_commands(
    const RunInfo& run, const std::vector<std::string>& further = {}) {
    if (run.shower != "pythia8") {
        throw InputError{"Pythia's shower needs events that are matched to it, and these " +
                         (run.shower.empty() ? "do not say what they are matched to"
                                             : "are for " + text::quote(run.shower))};
    }
    const auto is_tune = [](const std::string& line) {
        return detail::key_starts_with(line, {"tune:"});
    };
    std::vector<std::string> lines;
    std::ranges::copy_if(further, std::back_inserter(lines), is_tune);
    std::ranges::move(detail::updated_pythia8_commands(run), std::back_inserter(lines));
    std::ranges::remove_copy_if(further, std::back_inserter(lines), is_tune);
    return lines;
}

/// A line for each command of `further` that spoils the matching or contradicts the run.
[[nodiscard]] inline std::vector<std::string> pythia8_warnings(
    const RunInfo& run, const std::vector<std::string>& further) {
    const auto needed = detail::needed_pythia8_settings(run);
    std::vector<std::string> lines;
    for (const std::string& command : further) {
        const auto [key, value] = detail::pythia8_setting(command);
        const auto found = needed.find(key);
        if (found == needed.end() || found->second == value) {
            continue;
        }
        std::string_view cost = " overrides a setting that the matching needs";
        if (key.starts_with("taudecays:")) {
            cost = " makes Pythia ignore the helicities of the events' taus";
        } else if (key.find_first_of("123456789") == 0 || key.ends_with(":gmzmode")) {
            cost = " differs from the masses and widths that the events were made with";
        }
        lines.push_back(text::quote(command).append(cost));
    }
    return lines;
}

}  // namespace mcnlo
