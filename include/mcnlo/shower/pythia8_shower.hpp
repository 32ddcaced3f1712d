#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/shower/detail/pythia8_evolution.hpp"
#include "mcnlo/shower/detail/pythia8_particles.hpp"

namespace mcnlo {
namespace detail {

/// Pythia's evolution variable pT^2 over M^2, for the leg along +z.
template <Number T>
[[nodiscard]] T pythia8_variable(const Radiation<T>& r) {
    return 0.5 * square<T>(1.0 - r.x) * (1.0 - r.y) / r.x;
}

}  // namespace detail

/// Where Pythia starts to shower.
struct StartingScale {
    double factor = 1.0;  ///< On the singlet's mass, or on the tops' transverse mass.
    /// Each event's scale is lowered by a random share of up to this, in a triangular distribution,
    /// so that the shower's emissions fall off smoothly.
    double falloff = 0.0;
};

/// The MC terms of Pythia 8's simple shower, with the settings of commands().
class Pythia8Shower {
public:
    /// `alpha_s` is the shower's own, at mZ, and by default that of the Monash tune
    /// (arXiv:1404.5630). Pythia itself refuses values below 0.06.
    explicit Pythia8Shower(const StartingScale& start = {}, double alpha_s = 0.1365)
        : start_{detail::checked("start-factor", start.factor, start.factor >= 1e-3,
                                 "at least 0.001"),
                 detail::checked("start-falloff", start.falloff,
                                 start.falloff >= 0.0 && start.falloff < 1.0, "in [0, 1)")},
          alpha_s_{detail::checked("pythia-alpha-s", alpha_s, alpha_s > 0.0 && alpha_s <= 0.15,
                                   "in (0, 0.15]")} {}

    /// The shower's name in event files.
    [[nodiscard]] static std::string name() { return "pythia8"; }
    /// The shower's coupling at the Z mass.
    [[nodiscard]] double alpha_s() const { return alpha_s_; }
    /// In Pythia, the other incoming parton keeps its momentum.
    [[nodiscard]] static SpectatorProjection projection() { return {}; }

    /// Averaged over the starting scale.
    template <Number T>
    [[nodiscard]] McTerm<T> term(const Radiation<T>& r, const T& hardness = 1.0) const {
        const T share = share_starting_above(detail::pythia8_variable(r), hardness);
        return {r.x, share / (1.0 - r.y) * qcd::splitting_kernels<T>(r.x, 1.0 - r.x)};
    }

    /// Likewise. It is dt/t dz times the kernel, with z = (1 - velocity cos)/2.
    template <Number T>
    [[nodiscard]] OutgoingSplittings<T> outgoing_term(const DipoleEnd<T>& end,
                                                      const Branching<T>& branching,
                                                      const T& hardness) const {
        const T velocity = end.recoil.velocity(branching.virtuality);
        const T one_minus_z = 0.5 * (1.0 + velocity * branching.cos);
        const T t = one_minus_z * (1.0 - one_minus_z) * branching.virtuality;
        const T share = share_starting_above<T>(t, hardness * end.recoil.total_mass);
        const T factor = select(t < detail::pythia8_dipole_limit(end), share, 0.0) * 0.5 *
                         velocity / branching.virtuality;
        const Splittings<T> kernels = qcd::splitting_kernels<T>(1.0 - one_minus_z, one_minus_z);
        // Each of a gluon's ends has half of its kernels.
        return {factor * kernels.quark_to_quark, 0.5 * factor * kernels.gluon_to_gluon,
                0.5 * factor * kernels.gluon_to_quark};
    }

    /// The MC term is zero for 1 - y above this.
    template <Number T>
    [[nodiscard]] T reach(const T& x, const T& hardness = 1.0) const {
        return min(2.0 * x * detail::square<T>(start_.factor * hardness / (1.0 - x)), 2.0);
    }

    /// Below this x, an emission would need a parent with more than the beam's momentum.
    template <Number T>
    [[nodiscard]] static T least_x(const T& fraction) {
        return fraction;
    }

    /// The starting scale of an S event, in GeV. `random` is uniform in (0, 1).
    template <Number T>
    [[nodiscard]] T s_scale(const T& mass, const T& random) const {
        const T lowered = select(random < 0.5, sqrt(0.5 * random), 1.0 - sqrt(0.5 - 0.5 * random));
        return start_.factor * mass * (1.0 - start_.falloff * lowered);
    }

    /// As for S events, which H events correct, but never below the emission that is there.
    template <Number T>
    [[nodiscard]] T h_scale(const T& mass, const Radiation<T>& r, const T& random,
                            const T& hardness = 1.0) const {
        return max(s_scale<T>(hardness * mass, random),
                   0.5 * mass * sqrt(detail::scaled_pt_squared(r) / r.x));
    }

