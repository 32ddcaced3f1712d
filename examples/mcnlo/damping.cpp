#include "mcnlo/damping.hpp"

#include "mcnlo/matching/matched.hpp"

namespace program {

mcnlo::EmissionDamping make_damping(const mcnlo::Matched& matched) {
    return mcnlo::damping_of(matched);
}

mcnlo::EmissionDamping make_damping(const Options& options, const mcnlo::AnyDensity& density) {
    return make_damping(make_matched(options, density));
}

}  // namespace program
