#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>

#include "mcnlo/shower/builtin_shower_options.hpp"
#include "mcnlo/shower/detail/builtin/hard_process.hpp"
#include "mcnlo/shower/detail/builtin/placement.hpp"
#include "mcnlo/shower/detail/builtin/spacelike.hpp"
#include "mcnlo/shower/detail/builtin/timelike.hpp"

namespace mcnlo::detail::angular {

/// One leg on its way back to the beam. In its frame it starts with an energy equal to its
/// starting scale, and the parton nearest the beam runs along +z.
class IncomingJet {
public:
    struct Step {
        int parent;
        int emitted;
        double z;
        double xi;
        double transverse;  ///< (1 - z) Q, where the emitted parton's shower starts.
        Angle<double> azimuth;

        /// The square of the pT.
        [[nodiscard]] double hardness() const { return (2.0 - xi) * square(transverse); }
    };

    IncomingJet(const Spacelike& spacelike, const Timelike& timelike, const HardProcess& hard,
                Leg leg, double beam_energy, bool antiproton, Cascade& cascade)
        : spacelike_{&spacelike},
          timelike_{&timelike},
          leg_{leg},
          antiproton_{antiproton},
          id_{hard.parton(leg).id},
          born_id_{id_},
          colours_{hard.parton(leg).colours},
          x_{min(hard.parton(leg).momentum.e / beam_energy, greatest_x)} {
        const std::size_t partner = hard.partner(leg, cascade.radiating_line(id_));
        // A parton collinear with its partner has no shower, but needs room for forced splittings.
        scale_ = energy_ = born_energy_ = max(hard.starting_scale(leg, partner),
                                              spacelike.greatest_forced_scale(in_proton(id_), x_));
        const FourVector<double>& p = hard.parton(partner).momentum;
        if (const double pt = sqrt(pt_squared(p)); partner == outgoing_jet && pt > 0.0) {
            partner_xi_ = 1.0;
            partner_azimuth_ = {p.x / pt, p.y / pt};
        }
    }

    /// Evolves to the next branching, and leaves it to the caller to take it. Nothing at the end of
    /// the evolution. `damping`, if not null, may veto each emission that is the hardest so far.
    [[nodiscard]] std::optional<Step> propose(const Event& event, const EmissionDamping* damping,
                                              Cascade& cascade) {
        while (x_ < 1.0) {
            const auto splitting = spacelike_->next(in_proton(id_), x_, scale_, cascade.random);
            if (!splitting) {
                break;
            }
            const auto [parent, z, scale] = *splitting;
            scale_ = scale;
            const Step step = step_of(*splitting, cascade);
            if (cascade.too_hard(step.xi, step.transverse)) {
                continue;
            }
            if (damping != nullptr && id_ == born_id_ && step.hardness() > hardest_) {
                const double keep =
                    (*damping)(event, {leg_, step.parent, z, square(z * scale / born_energy_),
                                       std::atan2(step.azimuth.sin, step.azimuth.cos)});
                checked("the shower's damping", keep, keep >= 0.0 && keep <= 1.0, "in [0, 1]");
                if (cascade.random.uniform() > keep) {
                    continue;
                }
            }
            return step;
        }
        return std::nullopt;
    }

    /// Takes the step that `propose` gave last.
    void emit(const Step& step, Cascade& cascade) {
        hardest_ = max(hardest_, step.hardness());
        take(step, cascade);
    }

    /// Where the leg must be forced to split if it does not branch, as a b quark must. It is 0 if
    /// the leg can go on to the cutoff.
    [[nodiscard]] double early_end() const {
        const int id = in_proton(id_);
        return x_ < 1.0 && spacelike_->ends_early(id, x_) ? spacelike_->least_scale(id, x_) : 0.0;
    }

    /// Makes one forced splitting. False, and nothing changes, if there is no phase space.
    [[nodiscard]] bool force(Cascade& cascade) {
        if (x_ >= 1.0) {
            return false;
        }
        const auto splitting = spacelike_->force(in_proton(id_), x_, scale_, cascade.random);
        const Step step = step_of(splitting, cascade);
        if (step.xi > 1.0 || step.z >= 1.0) {
            return false;
        }
        scale_ = min(scale_, splitting.scale);
        take(step, cascade);
        return true;
    }

