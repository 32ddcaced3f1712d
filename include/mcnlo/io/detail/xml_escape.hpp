#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"

namespace mcnlo::detail::xml {

inline constexpr std::string_view markup = "&<>\"'";
inline constexpr std::array<std::string_view, markup.size()> entities{"&amp;", "&lt;", "&gt;",
                                                                      "&quot;", "&apos;"};

enum class Place { content, attribute };

/// One line of text that stays text.
[[nodiscard]] inline std::string escaped(std::string_view plain, Place place = Place::content) {
    std::string result;
    for (const char letter : text::printable(plain)) {
        const std::size_t entity = markup.find(letter);
        if (entity == markup.npos || (letter == '"' && place == Place::content)) {
            result += letter;
        } else {
            result += entities[entity];
        }
    }
    return result;
}

[[nodiscard]] inline std::string unescaped(std::string_view marked) {
    std::string result;
    while (!marked.empty()) {
        std::size_t entity = 0;
        while (entity < entities.size() && !marked.starts_with(entities[entity])) {
            ++entity;
        }
        result += entity == entities.size() ? marked.front() : markup[entity];
        marked.remove_prefix(entity == entities.size() ? 1 : entities[entity].size());
    }
    return result;
}

/// ` key="value"`.
[[nodiscard]] inline std::string attribute(std::string_view key, std::string_view value) {
    return sentence({" ", key, "=\"", escaped(value, Place::attribute), "\""});
}

}  // namespace mcnlo::detail::xml
