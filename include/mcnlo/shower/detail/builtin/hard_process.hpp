#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <string>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/shower/detail/builtin/cascade.hpp"
#include "mcnlo/shower/detail/builtin/parameters.hpp"

namespace mcnlo::detail::angular {

/// An S or H event, checked, and seen as its two or three partons and a colourless rest.
class HardProcess {
public:
    static constexpr std::size_t most_particles = 32;

    HardProcess(const Event& event, const std::array<double, 2>& beam_energies) : event_{event} {
        const auto& particles = event.particles;
        require(particles.size() > 2 && particles.size() <= most_particles,
                "it must have 3 to 32 particles");
        require(event.shower_scale >= 0.0, "its shower scale must not be negative");
        for (std::size_t leg = 0; leg < 2; ++leg) {
            const Particle& parton = particles[leg];
            const double forward = leg == 0 ? parton.momentum.z : -parton.momentum.z;
            require(parton.status == Status::incoming && is_parton(parton.id) && forward > 0.0 &&
                        abs(parton.momentum.e - forward) < tolerance * forward,
                    "it must start with a massless parton along +z and one along -z");
            require(parton.momentum.e <= beam_energies[leg],
                    "a parton has more energy than its beam");
        }
        for (std::size_t index = 2; index < particles.size(); ++index) {
            add_outgoing(index);
        }
        const FourVector<double> excess = total_ - particles[0].momentum - particles[1].momentum;
        require(
            abs(excess.e) + abs(excess.x) + abs(excess.y) + abs(excess.z) < tolerance * total_.e &&
                mass_squared(total_) > 0.0,
            "it does not conserve momentum");
        for (std::size_t jet = 0; jet < jets_; ++jet) {
            connect(jet);
        }
    }

    [[nodiscard]] const Event& event() const { return event_; }
    /// 2 for an S event, and 3 for an H event.
    [[nodiscard]] std::size_t jets() const { return jets_; }
    [[nodiscard]] std::size_t index_of(std::size_t jet) const { return indices_[jet]; }
    [[nodiscard]] const Particle& parton(std::size_t jet) const {
        return event_.particles[indices_[jet]];
    }
    [[nodiscard]] const FourVector<double>& total() const { return total_; }
    [[nodiscard]] int last_colour() const { return last_colour_; }

    /// The jet at the other end of a colour line (0) or an anticolour line (1).
    [[nodiscard]] std::size_t partner(std::size_t jet, std::size_t line) const {
        return partners_[jet][line];
    }
    [[nodiscard]] double starting_scale(std::size_t jet, std::size_t partner) const {
        return sqrt(max(dot(parton(jet).momentum, parton(partner).momentum), 0.0));
    }

private:
    static constexpr double tolerance = 1e-6;
    static constexpr int top = 6;
    static constexpr int greatest_tag = 1'000'000'000;

    void require(bool condition, const char* reason) const {
        if (!condition) [[unlikely]] {
            throw InputError{"cannot shower event " + std::to_string(event_.number) + ": " +
                             reason};
        }
    }

    /// Whether it is a quark from a W or Z. Its mother must be in the event.
    [[nodiscard]] bool is_from_weak_decay(const Particle& particle) const {
        const int mother = particle.mothers[0];
        if (mother <= 2 || particle.id == gluon || !is_parton(particle.id)) {
            return false;
        }
        const int boson = std::abs(event_.particles[static_cast<std::size_t>(mother - 1)].id);
        return boson == 23 || boson == 24;
    }

    void add_outgoing(std::size_t index) {
        const Particle& particle = event_.particles[index];
        const auto mother = static_cast<std::size_t>(particle.mothers[0]);
        require(mother <= index, "a particle comes before its mother");
        require(particle.status == Status::outgoing || particle.status == Status::resonance,
                "only particles of status 1 and 2 may follow the incoming partons");
        require(particle.momentum.e > 0.0 && std::isfinite(mass_squared(particle.momentum)),
                "a particle has no physical momentum");
        if (particle.status == Status::outgoing) {
            total_ += particle.momentum;
        }
        if (is_from_weak_decay(particle)) {
            // It moves with its boson, and is left to the shower that comes with hadronization.
            const int tag = std::max(particle.colours[0], particle.colours[1]);
            require(tag > 0 && tag < greatest_tag, "its colour tags do not form lines");
            last_colour_ = std::max(last_colour_, tag);
        } else if (is_parton(particle.id) || std::abs(particle.id) == top ||
                   particle.colours != Colours{}) {
            require(is_parton(particle.id) && particle.status == Status::outgoing,
                    "it has a top quark or another coloured resonance, and the built-in shower is "
                    "for colour singlets; use Pythia 8");
            require(jets_ == 2 && mother <= 2,
                    "the built-in shower is for a colour singlet with at most one parton beside "
                    "the quarks of W and Z decays; use Pythia 8");
            indices_[jets_++] = index;
        }
    }

    void connect(std::size_t jet) {
        const Particle& from = parton(jet);
        for (std::size_t line = 0; line < 2; ++line) {
            const int tag = from.colours[line];
            const bool carried = from.id == gluon || (from.id < 0) == (line == 1);
            int ends = 0;
            for (std::size_t other = 0; other < jets_ && tag != 0; ++other) {
                const bool crosses = jet == outgoing_jet || other == outgoing_jet;
                if (other != jet && parton(other).colours[crosses ? line : 1 - line] == tag) {
                    partners_[jet][line] = other;
                    ++ends;
                }
            }
            require(carried ? ends == 1 && tag > 0 && tag < greatest_tag : tag == 0,
                    "its colour tags do not form lines");
            last_colour_ = std::max(last_colour_, tag);
        }
    }

    const Event& event_;
    std::size_t jets_ = 2;
    std::array<std::size_t, 3> indices_{0, 1, 0};
    std::array<std::array<std::size_t, 2>, 3> partners_{};
    FourVector<double> total_{};
    int last_colour_ = 0;
};

}  // namespace mcnlo::detail::angular
