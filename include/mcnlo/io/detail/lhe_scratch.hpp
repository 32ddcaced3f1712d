#pragma once

#include <vector>

#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/detail/scientific_packs.hpp"

namespace mcnlo::detail::lhe {

/// What one thread keeps from event to event while it turns them into text.
struct Scratch {
    std::vector<char> text;
    RepeatedNumber weight;
    RepeatedNumber alpha_qed;
    ScientificList numbers;
};

}  // namespace mcnlo::detail::lhe
