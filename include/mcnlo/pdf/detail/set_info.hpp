#pragma once

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/pdf/detail/text_file.hpp"

namespace mcnlo::detail::lhapdf {

[[nodiscard]] inline bool is_separator(std::string_view line) {
    return line.starts_with("---");
}

/// The keys of a set's info file and of a member's header, in any letter case and indentation.
/// A value is parsed as YAML only when asked for, since descriptions are often not valid YAML.
class SetInfo {
public:
    /// As in LHAPDF, lhapdf.conf gives the keys that the set leaves out.
    explicit SetInfo(Lines info_file, std::optional<Lines> config_file = std::nullopt)
        : name_{info_file.name()} {
        read_all(Lines{std::string{defaults}, name_ + " (LHAPDF's default)"});
        if (config_file) {
            read_all(std::move(*config_file));
        }
        last_default_section_ = section_;
        read_all(std::move(info_file));
    }

    /// Reads keys up to the next "---", over those of earlier sections. False if the text ends
    /// first.
    bool read_section(Lines& lines) {
        ++section_;
        Entry ignored;
        Entry* last = &ignored;
        std::size_t size = 0;
        while (const auto line = lines.next()) {
            if (is_separator(*line)) {
                return true;
            }
            size += line->size();
            if (size > max_section_size) {
                lines.fail("the header is longer than the limit of 1 MB: is its '---' missing?");
            }
            const std::size_t colon = line->find(':');
            const std::string key = lower_case(trimmed(line->substr(0, colon)));
            if (colon == std::string_view::npos || key.starts_with('-') ||
                key.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-.") !=
                    std::string::npos) {
                last->yaml.append("\n").append(*line);
                continue;
            }
            last = &entries_[key];
            Entry entry{std::string{trimmed(line->substr(colon + 1))}, lines.place(), {}, section_};
            if (last->section == section_) {
                entry.contradicts = last->yaml == entry.yaml ? last->contradicts : last->place;
            }
            *last = entry;
        }
        return false;
    }

    [[nodiscard]] const std::string& name() const { return name_; }

    /// A key without a value counts as absent.
    [[nodiscard]] bool has(const std::string& key) const {
        const auto found = entries_.find(lower_case(key));
        return found != entries_.end() && !found->second.yaml.empty();
    }

    /// Whether the key is the set's own, and not a default.
    [[nodiscard]] bool states(const std::string& key) const {
        return has(key) && entry(key).section > last_default_section_;
    }

    /// In lower case.
    [[nodiscard]] std::string word(const std::string& key) const {
        const std::vector<std::string> all = words(key);
        if (all.size() != 1) {
            fail(key, "expected one value");
        }
        return lower_case(all[0]);
    }

    [[nodiscard]] double number(const std::string& key) const { return parsed(key, word(key)); }

    [[nodiscard]] int integer(const std::string& key, int least, int most) const {
        const double value = number(key);
        if (value < least || value > most || value != std::floor(value)) {
            fail(key, "expected a whole number from " + std::to_string(least) + " to " +
                          std::to_string(most) + ", not " + to_text(value));
        }
        return static_cast<int>(value);
    }

    [[nodiscard]] std::vector<double> numbers(const std::string& key) const {
        std::vector<double> values;
        for (const std::string& text : words(key)) {
            values.push_back(parsed(key, text));
        }
        return values;
    }

    [[noreturn]] void fail(const std::string& key, const std::string& cause) const {
        throw InputError{entry(key).place + ": " + key + ": " + cause};
    }

private:
    static constexpr std::size_t max_section_size = 1'000'000;
    /// The values in the lhapdf.conf of LHAPDF 6.5, and the number of loops that its code assumes.
    static constexpr std::string_view defaults =
        "AlphaS_Type: analytic\nAlphaS_OrderQCD: 4\nMZ: 91.1876\n"
        "MCharm: 1.29\nMBottom: 4.19\nMTop: 172.9\n";

    struct Entry {
        std::string yaml;
        std::string place;
        std::string contradicts;  // The place of another value for the same key.
        int section = 0;
    };

    void read_all(Lines lines) {
        while (read_section(lines)) {
        }
    }

    [[nodiscard]] const Entry& entry(const std::string& key) const {
        if (!has(key)) {
            throw InputError{name_ + ": the key " + key + " is missing"};
        }
        return entries_.at(lower_case(key));
    }

    [[nodiscard]] std::vector<std::string> words(const std::string& key) const {
        if (!entry(key).contradicts.empty()) {
            fail(key, "it has another value at " + entry(key).contradicts);
        }
        std::vector<std::string> result;
        try {
            const YAML::Node node = YAML::Load(entry(key).yaml);
            if (node.IsScalar()) {
                result.push_back(node.Scalar());
            } else if (node.IsSequence()) {
                for (const auto& item : node) {
                    result.push_back(item.Scalar());
                }
            }
        } catch (const YAML::Exception& error) {
            fail(key, "not valid YAML: " + text::quote(error.msg));
        }
        return result;
    }

    [[nodiscard]] double parsed(const std::string& key, const std::string& text) const {
        const auto value = to_number<double>(text);
        if (!value) {
            fail(key, not_a_number(text));
        }
        return *value;
    }

    std::string name_;
    std::map<std::string, Entry> entries_;
    int section_ = 0;
    int last_default_section_ = 0;
};

inline constexpr int max_members = 10'000;

/// LHAPDF's number for member 0; 0 if the set has none.
[[nodiscard]] inline int set_index_of(const SetInfo& info) {
    return info.has("SetIndex") ? std::max(info.integer("SetIndex", -1, 2'000'000'000), 0) : 0;
}

/// 0 if the set does not say.
[[nodiscard]] inline int announced_members(const SetInfo& info) {
    return info.has("NumMembers") ? info.integer("NumMembers", 0, max_members) : 0;
}

[[nodiscard]] inline int force_positive_of(const SetInfo& info) {
    return info.has("ForcePositive") ? info.integer("ForcePositive", 0, 2) : 0;
}

}  // namespace mcnlo::detail::lhapdf
