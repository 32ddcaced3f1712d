#pragma once

#include <string>
#include <utility>
#include <vector>

#include "mcnlo/matching/matched.hpp"
#include "mcnlo/sampling/generator.hpp"
#include "mcnlo/sampling/integrator.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/shower/herwig7_shower.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "mcnlo/subtraction/fixed_order.hpp"

namespace support {

// Tests run side by side, so each takes one thread.

inline mcnlo::Integration integrated(const mcnlo::Matched& model, double precision,
                                     std::uint64_t seed = 1) {
    return mcnlo::integrate(model.event_classes(),
                            {.seed = seed, .threads = 1, .precision = precision});
}

inline mcnlo::Integration integrated(const mcnlo::FixedOrder& model, double precision,
                                     std::uint64_t seed = 1) {
    return mcnlo::integrate(model.integrands(),
                            {.seed = seed, .threads = 1, .precision = precision});
}

inline mcnlo::Generator<mcnlo::Matched> generator_of(const mcnlo::Matched& model, double precision,
                                                     std::uint64_t seed = 1) {
    return mcnlo::Generator<mcnlo::Matched>{model,
                                            {.seed = seed, .threads = 1, .precision = precision}};
}

inline double negative_fraction(const mcnlo::Estimate& integral, const mcnlo::Estimate& absolute) {
    return 0.5 * (1.0 - integral.value / absolute.value);
}

inline std::vector<std::pair<std::string, mcnlo::AnyShower>> every_shower() {
    return {{"pythia8", mcnlo::Pythia8Shower{}},
            {"herwig6", mcnlo::Herwig6Shower{}},
            {"herwig7", mcnlo::Herwig7Shower{}}};
}

inline mcnlo::MatchingOptions positive_matching() {
    return {.matching = mcnlo::Matching::positive};
}

}  // namespace support
