#pragma once

#include <array>
#include <string_view>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/electroweak.hpp"

// The colour singlets by name, for the program and the tests.
namespace program {

inline constexpr std::array<std::string_view, 12> process_names{
    "ww", "ww-leptonic", "z", "w+", "w-", "higgs", "w+z", "w-z", "zz", "w+h", "w-h", "zh"};
/// Those that sum W+ and W-.
inline constexpr std::array<std::string_view, 3> both_charges_names{"w", "wz", "wh"};

inline constexpr std::array<std::string_view, 3> top_process_names{"ttbar", "single-top-t",
                                                                   "single-top-s"};

[[nodiscard]] mcnlo::AnyProcess make_process(std::string_view name,
                                             const mcnlo::Decays& decays = {},
                                             const mcnlo::Electroweak& parameters = {});

}  // namespace program