    /// Pythia cannot be told to veto, so the library evolves as it would.
    [[nodiscard]] detail::Pythia8Evolution evolution(const BornEvent& born,
                                                     RandomStream& random) const {
        return {alpha_s_, born, random};
    }

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const {
        return {{"shower", name()},
                {"start-factor", detail::to_text(start_.factor)},
                {"start-falloff", detail::to_text(start_.falloff)},
                {"pythia-alpha-s", detail::to_text(alpha_s_)}};
    }

    /// Lines for Pythia::readString: what the matching needs, for any colour singlet. Its MC terms
    /// have no emission off outgoing partons, so the timelike shower, which also makes the
    /// radiation in decays, keeps its coupling and its corrections.
    [[nodiscard]] std::vector<std::string> commands() const {
        return {"SpaceShower:pTmaxMatch = 1", "SpaceShower:pTmaxFudge = 1",
                "SpaceShower:MEcorrections = off", "SpaceShower:alphaSorder = 1",
                "SpaceShower:alphaSuseCMW = off",
                detail::sentence({"SpaceShower:alphaSvalue = ", alpha_s_}),
                "SpaceShower:rapidityOrder = off", "SpaceShower:dipoleRecoil = off",
                "TimeShower:pTmaxMatch = 1", "TimeShower:pTmaxFudge = 1",
                "TimeShower:MEcorrections = on", "TimeShower:MEextended = off",
                "TimeShower:globalRecoil = off",
                // Pythia would take an emitted quark's mass out of a decay lepton, and so shift a
                // resonance.
                "LesHouches:setQuarkMass = 0",
                // That of the A14 tune puts the two schemes either side of the Z's data at low pT.
                "BeamRemnants:primordialKThard = 1.88"};
    }

    /// The same, with what outgoing emitters need, and what Pythia must know of the run's
    /// particles.
    [[nodiscard]] std::vector<std::string> commands(const ShowerContext& context) const {
        std::vector<std::string> lines = commands();
        if (context.outgoing_emitters > 0 && !context.first_emission_made) {
            std::erase(lines, "TimeShower:globalRecoil = off");
            std::ranges::move(first_step_commands(context.outgoing_emitters),
                              std::back_inserter(lines));
            if (context.outgoing_partons > 0) {
                // These would change the rate and the azimuth of an outgoing gluon's branchings.
                lines.insert(lines.end(), {"TimeShower:recoilDeadCone = off",
                                           "TimeShower:weightGluonToQuark = 1",
                                           "TimeShower:phiPolAsymHard = off"});
            }
        }
        if (context.first_emission_made &&
            context.outgoing_partons == context.process.outgoing.size()) {
            // With nothing but jets, Pythia would start these too at the first emission's scale.
            lines.emplace_back("MultipartonInteractions:pTmaxMatch = 2");
        }
        std::ranges::move(detail::pythia8_particle_commands(context.process),
                          std::back_inserter(lines));
        return lines;
    }

private:
    /// Makes Pythia's first step off an S event with outgoing emitters that of the MC terms.
    [[nodiscard]] static std::vector<std::string> first_step_commands(std::size_t emitters) {
        // In any other mode, radiation in a top's decay would recoil against the rest of the event.
        return {"TimeShower:globalRecoil = on", "TimeShower:globalRecoilMode = 2",
                "TimeShower:nMaxGlobalBranch = 1", "TimeShower:nMaxGlobalRecoil = 1",
                detail::sentence({"TimeShower:nPartonsInBorn = ", emitters}),
                "TimeShower:limitPTmaxGlobal = on",
                // These would make a beam's emissions depend on the outgoing particles' azimuth.
                "SpaceShower:phiPolAsym = off", "SpaceShower:phiIntAsym = off"};
    }

    /// The share of S events that start above this value of the evolution variable, where `factor`
    /// multiplies `scale`.
    template <Number T>
    [[nodiscard]] T share_starting_above(const T& evolution, const T& scale) const {
        const T start = start_.factor * scale;
        if (start_.falloff == 0.0) {
            return select(evolution < start * start, 1.0, 0.0);
        }
        const T depth = min(max((1.0 - sqrt(evolution) / start) / start_.falloff, 0.0), 1.0);
        return select(depth < 0.5, 2.0 * depth * depth, 1.0 - 2.0 * detail::square<T>(1.0 - depth));
    }

    StartingScale start_;
    double alpha_s_;
};

}  // namespace mcnlo
