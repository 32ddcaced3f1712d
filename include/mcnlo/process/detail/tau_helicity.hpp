#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <cstdlib>
#include <span>

#include "mcnlo/event/event.hpp"
#include "mcnlo/process/decays.hpp"
#include "mcnlo/process/detail/channels.hpp"

// What the processes on one quark line share in drawing the helicities of taus. Their amplitudes
// are massless, so a helicity is the same in every frame, and the laboratory's momenta serve.
namespace mcnlo::detail {

/// A finished event of a process on one quark line, whose singlet has `outgoing` particles.
class QuarkLineEvent {
public:
    QuarkLineEvent(Event& event, std::size_t resonances, std::size_t outgoing)
        : particles_{event.particles},
          singlet_{particles_.subspan(2 + resonances, outgoing)},
          has_parton_{particles_.size() > 2 + resonances + outgoing} {}

    [[nodiscard]] bool has_parton() const { return has_parton_; }

    [[nodiscard]] Initial initial() const {
        if (particles_[0].id == gluon) {
            return Initial::gluon_quark;
        }
        return particles_[1].id == gluon ? Initial::quark_gluon : Initial::quarks;
    }

    /// Whether one call of the matrix elements serves both events.
    [[nodiscard]] bool is_like(const QuarkLineEvent& other) const {
        return has_parton_ == other.has_parton_ && initial() == other.initial();
    }

    /// The flavour that stands where the Born process has its first parton, counted as incoming.
    [[nodiscard]] int first_flavour() const {
        return particles_[0].id == gluon ? -particles_.back().id : particles_[0].id;
    }

    /// The position of this event's flavours, or of their CP image, among those of the amplitudes.
    template <std::size_t Amplitudes>
    [[nodiscard]] std::size_t amplitude(const AmplitudeFlavours<Amplitudes>& flavours,
                                        bool is_conjugate) const {
        const int first = is_conjugate ? -first_flavour() : first_flavour();
        const int in_first_generation = (first > 0 ? 1 : -1) * (first % 2 == 0 ? 2 : 1);
        std::size_t index = 0;
        while (index + 1 < Amplitudes && flavours[index][0] != in_first_generation) {
            ++index;
        }
        assert(flavours[index][0] == in_first_generation);
        return index;
    }

    /// Of the partons along +z and -z, the singlet's particles, and the emitted parton.
    [[nodiscard]] const FourVector<double>& momentum(std::size_t index) const {
        if (index < 2) {
            return particles_[index].momentum;
        }
        return (index - 2 < singlet_.size() ? singlet_[index - 2] : particles_.back()).momentum;
    }

    /// Whether the pair that starts at `position` in the singlet has a tau.
    [[nodiscard]] bool has_tau(std::size_t position) const {
        return std::abs(singlet_[position].id) == tau || std::abs(singlet_[position + 1].id) == tau;
    }

    /// Marks the taus of the pair that starts at `position` in the singlet. A vector current gives
    /// the antifermion the opposite of the fermion's helicity.
    void polarise(std::size_t position, bool left_handed_fermion) const {
        for (Particle& particle : singlet_.subspan(position, 2)) {
            if (particle.id == tau || particle.id == -tau) {
                particle.helicity = (particle.id == tau) == left_handed_fermion ? -1.0 : 1.0;
            }
        }
    }

private:
    static constexpr int tau = static_cast<int>(Lepton::tau);

    std::span<Particle> particles_;
    std::span<Particle> singlet_;
    bool has_parton_;
};

}  // namespace mcnlo::detail
