#pragma once

#include <algorithm>
#include <cstddef>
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

    /// An attribute's value, still escaped. `key` is in lower case, and matches any case.
    [[nodiscard]] std::optional<std::string_view> find(std::string_view key) const {
        for (std::string_view rest = attributes;;) {
            const std::size_t equals = rest.find('=');
            const std::size_t open = rest.find_first_of("\"'", equals);
            const std::size_t close = open == rest.npos ? open : rest.find(rest[open], open + 1);
            if (close == rest.npos) {
                return std::nullopt;
            }
            const std::string_view name = text::trimmed(rest.substr(0, equals));
            if (name == key || text::lower_case(name) == key) {
                return text::trimmed(rest.substr(open + 1, close - open - 1));
            }
            rest.remove_prefix(close + 1);
        }
    }

    [[nodiscard]] std::string string(std::string_view key) const {
        return unescaped(find(key).value_or(""));
    }

    template <class Value>
    [[nodiscard]] std::optional<Value> number(std::string_view key) const {
        return text::to_number<Value>(find(key).value_or(""));
    }
};

/// Finds the next element `name`, and leaves in `rest` what follows its content.
inline std::optional<Element> next_element(std::string_view& rest, std::string_view name) {
    for (auto open = rest.find('<'); open != rest.npos; open = rest.find('<')) {
        rest.remove_prefix(open + 1);
        if (rest.starts_with("!--")) {
            rest.remove_prefix(std::min(rest.find("-->"), rest.size()));
        } else if (is_tag(rest, name)) {
            const std::size_t close = rest.find('>');
            if (close == rest.npos) {
                break;
            }
            const std::size_t end = std::min(rest.find('<', close), rest.size());
            const Element element{rest.substr(name.size(), close - name.size()),
                                  rest.substr(close + 1, end - close - 1)};
            rest.remove_prefix(end);
            return element;
        }
    }
    rest.remove_prefix(rest.size());
    return std::nullopt;
}

[[nodiscard]] inline std::optional<Element> first_element(std::string_view in,
                                                          std::string_view name) {
    return next_element(in, name);
}

}  // namespace mcnlo::detail::xml
