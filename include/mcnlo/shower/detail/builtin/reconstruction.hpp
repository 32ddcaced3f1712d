#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/event/event.hpp"
#include "mcnlo/shower/detail/builtin/hard_system.hpp"
#include "mcnlo/shower/detail/builtin/incoming_jet.hpp"
#include "mcnlo/subtraction/projection.hpp"

namespace mcnlo::detail::angular {

/// What the hard system keeps, beside its mass.
enum class Kept { rapidity, longitudinal_momentum };

[[nodiscard]] inline std::array<LightCone, 3> jet_momenta(std::span<const FinalParton> partons) {
    std::array<LightCone, 3> sums{};
    for (const FinalParton& parton : partons) {
        const LightCone& p = parton.momentum;
        LightCone& sum = sums[parton.jet];
        sum = {sum.plus + p.plus, sum.minus + p.minus, sum.x + p.x, sum.y + p.y};
    }
    return sums;
}

/// The boosts along the beams with which the two incoming jets make the hard system.
class Reconstruction {
public:
    Reconstruction(const HardProcess& hard, const HardSystem& system, Kept kept,
                   const std::array<IncomingJet, 2>& legs, std::span<const FinalParton> partons)
        : hard_{hard}, system_{system}, legs_{legs}, partons_{partons} {
        const std::array<LightCone, 3> emitted = jet_momenta(partons);
        const double x = -(emitted[0].x + emitted[1].x);
        const double y = -(emitted[0].y + emitted[1].y);
        const double transverse_squared = square(system.mass()) + x * x + y * y;
        const FourVector<double>& before = hard.total();
        const Fractions<double> target = factors_with_difference(
            transverse_squared,
            2.0 * before.z *
                (kept == Kept::rapidity ? sqrt(transverse_squared / mass_squared(before)) : 1.0));
        recoil_ = {
            {0.5 * (target[0] + target[1]), x, y, 0.5 * (target[0] - target[1])}, system.mass(), 0};

        // The spacelike partons that meet have p+ p- = -deficit, which no boost changes. The
        // product of their forward components then solves a quadratic equation.
        std::array<double, 2> forward{};
        std::array<double, 2> deficit{};
        for (const Leg leg : both_legs) {
            forward[leg] = 2.0 * legs[leg].energy() - emitted[leg].plus;
            deficit[leg] = forward[leg] * emitted[leg].minus;
        }
        const double half = 0.5 * (transverse_squared + deficit[0] + deficit[1]);
        const double product = half + sqrt(square(half) - deficit[0] * deficit[1]);
        for (const Leg leg : both_legs) {
            boosts_[leg] = target[leg] / ((1.0 - deficit[1 - leg] / product) * forward[leg]);
        }
    }

    /// Whether the beams have the energy that their partons now need, and some for a remnant.
    [[nodiscard]] bool fits(const std::array<double, 2>& beam_energies) const {
        constexpr double remnant = 2.0;  // GeV. Pythia cannot hadronize with under about 1.
        return std::ranges::all_of(both_legs, [&](Leg leg) {
            return energy(leg) > 0.0 && energy(leg) + remnant < beam_energies[leg];
        });
    }

    void write(Event& showered) const {
        showered = hard_.event();
        auto& particles = showered.particles;
        for (const Leg leg : both_legs) {
            particles[leg] = {legs_[leg].id(),
                              Status::incoming,
                              {},
                              legs_[leg].colours(),
                              {energy(leg), 0.0, 0.0, leg == 0 ? energy(leg) : -energy(leg)}};
        }
        for (std::size_t index = 2; index < particles.size(); ++index) {
            particles[index].momentum = to_laboratory(system_.momentum(index));
        }
        // One parton takes the place of an H event's own, so that no mother's number changes.
        std::span<const FinalParton> rest = partons_;
        if (hard_.jets() > outgoing_jet) {
            particles[hard_.index_of(outgoing_jet)] = particle_of(rest.front());
            rest = rest.subspan(1);
        }
        particles.reserve(particles.size() + rest.size());
        for (const FinalParton& parton : rest) {
            particles.push_back(particle_of(parton));
        }
    }

private:
    [[nodiscard]] double energy(Leg leg) const { return boosts_[leg] * legs_[leg].energy(); }

    [[nodiscard]] FourVector<double> to_laboratory(const FourVector<double>& p) const {
        return TwoBoostRecoil::to_laboratory(p, recoil_);
    }

    [[nodiscard]] FourVector<double> momentum_of(const FinalParton& parton) const {
        const LightCone& p = parton.momentum;
        if (parton.jet == outgoing_jet) {
            return to_laboratory(system_.momentum(p));
        }
        const double plus = 0.5 * p.plus * boosts_[parton.jet];
        const double minus = 0.5 * p.minus / boosts_[parton.jet];
        return {plus + minus, p.x, p.y, parton.jet == 0 ? plus - minus : minus - plus};
    }

    [[nodiscard]] Particle particle_of(const FinalParton& parton) const {
        return {parton.id,      Status::outgoing,    {1, 2},
                parton.colours, momentum_of(parton), parton_mass(parton.id)};
    }

    const HardProcess& hard_;
    const HardSystem& system_;
    const std::array<IncomingJet, 2>& legs_;
    std::span<const FinalParton> partons_;
    Recoil<double> recoil_{};
    std::array<double, 2> boosts_{};
};

}  // namespace mcnlo::detail::angular
