#pragma once

#include <yaml-cpp/yaml.h>

#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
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
    explicit SetInfo(Lines info_file) : name_{info_file.name()} {
        while (read_section(info_file)) {
        }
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

    /// A key without a value counts as absent.
    [[nodiscard]] bool has(const std::string& key) const {
        const auto found = entries_.find(lower_case(key));
        return found != entries_.end() && !found->second.yaml.empty();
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

    struct Entry {
        std::string yaml;
        std::string place;
        std::string contradicts;  // The place of another value for the same key.
        int section = 0;
    };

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
};

}  // namespace mcnlo::detail::lhapdf
