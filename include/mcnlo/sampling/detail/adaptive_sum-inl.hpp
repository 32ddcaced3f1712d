#pragma once

#include <utility>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/sampling/detail/adaptive_sum.hpp"
#include "mcnlo/sampling/detail/cut_search.hpp"

namespace mcnlo::detail::sampling {

MCNLO_INLINE AdaptiveSum::AdaptiveSum(std::vector<Term> terms, SamplingOptions options, Goal goal)
    : terms_{std::move(terms)}, options_{std::move(options)}, goal_{goal}, tallies_(terms_.size()) {
    if (terms_.empty()) {
        throw InputError{"there is nothing to integrate: the list of classes is empty"};
    }
    search_cuts(terms_, options_);
    adapt();
    integrate();
}

}  // namespace mcnlo::detail::sampling
