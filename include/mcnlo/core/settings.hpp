#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mcnlo {

/// A choice that results depend on, as text. Keys are the program's options without their dashes.
struct Setting {
    std::string key;    ///< Such as "mass-w".
    std::string value;  ///< As it would stand in a card.

    friend bool operator==(const Setting&, const Setting&) = default;
};

/// All the choices of a run, or of one of its parts.
using Settings = std::vector<Setting>;

/// The value of the first setting with this key, if there is one.
[[nodiscard]] inline std::optional<std::string> find_setting(const Settings& settings,
                                                             std::string_view key) {
    const auto found = std::ranges::find(settings, key, &Setting::key);
    return found == settings.end() ? std::nullopt : std::optional{found->value};
}

/// A key on which two runs disagree.
struct SettingsDifference {
    std::string key;     ///< Such as "energy".
    std::string first;   ///< Its value in the first run.
    std::string second;  ///< Its value in the second.
};

/// Whether two runs have the same parton densities by their checksums, wherever the files lie. An
/// LhapdfAdaptor that lacks its files, or that of release 1.0.0, has only the checksum of a sample.
/// The `key` "pdf-2" asks for the second beam's own.
[[nodiscard]] inline bool same_density(const Settings& first, const Settings& second,
                                       const std::string& key = "pdf") {
    const auto is_known_to = [&](const Settings& one, const Settings& other) {
        const auto checksum = find_setting(one, key + "-checksum");
        return checksum && (checksum == find_setting(other, key + "-checksum") ||
                            checksum == find_setting(other, key + "-sample-checksum"));
    };
    return is_known_to(first, second) || is_known_to(second, first);
}

/// The first setting in which two calculations differ. The members for PDF weights count only if
/// both name them: a run may add such weights, and release 1.0.0 did not record them.
[[nodiscard]] inline std::optional<SettingsDifference> first_difference(const Settings& first,
                                                                        const Settings& second) {
    std::vector<std::string> names_of_same_densities;
    for (const std::string key : {"pdf", "pdf-2"}) {
        if (same_density(first, second, key)) {
            names_of_same_densities.insert(names_of_same_densities.end(),
                                           {key, key + "-checksum", key + "-sample-checksum"});
        }
    }
    for (const Settings* settings : {&first, &second}) {
        for (const Setting& setting : *settings) {
            const auto a = find_setting(first, setting.key);
            const auto b = find_setting(second, setting.key);
            const bool is_excused = std::ranges::count(names_of_same_densities, setting.key) > 0 ||
                                    (setting.key.ends_with("-members-checksum") && !(a && b));
            if (a != b && !is_excused) {
                return SettingsDifference{setting.key, a.value_or("unset"), b.value_or("unset")};
            }
        }
    }
    return std::nullopt;
}

/// A policy that says which choices it stands for. They go into event files and saved integrations.
template <class Policy>
concept HasSettings = requires(const Policy& policy) { Settings{policy.settings()}; };

namespace detail {

/// In a file. Settings are compared pair by pair.
inline constexpr std::size_t max_settings = 1000;

/// What a policy says of itself. One without `settings()` is recorded as `key = custom`.
template <class Policy>
[[nodiscard]] Settings settings_of(const Policy& policy, const std::string& key) {
    if constexpr (HasSettings<Policy>) {
        return policy.settings();
    } else {
        return {{key, "custom"}};
    }
}

inline void append(Settings& settings, const Settings& more) {
    settings.insert(settings.end(), more.begin(), more.end());
}

}  // namespace detail
}  // namespace mcnlo
