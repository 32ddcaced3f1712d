#pragma once

#include <concepts>
#include <optional>

#include "mcnlo/toy/model.hpp"

namespace mcnlo::toy {

/// What a scheme makes of a model. The weights are integrated over x from 0 to 1.
struct Recipe {
    Function s_weight{};   ///< Events without a real photon. Empty if there are none.
    Function h_weight{};   ///< Events with a real photon of energy x, showered from x_M(x).
    double s_start = 1.0;  ///< Where the shower of S events starts.
    std::optional<Model> shower{};  ///< Whose Q, x_M and x_0 are used. Without it, no shower.
    double softest = 1.0;           ///< If a weight grows as 1/x, the x at which that ends.
};

/// A way to turn the model into S and H events.
template <class S>
concept Scheme = requires(const S& scheme, const Model& model) {
    { scheme.recipe(model) } -> std::same_as<Recipe>;
};

}  // namespace mcnlo::toy
