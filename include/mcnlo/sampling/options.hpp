#pragma once

#include <cstdint>
#include <functional>

#include "mcnlo/core/error.hpp"
#include "mcnlo/sampling/integration.hpp"

namespace mcnlo {

/// What a run is busy with.
enum class Stage {
    adapting,     ///< The grids are fitted to the integrands.
    integrating,  ///< Points are added until the precision is reached.
    bounding,     ///< The bounds on the weights are learnt.
    generating,   ///< Events are made, or histograms filled.
};

/// What SamplingOptions::progress is told.
struct Progress {
    Stage stage = Stage::adapting;  ///< What the counts below are of.
    std::uint64_t done = 0;         ///< Evaluations in this stage, or events when generating.
    std::uint64_t total = 0;        ///< A forecast, which may grow, except when generating.
    Estimate integral{};            ///< The latest estimate of I.
};

/// The choices of an integration, and of the unweighting that follows it.
struct SamplingOptions {
    std::uint64_t seed = 1;           ///< Runs with different seeds are independent.
    unsigned threads = 0;             ///< 0 is one for each core. No result depends on it.
    double precision = 1e-3;          ///< The relative error wanted on I; for events, on J too.
    double absolute_precision = 0.0;  ///< An error that is small enough, whatever I is.
    /// The integration stops here, even short of the precision.
    std::uint64_t max_evaluations = 1'000'000'000;
    /// The share of events that may be repeats of a trial, because its weight was above the bound.
    double overweight_share = 5e-4;
    /// Multiplies every bound. Below 1, more events are repeats; their distribution is the same.
    double bound_factor = 1.0;
    /// Called often, on the caller's thread. An exception from it cancels the work.
    std::function<void(const Progress&)> progress{};
};

namespace detail::sampling {

inline SamplingOptions validated(SamplingOptions options) {
    checked("threads", options.threads, options.threads <= 4096, "at most 4096");
    checked("precision", options.precision, options.precision > 0.0 && options.precision < 1.0,
            "a relative error between 0 and 1");
    checked("absolute_precision", options.absolute_precision, options.absolute_precision >= 0.0,
            "zero or positive");
    checked_positive("max_evaluations", static_cast<double>(options.max_evaluations));
    checked("overweight_share", options.overweight_share,
            options.overweight_share > 0.0 && options.overweight_share <= 0.5,
            "above 0 and at most 0.5");
    checked("bound_factor", options.bound_factor,
            options.bound_factor >= 1e-6 && options.bound_factor <= 1e3, "from 1e-6 to 1000");
    return options;
}

inline void report(const SamplingOptions& options, const Progress& progress) {
    if (options.progress) {
        options.progress(progress);
    }
}

}  // namespace detail::sampling
}  // namespace mcnlo
