#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include "mcnlo/core/lorentz.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/shower/detail/builtin/hard_system.hpp"
#include "mcnlo/shower/detail/builtin/incoming_jet.hpp"
#include "mcnlo/subtraction/projection.hpp"

namespace mcnlo::detail::angular {

/// What the hard system keeps, beside its mass.
enum class Kept { rapidity, longitudinal_momentum };

/// The boosts along the beams with which the two incoming jets make the hard system.
class Reconstruction {
public:
    Reconstruction(const HardProcess& hard, const HardSystem& system, Kept kept,
                   const std::array<IncomingJet, 2>& legs)
        : hard_{hard}, system_{system}, legs_{legs} {
        const std::array emitted{legs[0].emitted(), legs[1].emitted()};
        const double x = -(emitted[0].x + emitted[1].x);
        const double y = -(emitted[0].y + emitted[1].y);
        const double transverse_squared = square(system.mass()) + x * x + y * y;
        const FourVector<double>& before = hard.total();
        const Fractions<double> target = factors_with_difference(
            transverse_squared,
            2.0 * before.z *
                (kept == Kept::rapidity ? sqrt(transverse_squared / mass_squared(before)) : 1.0));
        recoil_ = {0.5 * (target[0] + target[1]), x, y, 0.5 * (target[0] - target[1])};

        // The product of the forward components of the spacelike partons that meet solves a
        // quadratic equation.
        const std::array deficit{legs[0].deficit(), legs[1].deficit()};
        const double half = 0.5 * (transverse_squared + deficit[0] + deficit[1]);
        const double product = half + sqrt(square(half) - deficit[0] * deficit[1]);
        for (const Leg leg : both_legs) {
            boosts_[leg] = target[leg] / ((1.0 - deficit[1 - leg] / product) * legs[leg].forward());
        }
    }

    /// In the laboratory, of the parton nearest the beam.
    [[nodiscard]] double energy(Leg leg) const { return boosts_[leg] * legs_[leg].energy(); }

    [[nodiscard]] bool fits(const std::array<double, 2>& greatest_energies) const {
        return std::ranges::all_of(both_legs, [&](Leg leg) {
            return energy(leg) > 0.0 && energy(leg) < greatest_energies[leg];
        });
    }

    /// A test without roots, which most events pass, and which is enough for `fits`. The targets
    /// grow at most as the squared transverse mass, and the product is at least that plus a
    /// deficit.
    [[nodiscard]] static bool clearly_fits(const HardProcess& hard, const HardSystem& system,
                                           const std::array<IncomingJet, 2>& legs,
                                           const std::array<double, 2>& greatest_energies) {
        const double transverse_squared = square(system.mass()) +
                                          square(legs[0].emitted().x + legs[1].emitted().x) +
                                          square(legs[0].emitted().y + legs[1].emitted().y);
        return std::ranges::all_of(both_legs, [&](Leg leg) {
            return legs[leg].energy() * (transverse_squared + legs[1 - leg].deficit()) <
                   2.0 * hard.parton(1 - leg).momentum.e * legs[leg].forward() *
                       greatest_energies[leg];
        });
    }

    void write(std::span<const FinalParton> partons, Event& showered) const {
        const LorentzTransformation from_system = to_laboratory();
        const std::array from_jets{LorentzTransformation::boost_along_z(std::log(boosts_[0])),
                                   LorentzTransformation::boost_along_z(-std::log(boosts_[1])),
                                   from_system * system_.from_jet()};
        const auto particle_of = [&](const FinalParton& parton) -> Particle {
            // The second leg's jet is a mirror image, since its own axis is +z too.
            const auto& [plus, minus, x, y] = parton.momentum;
            const Eigen::Vector4d p = parton.jet == 1 ? Eigen::Vector4d{minus, x, y, plus}
                                                      : Eigen::Vector4d{plus, x, y, minus};
            return {parton.id,
                    Status::outgoing,
                    {1, 2},
                    parton.colours,
                    from_jets[parton.jet].apply_to_light_cone(p),
                    parton_mass(parton.id)};
        };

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
            particles[index].momentum = from_system * system_.momentum(index);
        }
        // One parton takes the place of an H event's own, so that no mother's number changes.
        if (hard_.jets() > outgoing_jet) {
            particles[hard_.index_of(outgoing_jet)] = particle_of(partons.front());
            partons = partons.subspan(1);
        }
        particles.reserve(particles.size() + partons.size());
        for (const FinalParton& parton : partons) {
            particles.push_back(particle_of(parton));
        }
    }

private:
    /// A longitudinal boost and then a transverse one, as the MC term assumes.
    [[nodiscard]] LorentzTransformation to_laboratory() const {
        const FourVector<double>& k = recoil_;
        const double between = sqrt(square(system_.mass()) + square(k.z));
        return LorentzTransformation::from_rest_frame({k.e, k.x, k.y, 0.0}, between) *
               LorentzTransformation::from_rest_frame({between, 0.0, 0.0, k.z}, system_.mass());
    }

    const HardProcess& hard_;
    const HardSystem& system_;
    const std::array<IncomingJet, 2>& legs_;
    FourVector<double> recoil_{};
    std::array<double, 2> boosts_{};
};

}  // namespace mcnlo::detail::angular
