#pragma once

#include "mcnlo/physics.hpp"
#include "mcnlo/shower/builtin_shower_options.hpp"

// Apart from the shower, so that the matching is not compiled a second time for it.
namespace program {

[[nodiscard]] mcnlo::EmissionDamping make_damping(const mcnlo::Matched& matched);
/// Needs calculation_options() and matching_options().
[[nodiscard]] mcnlo::EmissionDamping make_damping(const Options& options,
                                                  const mcnlo::AnyDensity& density);

}  // namespace program
