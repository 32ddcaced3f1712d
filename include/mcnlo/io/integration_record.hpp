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
        if (const auto differing = first_difference(settings, current)) {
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