    /// The evolution's x knows nothing of the recoil, which may have used up more of the beam.
    void raise_x_to(double x) { x_ = max(x_, min(x, greatest_x)); }

    /// Forces the leg back to a valence quark. False if there is no phase space.
    [[nodiscard]] bool reach_valence(Cascade& cascade) {
        while (!is_valence()) {
            if (!force(cascade)) {
                return false;
            }
        }
        return true;
    }

    // Of the parton nearest the beam.
    [[nodiscard]] int id() const { return id_; }
    [[nodiscard]] const Colours& colours() const { return colours_; }
    [[nodiscard]] double energy() const { return energy_; }
    [[nodiscard]] double scale() const { return scale_; }
    [[nodiscard]] bool is_valence() const { return Spacelike::is_valence(in_proton(id_)); }

    /// The sum over all partons that have left the leg.
    [[nodiscard]] const LightCone& emitted() const { return emitted_; }
    /// E + pz of the spacelike parton that they leave for the hard process.
    [[nodiscard]] double forward() const { return 2.0 * energy_ - emitted_.plus; }
    /// Its -(E + pz)(E - pz), which no boost along the beam changes.
    [[nodiscard]] double deficit() const { return forward() * emitted_.minus; }

private:
    /// Scales grow as 1/(1 - x).
    static constexpr double greatest_x = 1.0 - 1e-9;

    [[nodiscard]] int in_proton(int id) const { return antiproton_ ? antiparton(id) : id; }

    [[nodiscard]] Step step_of(const Spacelike::Splitting& splitting, Cascade& cascade) const {
        const int parent = in_proton(splitting.parent);
        const int emitted = emitted_parton(parent, id_);
        const double xi = square(splitting.z * splitting.scale / energy_);
        const Angle<double> turn = cascade.azimuth(emitted, xi, partner_xi_);
        const Angle<double>& from = partner_azimuth_;
        return {
            parent,
            emitted,
            splitting.z,
            xi,
            (1.0 - splitting.z) * splitting.scale,
            {from.cos * turn.cos - from.sin * turn.sin, from.sin * turn.cos + from.cos * turn.sin}};
    }

    /// Moves to the parent, and showers the emitted parton.
    void take(const Step& step, Cascade& cascade) {
        const Colours emitted_colours = cascade.pass_colours(id_, step.parent, colours_);
        id_ = step.parent;
        x_ /= step.z;
        energy_ /= step.z;
        partner_xi_ = step.xi;
        partner_azimuth_ = step.azimuth;

        const double energy = (1.0 - step.z) * energy_;
        const Branch& root = timelike_->grow(step.emitted, energy, step.transverse, cascade);
        // xi = p.k/(E_p E_k) holds for the massive jet k, so its mass comes out of its pT.
        const double along = energy * (1.0 - step.xi);
        const double across =
            sqrt(max((2.0 - step.xi) * square(step.transverse) - root.mass_squared, 0.0));
        const double norm = 1.0 / sqrt(square(along) + square(across));
        const std::size_t first = cascade.partons.size();
        place(root, emitted_colours, Heading::off_z({along * norm, across * norm}, step.azimuth),
              step.xi, leg_, cascade);
        emitted_ = sum_of(std::span{cascade.partons}.subspan(first), emitted_);
    }

    const Spacelike* spacelike_;
    const Timelike* timelike_;
    Leg leg_;
    bool antiproton_;
    int id_;
    int born_id_;
    Colours colours_;
    double x_;
    double scale_ = 0.0;
    double energy_ = 0.0;
    double born_energy_ = 0.0;
    double hardest_ = 0.0;
    LightCone emitted_{};
    double partner_xi_ = 2.0;  ///< A partner in the other beam favours no azimuth.
    Angle<double> partner_azimuth_{1.0, 0.0};
};

}  // namespace mcnlo::detail::angular
