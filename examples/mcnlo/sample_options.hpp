#pragma once

#include <array>

#include "mcnlo/options.hpp"

namespace mcnlo {
struct Bias;
struct Cuts;
}  // namespace mcnlo

// The options that choose a part of phase space, or enhance one.
namespace program {

[[nodiscard]] OptionList sample_options();

[[nodiscard]] mcnlo::Cuts make_cuts(const Options& options);
[[nodiscard]] mcnlo::Bias make_bias(const Options& options);

/// The same calculation without variation weights.
[[nodiscard]] Options without_weights(const Options& options);
/// And without cuts and bias.
[[nodiscard]] Options inclusive(const Options& options);

/// Those along +z and -z, from --energy or --beam-energies. A flag wins over a card.
[[nodiscard]] std::array<double, 2> beam_energies(const Options& options);

}  // namespace program
