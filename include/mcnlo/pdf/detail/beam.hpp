#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/pdf/parton_density.hpp"

namespace mcnlo::detail {

/// Turns the proton's densities into those of a beam, which may be an antiproton.
template <Number T>
void to_beam(const Collider& collider, std::size_t beam, Partons<T>& partons) {
    if (collider.beam(beam) < 0) [[unlikely]] {
        for (int id = 1; id <= qcd::light_flavours; ++id) {
            std::swap(partons[id], partons[-id]);
        }
    }
}

/// A density's settings as those of the second beam: "pdf-checksum" becomes "pdf-2-checksum".
[[nodiscard]] inline Settings of_second_beam(Settings settings) {
    for (Setting& setting : settings) {
        const std::string& key = setting.key;
        setting.key = "pdf-2" + (key.starts_with("pdf") ? key.substr(3) : "-" + key);
    }
    return settings;
}

}  // namespace mcnlo::detail
