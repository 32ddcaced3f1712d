#pragma once

#include <string>
#include <vector>

namespace mcnlo {

/// A choice that results depend on, as text. Keys are the program's options without their dashes.
struct Setting {
    std::string key;
    std::string value;

    friend bool operator==(const Setting&, const Setting&) = default;
};

using Settings = std::vector<Setting>;

namespace detail {

/// What a policy says of itself. One without `settings()` is recorded as `key = custom`.
template <class Policy>
[[nodiscard]] Settings settings_of(const Policy& policy, const std::string& key) {
    if constexpr (requires { Settings{policy.settings()}; }) {
        return policy.settings();
    } else {
        return {{key, "custom"}};
    }
}

inline void append(Settings& settings, const Settings& more) {
    for (const Setting& setting : more) {
        settings.push_back(setting);
    }
}

}  // namespace detail
}  // namespace mcnlo
