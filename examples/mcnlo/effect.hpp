#pragma once

#include <functional>
#include <string>
#include <vector>

#include "mcnlo/options.hpp"

// Finds options without an effect by trying other values, so that no list of them can go stale.
namespace program {

/// A small sample of what a run with some options would give.
struct Fingerprint {
    std::vector<double> numbers;
    std::vector<std::string> texts;
};

/// Warns of each deliberate option among `candidates` whose value does not change the fingerprint.
void warn_of_idle(const Options& options, const OptionList& candidates,
                  const std::function<Fingerprint(const Options&)>& fingerprint);

}  // namespace program
