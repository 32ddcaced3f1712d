#pragma once

#include <functional>
#include <span>

#include "mcnlo/subtraction/projection.hpp"

namespace mcnlo::detail {

/// Any Projection, on packs. The transformations work in place on a list of momenta.
struct AnyProjection {
    using Map = std::function<Fractions<Pack>(const Fractions<Pack>&, const Radiation<Pack>&, Leg)>;
    using Transformation = std::function<void(std::span<FourVector<Pack>>, const Recoil<Pack>&)>;

    template <Projection P>
    explicit AnyProjection(const P& p)
        : same_for_both_legs{P::same_for_both_legs},
          decays_follow_resonances{requires {requires P::decays_follow_resonances;
}
}  // namespace mcnlo::detail
, real_fractions{[p](const auto&... all) { return p.real_fractions(all...); }},
    born_fractions{[p](const auto&... all) { return p.born_fractions(all...); }},
    jacobian{[p](const auto&... all) { return p.jacobian(all...); }},
    to_laboratory{[p](std::span<FourVector<Pack>> momenta, const Recoil<Pack> recoil) {
        for (auto& momentum : momenta) {
            momentum = p.to_laboratory(momentum, recoil);
        }
    }},
    to_rest_frame{[p](std::span<FourVector<Pack>> momenta, const Recoil<Pack> recoil) {
        for (auto& momentum : momenta) {
            momentum = p.to_rest_frame(momentum, recoil);
        }
    }} {}

bool same_for_both_legs;
bool decays_follow_resonances;
Map real_fractions;
Map born_fractions;
std::function<Pack(const Fractions<Pack>&, const Fractions<Pack>&, const Radiation<Pack>&)>
    jacobian;
Transformation to_laboratory;
Transformation to_rest_frame;
}
;

}  // namespace mcnlo::detail
