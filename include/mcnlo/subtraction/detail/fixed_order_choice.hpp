#pragma once

#include <span>

#include "mcnlo/subtraction/detail/outgoing_fixed_order_point.hpp"

namespace mcnlo::detail {

/// The cuts and the bias at an event and its counter-event, from their kinematics alone.
class FixedOrderChoice {
public:
    FixedOrderChoice(const Calculation& calculation, const FixedOrderTerm& term,
                     std::span<const Pack> u)
        : calculation_{calculation},
          born_{sample_born_point(calculation, term.map, u)},
          real_{
              term.region == beam_region
                  ? FixedOrderPoint::real_off(calculation, born_, u.last(3))
                  : OutgoingFixedOrderPoint::real_off(calculation, born_, term.region, u.last(3))} {
        const Mask is_inside = real_.fractions[0] < 1.0 && real_.fractions[1] < 1.0;
        real_.measure = calculation.at_nlo() ? select(is_inside, born_.measure, 0.0) : 0.0;
    }

    [[nodiscard]] Pack born_distance() const {
        return distance_from_cuts(calculation_, born_, born_.measure);
    }
    [[nodiscard]] Pack real_distance() const {
        return distance_from_cuts(calculation_, real_, real_.measure);
    }

    /// One factor for both, so that they still cancel.
    [[nodiscard]] Pack bias() const {
        const SampleChoice& choice = calculation_.choice;
        return max(choice.bias(born_, born_.measure),
                   select(real_.measure == 0.0, 0.0, choice.bias(real_, real_.measure)));
    }

private:
    const Calculation& calculation_;
    Point born_;
    RealPoint real_;
};

/// 1 where the counter-event and the event pass the generation cuts, and else 0.
struct Passing {
    Passing(const Calculation& calculation, const FixedOrderTerm& term, std::span<const Pack> u) {
        if (calculation.choice.has_cuts()) {
            const FixedOrderChoice choice{calculation, term, u};
            born = select(choice.born_distance() == 0.0, 1.0, 0.0);
            real = select(choice.real_distance() == 0.0, 1.0, 0.0);
        }
    }

    Pack born = 1.0;
    Pack real = 1.0;
};

}  // namespace mcnlo::detail
