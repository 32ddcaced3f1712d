#pragma once

#include <span>
#include <string>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/pdf/detail/fingerprint.hpp"

namespace mcnlo {

/// One checksum for the densities of a run's PDF weights, in their order. A density without a
/// checksum of its own counts by its values at a few points.
[[nodiscard]] inline std::string members_checksum(std::span<const AnyDensity> members) {
    detail::Fingerprint fingerprint;
    for (const AnyDensity& member : members) {
        const auto own = find_setting(member.settings(), "pdf-checksum");
        fingerprint.add_text(own ? *own : detail::sample_checksum(member));
    }
    return fingerprint.text();
}

}  // namespace mcnlo
