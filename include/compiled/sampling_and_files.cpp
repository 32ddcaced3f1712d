// The sampler, the built-in densities and the Les Houches writer.

#include "mcnlo/io/lhe_writer-inl.hpp"
#include "mcnlo/pdf/builtin_density-inl.hpp"
#include "mcnlo/sampling/detail/adaptive_sum-inl.hpp"
#include "mcnlo/sampling/detail/run-inl.hpp"
