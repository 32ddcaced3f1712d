#pragma once

#include <vector>

#include "mcnlo/options.hpp"
#include "mcnlo/process/decays.hpp"

// What --leptons and the mass windows mean.
namespace program {

/// For the processes with a W or Z.
[[nodiscard]] mcnlo::Decays make_decays(const Options& options);

/// The flavours that the W of a top quark may give: all that --leptons names, joined or not.
[[nodiscard]] std::vector<mcnlo::Lepton> leptons_of_tops(const Options& options);

}  // namespace program
