#pragma once

#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <span>

#include "mcnlo/core/lorentz.hpp"
#include "mcnlo/shower/detail/builtin/hard_process.hpp"
#include "mcnlo/shower/detail/builtin/placement.hpp"

namespace mcnlo::detail::angular {

/// What leaves the hard process, in its rest frame, with room made for the outgoing jet's mass.
/// The three-momenta of its bodies are scaled by one factor. A body is a boson, a resonance with
/// all its decay products, or all the leptons that come from no resonance.
class HardSystem {
public:
    explicit HardSystem(const HardProcess& hard)
        : hard_{hard}, mass_{sqrt(mass_squared(hard.total()))} {
        const auto& particles = hard.event().particles;
        const auto to_rest = LorentzTransformation::to_rest_frame(hard.total(), mass_);
        for (std::size_t index = 2; index < particles.size(); ++index) {
            rest_[index] = to_rest * particles[index].momentum;
        }
        if (hard.jets() > outgoing_jet) {
            find_bodies();
        }
    }

    [[nodiscard]] double mass() const { return mass_; }

    /// Gives the outgoing parton the momentum `jet`, of its shower's frame, whose x axis points to
    /// the leg `partner`. False if the jet is too heavy, unless the system `may_grow` to hold it.
    [[nodiscard]] bool hold(const LightCone& jet, std::size_t partner, bool may_grow) {
        assert(hard_.jets() > outgoing_jet && partner < outgoing_jet);
        Body& parton = bodies_[body_of_[hard_.index_of(outgoing_jet)]];
        parton.mass_squared = jet.plus * jet.minus;
        mass_ = sqrt(mass_squared(hard_.total()));
        factor_ = 1.0;
        if (energy_at(0.0) < mass_) {
            solve_for_factor();
        } else if (!may_grow) {
            return false;
        }
        mass_ = energy_at(factor_);

        const Eigen::Vector3d& n = parton.direction;
        const double sine = n.head<2>().norm();
        const Heading heading =
            Heading::off_z({n.z(), sine}, sine > 0.0 ? Angle<double>{n.x() / sine, n.y() / sine}
                                                     : Angle<double>{1.0, 0.0});
        const double side = partner == 0 ? 1.0 : -1.0;
        Eigen::Matrix3d axes;
        axes << side * heading.to_partner, side * heading.third(), heading.axis;
        from_jet_ =
            LorentzTransformation::rotation(axes) *
            LorentzTransformation::boost_along_z(std::log(parton.forward(factor_) / jet.plus));
        return true;
    }

    /// Of a colourless particle, by its place in the event.
    [[nodiscard]] FourVector<double> momentum(std::size_t index) const {
        const FourVector<double>& p = rest_[index];
        if (factor_ == 1.0) {
            return p;
        }
        const Body& body = bodies_[body_of_[index]];
        return LorentzTransformation::boost(body.direction,
                                            std::log(body.forward(factor_) / body.forward(1.0))) *
               p;
    }

    /// From the frame of the outgoing parton's shower to that of the system.
    [[nodiscard]] const LorentzTransformation& from_jet() const { return from_jet_; }

private:
    struct Body {
        double mass_squared;
        double momentum;
        Eigen::Vector3d direction;

        [[nodiscard]] double energy(double factor) const {
            return sqrt(mass_squared + square(factor * momentum));
        }
        [[nodiscard]] double forward(double factor) const {
            return energy(factor) + factor * momentum;
        }
    };

    void find_bodies() {
        const auto& particles = hard_.event().particles;
        std::array<FourVector<double>, HardProcess::most_particles> sums{};
        std::size_t first_lepton = 0;
        for (std::size_t index = 2; index < particles.size(); ++index) {
            const Particle& particle = particles[index];
            const auto mother = static_cast<std::size_t>(particle.mothers[0]);
            const bool lepton = std::abs(particle.id) >= 11 && std::abs(particle.id) <= 16;
            if (mother > 2) {
                body_of_[index] = body_of_[mother - 1];
            } else if (lepton && first_lepton != 0) {
                body_of_[index] = body_of_[first_lepton];
            } else {
                body_of_[index] = body_count_++;
                first_lepton = lepton ? index : first_lepton;
            }
            if (particle.status == Status::outgoing) {
                sums[body_of_[index]] += rest_[index];
            }
        }
        for (std::size_t body = 0; body < body_count_; ++body) {
            const FourVector<double>& p = sums[body];
            const double size = three_momentum(p).norm();
            bodies_[body] = {max(mass_squared(p), 0.0), size, Eigen::Vector3d::UnitZ()};
            if (size > 0.0) {
                bodies_[body].direction = three_momentum(p) / size;
            }
        }
    }

    [[nodiscard]] std::span<const Body> bodies() const { return {bodies_.data(), body_count_}; }

    [[nodiscard]] double energy_at(double factor) const {
        double sum = 0.0;
        for (const Body& body : bodies()) {
            sum += body.energy(factor);
        }
        return sum;
    }

    /// The energy is convex in the factor, so Newton's steps come down from 1 without overshooting.
    void solve_for_factor() {
        for (int step = 0; step < 50; ++step) {
            double excess = -mass_;
            double slope = 0.0;
            for (const Body& body : bodies()) {
                const double energy = body.energy(factor_);
                excess += energy;
                slope += factor_ * square(body.momentum) / energy;
            }
            if (excess < 1e-14 * mass_) {
                return;
            }
            factor_ -= excess / slope;
        }
    }

    const HardProcess& hard_;
    double mass_;
    std::array<FourVector<double>, HardProcess::most_particles> rest_;
    std::array<std::size_t, HardProcess::most_particles> body_of_;
    std::array<Body, HardProcess::most_particles> bodies_;
    std::size_t body_count_ = 0;
    double factor_ = 1.0;
    LorentzTransformation from_jet_;
};

}  // namespace mcnlo::detail::angular
