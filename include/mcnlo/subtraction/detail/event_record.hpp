#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <span>

#include "mcnlo/event/event.hpp"
#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// For weights that go straight into events, past the integrator's own check.
[[nodiscard]] inline Pack finite_weight(const Pack& weight) {
    if (!all(abs(weight) <= std::numeric_limits<double>::max())) {
        throw NumericalError{"an event's weight is not finite; check the scales and the densities"};
    }
    return weight;
}

/// Connects two legs, and the emitted parton if there is one, in the limit of many colours.
/// Three gluons have two flows of equal weight, and `reversed` picks one.
inline void connect_colours(std::span<Particle*> partons, bool reversed) {
    // With the legs crossed into the final state, colour runs from the quark to the antiquark.
    const auto rank = [](const Particle* parton) {
        const bool is_quark = (parton->id > 0) == (parton->status == Status::outgoing);
        return parton->id == gluon ? 1 : is_quark ? 0 : 2;
    };
    if (reversed) {
        std::ranges::reverse(partons);
    }
    for (std::size_t i = 1; i < partons.size(); ++i) {
        for (std::size_t j = i; j > 0 && rank(partons[j]) < rank(partons[j - 1]); --j) {
            std::swap(partons[j], partons[j - 1]);
        }
    }
    const std::size_t lines = partons.size() - (partons.front()->id == gluon ? 0 : 1);
    for (std::size_t line = 0; line < lines; ++line) {
        Particle& from = *partons[line];
        Particle& to = *partons[(line + 1) % partons.size()];
        const int tag = 501 + static_cast<int>(line);
        from.colours[from.status == Status::outgoing ? 0 : 1] = tag;
        to.colours[to.status == Status::outgoing ? 1 : 0] = tag;
    }
}

/// Writes the lanes of a point as events: the legs, the resonances, the singlet's particles and
/// the emitted parton, in that order.
class EventRecord {
public:
    /// The whole is turned about the beam by `azimuth`.
    EventRecord(const Calculation& calculation, const Point& point, const Angle<Pack>& azimuth)
        : calculation_{calculation},
          scale_{point.scale},
          alpha_s_{Calculation::alpha_s(calculation.nominal, point.scale)},
          has_parton_{point.has_parton} {
        const Pack boost = point.boost();
        const Momenta<Pack> momenta = point.all();
        for (std::size_t i = 0; i < momenta.size(); ++i) {
            laboratory_[i] = boosted_along_z(rotated_about_z(momenta[i], azimuth), boost);
        }
    }

    /// Sets all but the weights, the class and the shower's scale.
    void write(std::size_t lane, const Channel& channel, bool reversed_colours,
               Event& event) const {
        write_particles(lane, channel, reversed_colours, event);
        event.mu_r = calculation_.nominal.mur * scale_[lane];
        event.mu_f = calculation_.nominal.muf * scale_[lane];
        event.alpha_s = alpha_s_[lane];
        event.alpha_qed = calculation_.info().alpha_qed;
        event.variations.resize(calculation_.variations.weightings.size());
    }

    void write_particles(std::size_t lane, const Channel& channel, bool reversed_colours,
                         Event& event) const {
        const ProcessInfo& info = calculation_.info();
        auto& particles = event.particles;
        particles.resize(2 + info.resonances.size() + info.outgoing.size() + (has_parton_ ? 1 : 0));
        Particle* next = particles.data();
        for (const Leg leg : both_legs) {
            const double energy = laboratory_[leg].e[lane];
            set(*next++, incoming(channel, leg), Status::incoming, {0, 0},
                {energy, 0.0, 0.0, leg == 0 ? energy : -energy}, 0.0);
        }
        for (const Resonance& resonance : info.resonances) {
            FourVector<double> sum{};
            for (const std::size_t product : resonance.products) {
                sum += momentum(2 + product, lane);
            }
            set(*next++, resonance.id, Status::resonance, from_legs, sum,
                sqrt(max(mass_squared(sum), 0.0)));
        }
        for (std::size_t i = 0; i < info.outgoing.size(); ++i) {
            const auto resonance = calculation_.decayed_from[i];
            const int mother = 3 + static_cast<int>(resonance.value_or(0));
            set(*next++, info.outgoing[i].id, Status::outgoing,
                resonance ? std::array{mother, mother} : from_legs, momentum(2 + i, lane),
                info.outgoing[i].mass);
        }
        if (has_parton_) {
            set(*next, channel.emitted, Status::outgoing, from_legs,
                momentum(2 + info.outgoing.size(), lane), 0.0);
        }
        std::array partons{particles.data(), &particles[1], &particles.back()};
        connect_colours({partons.data(), has_parton_ ? 3U : 2U}, reversed_colours);
    }

private:
    static constexpr std::array from_legs{1, 2};

    /// Field by field: copying a whole Particle that was just put together stalls the processor.
    static void set(Particle& particle, int id, Status status, std::array<int, 2> mothers,
                    const FourVector<double>& p, double mass) {
        particle.id = id;
        particle.status = status;
        particle.mothers = mothers;
        particle.colours = {0, 0};
        particle.momentum = p;
        particle.mass = mass;
    }

    [[nodiscard]] FourVector<double> momentum(std::size_t index, std::size_t lane) const {
        return lane_of(laboratory_[index], lane);
    }

    const Calculation& calculation_;
    decltype(Point::momenta) laboratory_;
    Pack scale_;
    Pack alpha_s_;
    bool has_parton_;
};

}  // namespace mcnlo::detail
