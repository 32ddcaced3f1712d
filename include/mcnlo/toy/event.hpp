#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace mcnlo::toy {

/// The photons that the system has radiated.
struct Event {
    /// Every photon's energy, which is the observable z. An H event's real photon is the first.
    std::vector<double> photons{};
    bool hard = false;         ///< Whether it is an H event.
    double weight = 0.0;       ///< The mean over events is the cross section.
    std::uint64_t number = 0;  ///< Position in the whole run, from 0.

    /// The observable y: the energy of the hardest photon, or 0 if there is none.
    [[nodiscard]] double y() const { return photons.empty() ? 0.0 : std::ranges::max(photons); }
};

}  // namespace mcnlo::toy
