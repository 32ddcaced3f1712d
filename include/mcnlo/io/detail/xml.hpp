#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "mcnlo/core/text.hpp"
#include "mcnlo/io/detail/xml_escape.hpp"

// Les Houches files look like XML, but many are not well-formed, so an XML library refuses them.
namespace mcnlo::detail::xml {

/// Whether `rest`, which follows a '<', is the tag `name`.
[[nodiscard]] constexpr bool is_tag(std::string_view rest, std::string_view name) {
    return rest.size() > name.size() && rest.starts_with(name) &&
           (rest[name.size()] == '>' || rest[name.size()] == '/' ||
            text::is_space(rest[name.size()]));
}

struct Element {
    std::string_view attributes;
    std::string_view content;  ///< Up to the next tag of any kind.

    /// Removes the first attribute from `rest`. Its value is still escaped.
    static bool next_attribute(std::string_view& rest, std::string_view& name,
                               std::string_view& value) {
        const std::size_t equals = rest.find('=');
        const std::size_t open = rest.find_first_of("\"'", equals);
        const std::size_t close = open == rest.npos ? open : rest.find(rest[open], open + 1);
        if (close == rest.npos) {
            return false;
        }
        name = text::trimmed(rest.substr(0, equals));
        value = text::trimmed(rest.substr(open + 1, close - open - 1));
        rest.remove_prefix(close + 1);
        return true;
    }

    /// An attribute's value, still escaped. `key` is in lower case, and matches any case.
    [[nodiscard]] std::optional<std::string_view> find(std::string_view key) const {
        for (std::string_view rest = attributes, name, value; next_attribute(rest, name, value);) {
            if (name == key || text::lower_case(name) == key) {
                return value;
            }
        }
        return std::nullopt;
    }

    /// The other attributes that have a value, as "name=value" and separated by blanks.
    [[nodiscard]] std::string attributes_without(
        std::initializer_list<std::string_view> keys) const {
        std::string others;
        for (std::string_view rest = attributes, name, value; next_attribute(rest, name, value);) {
            if (!value.empty() && std::ranges::find(keys, text::lower_case(name)) == keys.end()) {
                others.append(name).append("=").append(value).append(" ");
            }
        }
        return others;
    }

    [[nodiscard]] std::string string(std::string_view key) const {
        return unescaped(find(key).value_or(""));
    }

    template <class Value>
    [[nodiscard]] std::optional<Value> number(std::string_view key) const {
        return text::to_number<Value>(find(key).value_or(""));
    }
};

/// Passes the next '<' that does not start a comment. False if there is none.
inline bool pass_to_tag(std::string_view& rest) {
    for (auto open = rest.find('<'); open != rest.npos; open = rest.find('<')) {
        rest.remove_prefix(open + 1);
        if (!rest.starts_with("!--")) {
            return true;
        }
        rest.remove_prefix(std::min(rest.find("-->"), rest.size()));
    }
    rest.remove_prefix(rest.size());
    return false;
}

/// The element `name` if `rest`, which follows a '<', starts with it. It is then passed.
inline std::optional<Element> element_at(std::string_view& rest, std::string_view name) {
    if (!is_tag(rest, name)) {
        return std::nullopt;
    }
    const std::size_t close = rest.find('>');
    const std::size_t end = std::min(rest.find('<', close), rest.size());
    const std::string_view whole = rest.substr(0, end);
    rest.remove_prefix(end);
    if (close == whole.npos) {
        return std::nullopt;
    }
    return Element{whole.substr(name.size(), close - name.size()), whole.substr(close + 1)};
}

/// Finds the next element `name`, and leaves in `rest` what follows its content.
inline std::optional<Element> next_element(std::string_view& rest, std::string_view name) {
    while (pass_to_tag(rest)) {
        if (const auto element = element_at(rest, name)) {
            return element;
        }
    }
    return std::nullopt;
}

[[nodiscard]] inline std::optional<Element> first_element(std::string_view in,
                                                          std::string_view name) {
    return next_element(in, name);
}

}  // namespace mcnlo::detail::xml
