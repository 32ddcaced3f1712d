#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/shower/detail/herwig7_evolution.hpp"
#include "mcnlo/shower/detail/herwig7_soft_parton.hpp"
#include "mcnlo/shower/detail/pythia8_particles.hpp"
#include "mcnlo/shower/g_function.hpp"

namespace mcnlo {

/// The MC terms of Herwig 7's angular-ordered shower (hep-ph/0310083), with the settings of
/// commands(). They serve colour singlets.
///
/// A leg emits with the density P(z) dz dq^2/q^2 for q below the singlet's mass, where
/// 1 - z = (1 - x)(1 + y)/2 and q^2 = s (1 - y)/(1 + y). That leaves the dead zone
/// |y| < (1 - x)/(1 + x). The term is exact in the soft limit as it is, but H weights would have no
/// bound in the dead zone's tip, so G takes that away.
class Herwig7Shower {
public:
    /// Throws an InputError if G's parameters are out of range.
    explicit Herwig7Shower(const GFunction& g = {}) : g_{g} {}

    /// As event files record it.
    [[nodiscard]] static std::string name() { return "herwig7"; }
    /// Herwig's recoil under commands().
    [[nodiscard]] static RapidityProjection projection() { return {}; }

    /// For the leg along +z.
    template <Number T>
    [[nodiscard]] McTerm<T> term(const Radiation<T>& r) const {
        const auto& [x, y] = r;
        const auto is_live = 1.0 - y < live_range(x);
        const T one_minus_z = 0.5 * (1.0 - x) * (1.0 + y);
        const T z = x + 0.5 * (1.0 - x) * (1.0 - y);
        // |d(z, q^2)/d(x, y)|/q^2
        const T measure = select(is_live, 1.0 / (1.0 - y) + 0.5 * (1.0 - x) / x, 0.0);
        // The kernels have a pole at y = -1, where the measure is zero.
        const Splittings<T> kernels = qcd::splitting_kernels<T>(z, select(is_live, one_minus_z, z));
        return {z, g_.blend(measure * kernels, r)};
    }

    /// In its own hemisphere a leg emits the soft gluons of both, and in the other it emits none.
    template <Number T>
    [[nodiscard]] SoftPattern<T> soft_pattern(const Radiation<T>& r) const {
        const T g = g_.at(r.x);
        return {g / select(1.0 - r.y < live_range(r.x), 1.0 + r.y, r.y - 1.0),
                g * log(2.0 * r.x / reach(r.x))};
    }

    /// The term is zero for 1 - y above this.
    template <Number T>
    [[nodiscard]] T reach(const T& x) const {
        return select(1.0 - x < g_.width(), 2.0, live_range(x));
    }

    /// The x at which z = fraction on the dead zone's boundary, or where G sets in.
    template <Number T>
    [[nodiscard]] T least_x(const T& fraction) const {
        return min(fraction / (2.0 - fraction), 1.0 - g_.width());
    }

    /// SCALUP, which to Herwig is only a veto on pT. No first emission reaches this one.
    template <Number T>
    [[nodiscard]] static T s_scale(const T& mass, const T& /*random*/) {
        return mass;
    }

    /// As for S events, which H events correct, but never below the emission that is there.
    template <Number T>
    [[nodiscard]] static T h_scale(const T& mass, const Radiation<T>& r, const T& /*random*/) {
        return mass * max(0.5 * sqrt(detail::scaled_pt_squared(r) / r.x), 1.0);
    }

    /// Herwig cannot be told to damp its emissions, so the library makes the hardest one.
    [[nodiscard]] static detail::Herwig7Evolution evolution(const BornEvent& born,
                                                            RandomStream& random) {
        return {born, random};
    }

    /// Moves a parton that is too soft for its constituent mass, lest Herwig discard the event.
    static void adjust(Event& event, const std::array<double, 2>& beam_energies) {
        detail::make_room_for_parton_mass(event, beam_energies);
    }

    /// With the keys of a card.
    [[nodiscard]] Settings settings() const {
        Settings all{{"shower", name()}};
        detail::append(all, g_.settings());
        return all;
    }

    /// Lines of Herwig's input file: what the matching needs, and the masses of the run.
    [[nodiscard]] static std::vector<std::string> commands(const ShowerContext& context) {
        const std::string shower = "set /Herwig/Shower/";
        std::vector<std::string> lines{shower + "ShowerHandler:MaxPtIsMuF Yes",
                                       shower + "ShowerHandler:RestrictPhasespace Yes"};
        // Once the first emission is in the event, these act beyond NLO and are left to the tune.
        if (!context.first_emission_made) {
            for (const char* setting :
                 {"PartnerFinder:PartnerMethod Random", "PartnerFinder:ScaleChoice Partner",
                  "KinematicsReconstructor:ReconstructionOption General",
                  "KinematicsReconstructor:InitialStateReconOption Rapidity",
                  "KinematicsReconstructor:InitialInitialBoostOption LongTransBoost",
                  "ShowerHandler:SpinCorrelations No"}) {
                lines.push_back(shower + setting);
            }
        }
        const std::map<int, std::string> names{{23, "Z0"}, {24, "W+"}, {25, "h0"}};
        for (const auto& [code, particle] : detail::particles_of_run(context.process)) {
            if (!names.contains(code)) {
                continue;
            }
            const std::string set = "set /Herwig/Particles/" + names.at(code);
            lines.push_back(detail::sentence({set, ":NominalMass ", particle.mass}));
            if (particle.width) {
                lines.push_back(detail::sentence({set, ":Width ", *particle.width}));
            }
        }
        if (std::ranges::count(context.process.outgoing, 25, &OutgoingParticle::id) > 0) {
            // Herwig 7.3 finds no partner for this photon, and discards the event.
            lines.emplace_back("set /Herwig/Particles/h0/h0->Z0,gamma;:Active No");
        }
        return lines;
    }

private:
    /// Herwig emits for 1 - y below this.
    template <Number T>
    [[nodiscard]] static T live_range(const T& x) {
        return 2.0 * x / (1.0 + x);
    }

    detail::SoftStep g_;
};

}  // namespace mcnlo
