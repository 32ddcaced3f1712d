#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/core/random.hpp"
#include "mcnlo/toy/detail/quadrature.hpp"
#include "mcnlo/toy/event.hpp"
#include "mcnlo/toy/scheme.hpp"
#include "mcnlo/toy/shower.hpp"

namespace mcnlo::detail::toy_model {

/// The EventClass of a Calculation's S events, or of its H events.
class RecipeEvents {
public:
    using event_type = toy::Event;

    RecipeEvents(toy::Recipe recipe, bool hard)
        : recipe_{std::move(recipe)}, map_{recipe_.softest}, hard_{hard} {}

    [[nodiscard]] std::string name() const { return hard_ ? "H" : "S"; }
    [[nodiscard]] static std::size_t dimensions() { return 1; }

    [[nodiscard]] double evaluate(std::span<const double> u) const {
        return map_.weight(hard_ ? recipe_.h_weight : recipe_.s_weight, u[0]);
    }

    [[nodiscard]] toy::Event event(std::span<const double> u, double weight,
                                   RandomStream& random) const {
        toy::Event result{.hard = hard_, .weight = weight};
        const double x = map_.x(u[0]);
        if (const auto& model = recipe_.shower) {
            result.photons =
                toy::shower(*model, hard_ ? model->parameters().x_M(x) : recipe_.s_start, random);
        }
        if (hard_) {
            result.photons.insert(result.photons.begin(), x);
        }
        return result;
    }

private:
    toy::Recipe recipe_;
    EnergyMap map_;
    bool hard_;
};

}  // namespace mcnlo::detail::toy_model
