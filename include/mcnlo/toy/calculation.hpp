#pragma once

#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/toy/detail/recipe_events.hpp"
#include "mcnlo/toy/event.hpp"
#include "mcnlo/toy/matching.hpp"
#include "mcnlo/toy/model.hpp"
#include "mcnlo/toy/scheme.hpp"

namespace mcnlo::toy {

/// A model in a scheme: what a Generator makes events of.
class Calculation {
public:
    /// Without a scheme it is the paper's MC@NLO.
    template <Scheme S = ModifiedSubtraction>
    explicit Calculation(const Model& model, const S& scheme = {}) : recipe_{scheme.recipe(model)} {
        detail::checked("s_start", recipe_.s_start,
                        recipe_.s_start >= 0.0 && recipe_.s_start <= 1.0, "in [0, 1]");
        detail::checked_positive("softest", recipe_.softest);
    }

    /// What the scheme made of the model.
    [[nodiscard]] const Recipe& recipe() const { return recipe_; }

    /// S and H, or the one of them that the scheme has.
    [[nodiscard]] std::vector<detail::toy_model::RecipeEvents> event_classes() const {
        std::vector<detail::toy_model::RecipeEvents> classes;
        if (recipe_.s_weight) {
            classes.emplace_back(recipe_, false);
        }
        if (recipe_.h_weight) {
            classes.emplace_back(recipe_, true);
        }
        return classes;
    }

private:
    Recipe recipe_;
};

}  // namespace mcnlo::toy
