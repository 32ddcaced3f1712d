#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "mcnlo/matching/scheme.hpp"
#include "mcnlo/subtraction/radiation.hpp"

namespace mcnlo {

/// How real emission is shared between the shower and H events.
enum class Matching {
    additive,  ///< The paper's: H events are real emission minus the shower's term.
    positive,  ///< The shower's first emission is damped where it overshoots real emission.
};

/// Whose momenta give the scale of the MC terms. The total is the same for both.
enum class McScale {
    born,  ///< The Born point's. It is the faster.
    real,  ///< The emission's, as in the authors' program.
};

/// The choices that only a matched calculation has.
struct MatchingOptions {
    Matching matching = Matching::additive;  ///< The scheme. No total depends on it.
    McScale mc_scale = McScale::born;        ///< Where the MC terms take their scale from.
    /// Emissions on each leg over which an S weight is averaged; 0 leaves it to the library.
    /// More give fewer negative S weights. No number of them biases a result.
    std::size_t folds = 0;
    /// For Matching::positive: Q in [0, 1] from real/MC and the emission, in place of
    /// min(1, real/MC). It must go to 1 in the soft and collinear limits.
    std::function<double(double real_over_mc, const Radiation<double>& radiation)> damping{};
    /// With outgoing coloured particles: gluons softer than this share of sqrt(s)/2 are blended out
    /// of H and into S. No total depends on it, and distributions do as a power of it.
    double g_width = 0.1;
    /// With outgoing coloured particles, under additive matching: H events with a soft gluon are
    /// scaled by a Sudakov factor, and S takes the rest. This is beyond NLO, and spares negative
    /// weights.
    bool h_sudakov = true;
    /// A MatchingScheme of your own, in place of `matching` and `damping`.
    std::optional<AnyScheme> scheme{};
};

}  // namespace mcnlo
