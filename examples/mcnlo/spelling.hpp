#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/text.hpp"

namespace program {

/// Keys and names match in any letter case, and with _ for -.
[[nodiscard]] inline std::string normal_key(std::string_view typed) {
    std::string key = mcnlo::text::lower_case(typed);
    std::ranges::replace(key, '_', '-');
    return key;
}

[[nodiscard]] inline std::string joined(const std::vector<std::string>& words,
                                        const std::string& separator) {
    std::string all;
    for (const std::string& word : words) {
        all += (&word == words.data() ? "" : separator) + word;
    }
    return all;
}

/// Such as "a, b or c".
[[nodiscard]] inline std::string listed(std::vector<std::string> words, const std::string& last) {
    if (words.size() < 2) {
        return joined(words, "");
    }
    const std::string end = ' ' + last + ' ' + words.back();
    words.pop_back();
    return joined(words, ", ") + end;
}

/// The letters to add, drop, replace or swap to turn `a` into `b`.
[[nodiscard]] inline std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above = std::exchange(above, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min(
                {above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return row.back();
}

/// The name that `typed` was most likely meant to be. `names` is not empty.
[[nodiscard]] inline std::string nearest(std::string_view typed,
                                         const std::vector<std::string>& names) {
    const std::string key = normal_key(typed.substr(0, 64));
    return *std::ranges::min_element(names, {}, [&](const std::string& name) {
        using mcnlo::text::contains;
        const bool is_part =
            std::min(key.size(), name.size()) > 2 && (contains(key, name) || contains(name, key));
        const std::size_t distance = edit_distance(key, name);
        return std::pair{is_part ? std::min<std::size_t>(distance, 2) : distance, !is_part};
    });
}

}  // namespace program
