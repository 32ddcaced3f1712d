#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>

#include "mcnlo/matching/detail/variation_plan.hpp"
#include "mcnlo/matching/matching_options.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/shower/detail/beam_bounds.hpp"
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
          projection{shower.projection()},
          scheme{scheme_of(matching)},
          damps_all_flavours_alike{damped() && (matching.mc_scale == McScale::real || blends()) &&
                                   shower_has_real_fractions()},
          mc_scale{damps_all_flavours_alike ? McScale::real : matching.mc_scale},
          takes_least{scheme.takes_least_},
          trial_factor{takes_least && topology.has_partons() && makes_first_emission() ? 2.0 : 1.0},
          g_width{checked("g-width", matching.g_width,
                          matching.g_width >= 1e-3 && matching.g_width <= 0.5, "in [0.001, 0.5]")},
          h_sudakov{matching.h_sudakov && blends() && !damped()},
          sudakov_coupling{h_sudakov ? options.pdf.alpha_s(
                                           topology.has_partons() ? 10.0 : 0.5 * info().min_mass) /
                                           (2.0 * pi)
                                     : 0.0},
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

    /// Where H's Sudakov factor starts, over the Born point's softness: near where showers do.
    [[nodiscard]] double sudakov_start() const { return topology.has_partons() ? 1.0 : 0.75; }

    /// The width of G that the dipoles' counterterms have in S, which no result depends on. A
    /// damped term or a Sudakov factor brings harder gluons into S, and a wide counterterm takes
    /// noise out of them.
    [[nodiscard]] double counterterm_width() const {
        if (!damped() && !h_sudakov) {
            return g_width;
        }
        return max(g_width, topology.has_partons() ? 0.7 : damped() ? 0.4 : 0.25);
    }

    [[nodiscard]] bool has_real_nodes() const { return corrects_s() || blends(); }

    /// The nodes for each emitter at which S needs real matrix elements. Those of four leptons cost
    /// much more than the other folds, and vary less.
    [[nodiscard]] std::size_t real_nodes() const {
        return has_many_particles() && !blends() ? (folds + 3) / 4 : (folds + 1) / 2;
    }

    [[nodiscard]] bool has_many_particles() const { return info().outgoing.size() > 3; }

    /// Other showers apply the damping themselves.
    [[nodiscard]] bool makes_first_emission() const {
        return damped() && shower.offers_first_emission();
    }

    [[nodiscard]] Settings settings() const {
        Settings all = Calculation::settings();
        append(all, shower.settings());
        append(all, {{"matching", scheme.is_damping() ? "positive" : "additive"}});
        if (!(blends() && damps_all_flavours_alike)) {
            all.push_back({"mc-scale", mc_scale == McScale::born ? "born" : "real"});
        }
        all.push_back({"folds", sentence({folds})});
        append(all, scheme.settings());
        if (blends()) {
            all.push_back({"g-width", to_text(g_width)});
        }
        if (blends() && !damped()) {
            all.push_back({"h-sudakov", h_sudakov ? "on" : "off"});
        }
        return all;
    }

    const AnyShower held_shower;
    const ShowerInterface& shower;
    const AnyProjection& projection;  ///< The shower's.
    const AnyScheme scheme;
    /// Whether the MC terms have the densities of real emission, so that these cancel in Q. With
    /// outgoing emitters they always take its scale for that, which spares most of the work.
    const bool damps_all_flavours_alike;
    const McScale mc_scale;
    /// Whether the scheme is PositiveScheme, whose Q is then worked out without a virtual call.
    const bool takes_least;
    /// The library's first emission draws this many times the shower's trials, and so follows real
    /// emission up to that multiple of the MC terms. With light partons the shower falls far short
    /// in places, and H would take more than the whole weight of some Born points.
    const double trial_factor;
    const double g_width;
    const bool h_sudakov;
    const double
        sudakov_coupling;  ///< alpha_s/(2 pi) at the pT of typical soft gluons, for all weights.
    const std::size_t folds;
    const VariationPlan plan{variations.weightings, nominal};
    const std::unique_ptr<const BeamBounds> beam_bounds = bounds_for_first_emission();

private:
    [[nodiscard]] std::unique_ptr<const BeamBounds> bounds_for_first_emission() const {
        if (!makes_first_emission()) {
            return nullptr;
        }
        const double least_x = square(min(info().min_mass / collider.energy(), 0.5));
        return std::make_unique<const BeamBounds>(nominal.pdf_of(0), nominal.pdf_of(1), collider,
                                                  least_x, collider.energy());
    }

    [[nodiscard]] bool shower_has_real_fractions() const {
        const Radiation<Pack> r{0.5, 0.5};
        const Fractions<Pack> real = projection.real_fractions({0.25, 0.25}, r, 0);
        return all(shower.term(r, 1.0).z == r.x && real[0] == 0.5 && real[1] == 0.25);
    }

    /// Enough for about 0.1% of negative S weights, or fewer. Real emission strays further from the
    /// shower's terms beside jets, and a heavy final state's corrections are small.
    [[nodiscard]] std::size_t default_folds() const {
        if (topology.has_partons() && damped()) {
            return !info().jet_cut ? 6 : info().outgoing.size() > 2 ? 10 : 8;
        }
        if (topology.has_partons()) {
            return 4;
        }
        if (damped()) {
            return has_many_particles() ? 4 : 2;
        }
        return info().min_mass > 150.0 && !blends() ? 1 : 2;
    }
};

}  // namespace mcnlo::detail
