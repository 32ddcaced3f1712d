#include "mcnlo/card.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/io/read_text.hpp"
#include "mcnlo/spelling.hpp"

namespace program {
namespace {

namespace text = mcnlo::text;

/// A line up to its comment, in plain punctuation outside its strings.
struct Statement {
    std::string text;
    int open_brackets = 0;

    void append(std::string_view line) {
        // What word processors and web pages make of a card.
        constexpr std::array<std::pair<std::string_view, std::string_view>, 9> lookalikes{
            {{"\u00A0", " "},
             {"\u202F", " "},
             {"\u200B", ""},
             {"\uFEFF", ""},
             {"\u2212", "-"},
             {"\u201C", "\""},
             {"\u201D", "\""},
             {"\u2018", "'"},
             {"\u2019", "'"}}};
        char quote = '\0';
        bool is_typed_quote = false;
        while (!line.empty() && (quote != '\0' || line.front() != '#')) {
            const auto* const match = std::ranges::find_if(
                lookalikes, [&](const auto& pair) { return line.starts_with(pair.first); });
            const bool is_lookalike = match != lookalikes.end() && !is_typed_quote;
            const std::size_t length = quote == '"' && line.front() == '\\' ? 2 : 1;
            const std::string_view piece = is_lookalike ? match->second : line.substr(0, length);
            line.remove_prefix(is_lookalike ? match->first.size() : piece.size());
            text += piece;
            if (quote != '\0' && piece == std::string_view{&quote, 1}) {
                quote = '\0';
                is_typed_quote = false;
            } else if (quote == '\0' && (piece == "\"" || piece == "'")) {
                quote = piece.front();
                is_typed_quote = !is_lookalike;
            } else if (quote == '\0') {
                open_brackets += static_cast<int>(piece == "[") - static_cast<int>(piece == "]");
            }
        }
        text += ' ';
    }
};

/// An array of strings gives a line for each.
std::string toml_value(const std::string& value, const std::string& place) {
    try {
        const toml::table table = toml::parse("value = " + value);
        if (const auto* const array = table["value"].as_array()) {
            std::string lines;
            for (const toml::node& item : *array) {
                if (!item.is_string()) {
                    throw mcnlo::InputError{place + ": each command must be in quotes"};
                }
                lines += item.value_or(std::string{}) + '\n';
            }
            return lines;
        }
        const auto* const integer = table["value"].as_integer();
        return integer != nullptr ? std::to_string(integer->get())
                                  : table["value"].value_or(std::string{});
    } catch (const toml::parse_error& error) {
        throw mcnlo::InputError{place + ": " + text::quote(value) + " is not valid TOML (" +
                                text::printable(error.description()) + ")"};
    }
}

/// Numbers keep their spelling, so that the option's own check can say what is wrong with them.
std::string value_of(std::string_view value, const std::string& place) {
    // Pythia's commands hold blanks, and are known by their colon.
    const bool are_commands = value.starts_with('[') && text::contains(value, ":");
    if (value.starts_with('"') || value.starts_with('\'') || are_commands) {
        return toml_value(std::string{value}, place);
    }
    if (value.starts_with('[') && value.ends_with(']')) {
        std::string words{value.substr(1, value.size() - 2)};
        std::ranges::replace_if(
            words, [](char c) { return c == ',' || c == '"' || c == '\''; }, ' ');
        return words;
    }
    const bool is_based =
        value.starts_with("0x") || value.starts_with("0o") || value.starts_with("0b");
    return is_based ? toml_value(std::string{value}, place) : std::string{value};
}

}  // namespace

std::vector<CardEntry> parse_card(std::string_view bytes, const std::string& name) {
    const std::string decoded = text::decoded(std::string{bytes});
    std::vector<CardEntry> entries;
    std::map<std::string, std::size_t> first_lines;
    std::size_t line = 0;
    for (std::string_view rest = decoded; !rest.empty();) {
        const std::size_t start = line + 1;
        const std::string place = name + ":" + std::to_string(start);
        const auto fail = [&](const std::string& what) {
            throw mcnlo::InputError{place + ": " + what};
        };
        Statement statement;
        do {
            statement.append(text::next_line(rest));
            ++line;
        } while (statement.open_brackets > 0 && !rest.empty());
        const std::string_view whole = text::trimmed(statement.text);
        if (whole.empty()) {
            continue;
        }
        const std::size_t equals = whole.find('=');
        if (whole.starts_with('[')) {
            fail("a card has no sections; remove the line " + text::quote(whole));
        }
        if (equals == whole.npos || equals == 0) {
            fail("expected key = value or a # comment, not " + text::quote(whole));
        }
        if (statement.open_brackets > 0) {
            fail("a [ is never closed");
        }
        if (text::contains(whole, text::unknown_letter)) {
            fail("outside comments, letters beyond ASCII need a card that is saved as UTF-8");
        }
        std::string key = normal_key(value_of(text::trimmed(whole.substr(0, equals)), place));
        key.erase(0, key.starts_with("--") ? 2 : 0);
        if (const auto [earlier, is_new] = first_lines.emplace(key, start); !is_new) {
            fail(text::quote(key) + " was already set in line " + std::to_string(earlier->second));
        }
        entries.push_back({key, value_of(text::trimmed(whole.substr(equals + 1)), place), place});
    }
    return entries;
}

std::vector<CardEntry> read_card(const std::string& path) {
    const auto bytes = mcnlo::read_text(path, std::size_t{1} << 20U);
    if (!bytes) {
        throw mcnlo::InputError{path + " is larger than a card's limit of 1 MiB"};
    }
    return parse_card(*bytes, path);
}

}  // namespace program
