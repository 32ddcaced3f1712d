#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/toy/detail/quadrature.hpp"
#include "mcnlo/toy/event.hpp"
#include "mcnlo/toy/matching.hpp"
#include "mcnlo/toy/model.hpp"
#include "mcnlo/toy/scheme.hpp"
#include "mcnlo/toy/shower.hpp"

namespace mcnlo::toy {

/// The EventClass of a Calculation's S events, or of its H events.
class RecipeEvents {
public:
    using event_type = Event;

    [[nodiscard]] std::string name() const { return hard_ ? "H" : "S"; }
    [[nodiscard]] static std::size_t dimensions() { return 1; }

    [[nodiscard]] double evaluate(std::span<const double> u) const {
        return map_.weight(hard_ ? recipe_.h_weight : recipe_.s_weight, u[0]);
    }

    [[nodiscard]] Event event(std::span<const double> u, double weight,
                              RandomStream& random) const {
        Event result{.hard = hard_, .weight = weight};
        const double x = map_.x(u[0]);
        if (const auto& model = recipe_.shower) {
            result.photons =
                shower(*model, hard_ ? model->parameters().x_M(x) : recipe_.s_start, random);
        }
        if (hard_) {
            result.photons.insert(result.photons.begin(), x);
        }
        return result;
    }

private:
    friend class Calculation;
    RecipeEvents(Recipe recipe, bool hard)
        : recipe_{std::move(recipe)}, map_{recipe_.softest}, hard_{hard} {}

    Recipe recipe_;
    detail::toy_model::EnergyMap map_;
    bool hard_;
};

/// A model in a scheme: what a Generator makes events of.
class Calculation {
public:
    template <Scheme S = ModifiedSubtraction>
    explicit Calculation(const Model& model, const S& scheme = {}) : recipe_{scheme.recipe(model)} {
        detail::checked("s_start", recipe_.s_start,
                        recipe_.s_start >= 0.0 && recipe_.s_start <= 1.0, "in [0, 1]");
        detail::checked_positive("softest", recipe_.softest);
    }

    [[nodiscard]] const Recipe& recipe() const { return recipe_; }

    [[nodiscard]] std::vector<RecipeEvents> event_classes() const {
        std::vector<RecipeEvents> classes;
        if (recipe_.s_weight) {
            classes.push_back({recipe_, false});
        }
        if (recipe_.h_weight) {
            classes.push_back({recipe_, true});
        }
        return classes;
    }

private:
    Recipe recipe_;
};

}  // namespace mcnlo::toy
