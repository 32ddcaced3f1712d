#pragma once

#include "mcnlo/options.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace program {

/// What a command makes of a calculation.
enum class Product { cross_section, events, histograms };

/// Warns of each physics option that does not change the product. `used` are the run's settings.
void warn_of_idle_physics(const Options& options, const mcnlo::AnyDensity& density, Product product,
                          const mcnlo::Settings& used);

/// Warns if the cross section owes much to negative values of the density.
void warn_of_negative_densities(const Options& options, const mcnlo::AnyDensity& density,
                                const mcnlo::Estimate& cross_section);

}  // namespace program
