#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "mcnlo/matching/detail/soft_leftover.hpp"
#include "mcnlo/matching/matching_options.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/subtraction/detail/calculation.hpp"

namespace mcnlo::detail {

/// A calculation together with its shower and its matching scheme.
class MatchedSetup : public Calculation {
public:
    MatchedSetup(AnyProcess of_process, const Collider& at_collider, AnyShower to_shower,
                 Options with_options, MatchingOptions with_matching)
        : Calculation{std::move(of_process), at_collider, std::move(with_options)},
          held_shower{std::move(to_shower)},
          shower{*held_shower.held_},
          matching{std::move(with_matching)},
          soft_leftover{integrate_soft_leftover(options.subtraction)},
          folds{matching.folds > 0 ? matching.folds : default_folds()} {
        checked("folds", static_cast<double>(folds), folds <= 1000, "at most 1000");
        if (matching.damping && matching.matching != Matching::positive) {
            throw InputError{"a damping function needs the positive matching scheme"};
        }
    }

    [[nodiscard]] bool damped() const {
        return at_nlo() && matching.matching == Matching::positive;
    }

    /// Whether H subtracts anything but the shower's plain term at the Born scale.
    [[nodiscard]] bool corrects_s() const {
        return damped() || (at_nlo() && matching.mc_scale == McScale::real);
    }

    /// Other showers apply the damping themselves.
    [[nodiscard]] bool makes_first_emission() const {
        return damped() && shower.pythia_alpha_s() > 0.0;
    }

    [[nodiscard]] Settings settings() const {
        Settings all = Calculation::settings();
        append(all, shower.settings());
        append(all,
               {{"matching", matching.matching == Matching::positive ? "positive" : "additive"},
                {"mc-scale", matching.mc_scale == McScale::born ? "born" : "real"},
                {"folds", sentence({folds})}});
        if (matching.damping) {
            all.push_back({"damping", "custom"});
        }
        return all;
    }

    const AnyShower held_shower;
    const ErasedShower& shower;
    const MatchingOptions matching;
    const SoftIntegral soft_leftover;
    const std::size_t folds;

private:
    /// Enough for under 0.1% of negative S weights. Real emission strays further from the shower's
    /// term when the singlet has more particles, and a heavy singlet's corrections are small.
    [[nodiscard]] std::size_t default_folds() const {
        if (damped()) {
            return info().outgoing.size() > 3 ? 4 : 2;
        }
        return info().min_mass > 150.0 ? 1 : 2;
    }
};

}  // namespace mcnlo::detail
