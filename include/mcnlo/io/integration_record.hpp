#pragma once

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/sampling/state.hpp"

namespace mcnlo {

/// An integration together with what it is of. saved_integration.hpp stores it in a file.
struct IntegrationRecord {
    Settings settings{};     ///< The physics, from Matched::settings().
    SamplerState sampler{};  ///< The grids, bounds and integrals.
    Settings options{};      ///< Further keys of a card, which a later run is free to change.

    /// The state for a Generator, or an InputError if `current` contradicts `settings`.
    [[nodiscard]] const SamplerState& state_for(const Settings& current) const {
        Settings saved = settings;
        // This default has changed since 1.0.0, and no integrand depends on it.
        for (auto& [key, value] : saved) {
            if (key == "pythia-alpha-s" && sampler.release == "1.0.0") {
                value = find_setting(current, key).value_or(value);
            }
        }
        if (const auto differing = first_difference(saved, current)) {
            using text::printable;
            throw InputError{"the saved integration has " + printable(differing->key) + " = " +
                             printable(differing->first) + ", not " + printable(differing->second) +
                             "; keep that, or integrate again"};
        }
        return sampler;
    }

    friend bool operator==(const IntegrationRecord&, const IntegrationRecord&) = default;
};

}  // namespace mcnlo
