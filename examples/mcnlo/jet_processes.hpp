#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "mcnlo/options.hpp"
#include "mcnlo/process/any_qcd_process.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/electroweak.hpp"

// The processes whose Born term needs a cut on a jet.
namespace program {

inline constexpr std::array<std::string_view, 6> jet_process_names{"zj",  "wj", "w+j",
                                                                   "w-j", "hj", "jj"};

[[nodiscard]] inline bool has_jet_cut(std::string_view process) {
    return std::ranges::count(jet_process_names, process) > 0;
}

[[nodiscard]] OptionList jet_cut_options();

[[nodiscard]] mcnlo::AnyQcdProcess make_jet_process(const Options& options,
                                                    const mcnlo::Decays& decays,
                                                    const mcnlo::Electroweak& parameters);

}  // namespace program
