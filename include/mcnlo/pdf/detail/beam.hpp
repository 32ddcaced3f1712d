#pragma once

#include <cstddef>
#include <utility>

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

}  // namespace mcnlo::detail
