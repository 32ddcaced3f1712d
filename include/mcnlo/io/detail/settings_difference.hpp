#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "mcnlo/core/settings.hpp"

namespace mcnlo::detail {

/// In a file. Settings are compared pair by pair.
inline constexpr std::size_t max_settings = 1000;

[[nodiscard]] inline std::optional<std::string> find_setting(const Settings& settings,
                                                             std::string_view key) {
    const auto found = std::ranges::find(settings, key, &Setting::key);
    return found == settings.end() ? std::nullopt : std::optional{found->value};
}

struct SettingsDifference {
    std::string key;
    std::string first;
    std::string second;
};

/// The first setting in which two calculations differ. A density is known by its checksum, so its
/// folder may have been renamed.
[[nodiscard]] inline std::optional<SettingsDifference> difference(const Settings& first,
                                                                  const Settings& second) {
    const auto checksum = find_setting(first, "pdf-checksum");
    const bool is_same_density = checksum && checksum == find_setting(second, "pdf-checksum");
    for (const Settings* settings : {&first, &second}) {
        for (const Setting& setting : *settings) {
            const auto a = find_setting(first, setting.key);
            const auto b = find_setting(second, setting.key);
            if (a != b && !(setting.key == "pdf" && is_same_density)) {
                return SettingsDifference{setting.key, a.value_or("unset"), b.value_or("unset")};
            }
        }
    }
    return std::nullopt;
}

}  // namespace mcnlo::detail
