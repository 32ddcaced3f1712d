#pragma once

#include <optional>
#include <vector>

#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/collider.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/options.hpp"
#include "mcnlo/pdf/any_density.hpp"
#include "mcnlo/process/any_qcd_process.hpp"

namespace mcnlo {
struct Options;
class Matched;
}  // namespace mcnlo

// The options that choose the physics, and the library's objects for them.
namespace program {

/// --pdf, --pdf-2 and their checksums.
[[nodiscard]] OptionList density_options();
/// Those, and the process, collider, scales, order, subtraction and variations.
[[nodiscard]] OptionList calculation_options();
/// The shower's MC terms and the matching scheme.
[[nodiscard]] OptionList matching_options();

[[nodiscard]] mcnlo::AnyDensity make_density(const Options& options);
[[nodiscard]] std::optional<mcnlo::AnyDensity> make_second_density(const Options& options);
/// Those of --variations pdf and of --pdf-variations. Warns if a set lacks members.
void add_pdf_weights(const Options& options, mcnlo::Options& calculation);
/// The options that give these weights again, with sets by their names.
[[nodiscard]] mcnlo::Settings weight_options(const Options& options,
                                             const std::vector<mcnlo::Variation>& variations);

[[nodiscard]] mcnlo::AnyQcdProcess make_process(const Options& options);
[[nodiscard]] mcnlo::Collider make_collider(const Options& options);
[[nodiscard]] mcnlo::Options make_calculation(const Options& options,
                                              const mcnlo::AnyDensity& density);
/// Needs calculation_options() and matching_options().
[[nodiscard]] mcnlo::Matched make_matched(const Options& options, const mcnlo::AnyDensity& density);

/// Warns if the density does not suit an NLO calculation of the process.
void warn_of_unfit_density(const Options& options, const mcnlo::AnyDensity& density);

}  // namespace program
