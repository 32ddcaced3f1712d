#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "mcnlo/matching/matching_options.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/subtraction/detail/calculation.hpp"

namespace mcnlo::detail {

/// The scheme of MatchingOptions::damping.
struct DampingFunction {
    static constexpr bool damps = true;

    [[nodiscard]] Pack damping(const Pack& real_over_mc, const Radiation<Pack>& radiation) const {
        return lane_by_lane([this](double ratio, double x, double y) { return q(ratio, {x, y}); },
                            real_over_mc, radiation.x, radiation.y);
    }

    decltype(MatchingOptions::damping) q;
};

[[nodiscard]] inline AnyScheme scheme_of(const MatchingOptions& options) {
    if (options.scheme && (options.damping || options.matching != Matching::additive)) {
        throw InputError{"a scheme of your own takes the place of `matching` and `damping`"};
    }
    if (options.damping && options.matching != Matching::positive) {
        throw InputError{"a damping function needs the positive matching scheme"};
    }
    if (options.damping) {
        return DampingFunction{options.damping};
    }
    if (options.matching == Matching::positive) {
        return PositiveScheme{};
    }
    return options.scheme.value_or(AdditiveScheme{});
}

/// A calculation together with its shower and its matching scheme.
class MatchedSetup : public Calculation {
public:
    MatchedSetup(AnyQcdProcess of_process, const Collider& at_collider, AnyShower to_shower,
                 Options with_options, const MatchingOptions& matching)
        : Calculation{std::move(of_process), at_collider, std::move(with_options)},
          held_shower{std::move(to_shower)},
          shower{*held_shower.held_},
          scheme{scheme_of(matching)},
          mc_scale{matching.mc_scale},
          g_width{checked("g-width", matching.g_width,
                          matching.g_width >= 1e-3 && matching.g_width <= 0.5, "in [0.001, 0.5]")},
          folds{matching.folds > 0 ? matching.folds : default_folds()} {
        checked("folds", static_cast<double>(folds), folds <= 1000, "at most 1000");
        if (!topology.outgoing_emitters().empty() && !shower.has_outgoing_terms()) {
            refuse_input({"process ", info().name,
                          " has coloured outgoing particles, but the shower ", shower.name(),
                          " has MC terms for colour singlets only"});
        }
    }

    [[nodiscard]] bool damped() const { return at_nlo() && scheme.is_damping(); }

    /// Whether H subtracts anything but the shower's plain terms at the Born scale.
    [[nodiscard]] bool corrects_s() const {
        return damped() || (at_nlo() && mc_scale == McScale::real);
    }

    /// Whether there are dipoles, whose soft gluons the shower does not get right.
    [[nodiscard]] bool blends() const { return at_nlo() && !topology.dipoles().empty(); }

    /// The share of real emission minus the shower's terms that H keeps, for a gluon with the
    /// energy xi sqrt(s)/2. It is the paper's G (appendix A.5), and rises from 0 to 1 at g_width.
    [[nodiscard]] Pack g_function(const Pack& xi) const {
        const Pack hard = min(xi * (1.0 / g_width), 1.0);
        return square(hard) / (square(hard) + square<Pack>(1.0 - hard));
    }

    /// Other showers apply the damping themselves.
    [[nodiscard]] bool makes_first_emission() const {
        return damped() && shower.offers_first_emission();
    }

    [[nodiscard]] Settings settings() const {
        Settings all = Calculation::settings();
        append(all, shower.settings());
        append(all, {{"matching", scheme.is_damping() ? "positive" : "additive"},
                     {"mc-scale", mc_scale == McScale::born ? "born" : "real"},
                     {"folds", sentence({folds})}});
        append(all, scheme.settings());
        if (blends()) {
            all.push_back({"g-width", to_text(g_width)});
        }
        return all;
    }

    const AnyShower held_shower;
    const ShowerInterface& shower;
    const AnyScheme scheme;
    const McScale mc_scale;
    const double g_width;
    const std::size_t folds;

private:
    /// Enough for under 0.1% of negative S weights. Real emission strays further from the shower's
    /// terms when there are more particles, and a heavy final state's corrections are small.
    [[nodiscard]] std::size_t default_folds() const {
        if (damped()) {
            return info().outgoing.size() > 3 || blends() ? 4 : 2;
        }
        return info().min_mass > 150.0 && !blends() ? 1 : 2;
    }
};

}  // namespace mcnlo::detail
