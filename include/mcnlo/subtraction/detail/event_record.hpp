#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <span>

#include "mcnlo/event/event.hpp"
#include "mcnlo/subtraction/detail/colour_flow.hpp"
#include "mcnlo/subtraction/detail/points.hpp"

namespace mcnlo::detail {

/// For weights that go straight into events, past the integrator's own check.
[[nodiscard]] inline Pack finite_weight(const Pack& weight) {
    if (!all(abs(weight) <= std::numeric_limits<double>::max())) {
        throw NumericalError{"an event's weight is not finite; check the scales and the PDFs"};
    }
    return weight;
}

/// Writes the lanes of a point as events: the legs, the resonances, the outgoing particles and
/// the emitted parton, in that order.
class EventRecord {
public:
    /// The whole is turned about the beam by `azimuth`.
    EventRecord(const Calculation& calculation, const Point& point, const Angle<Pack>& azimuth)
        : calculation_{calculation},
          scale_{point.scale},
          alpha_s_{Calculation::alpha_s(calculation.nominal, point.scale)},
          has_parton_{point.has_parton} {
        const BoostAlongZ<Pack> boost{calculation.collider.boost() * point.boost()};
        const Momenta<Pack> momenta = point.all();
        for (std::size_t i = 0; i < momenta.size(); ++i) {
            laboratory_[i] = boost(rotated_about_z(momenta[i], azimuth));
        }
    }

    /// Sets all but the weights, the class and the shower's scale.
    void write(std::size_t lane, const ColouredChannel& channel, const ColourTags& tags,
               Event& event) const {
        write_particles(lane, channel, tags, event);
        event.mu_r = calculation_.nominal.mur * scale_[lane];
        event.mu_f = calculation_.nominal.muf * scale_[lane];
        event.alpha_s = alpha_s_[lane];
        event.alpha_qed = calculation_.info().alpha_qed;
        event.variations.resize(calculation_.variations.weightings.size());
    }

    void write_particles(std::size_t lane, const ColouredChannel& channel, const ColourTags& tags,
                         Event& event) const {
        const ProcessInfo& info = calculation_.info();
        auto& particles = event.particles;
        particles.resize(2 + info.resonances.size() + info.outgoing.size() + (has_parton_ ? 1 : 0));
        Particle* next = particles.data();
        for (const Leg leg : both_legs) {
            const double energy = laboratory_[leg].e[lane];
            set(*next, incoming(channel, leg), Status::incoming, {0, 0},
                {energy, 0.0, 0.0, leg == 0 ? energy : -energy}, 0.0);
            // The tags are those of the crossed parton.
            next++->colours = {tags[leg][1], tags[leg][0]};
        }
        for (const Resonance& resonance : info.resonances) {
            FourVector<double> sum{};
            for (const std::size_t product : resonance.products) {
                sum += momentum(2 + product, lane);
            }
            set(*next++, id_of(resonance, channel), Status::resonance, from_legs, sum,
                sqrt(max(mass_squared(sum), 0.0)));
        }
        for (std::size_t i = 0; i < info.outgoing.size(); ++i) {
            const auto resonance = calculation_.decayed_from[i];
            const int mother = 3 + static_cast<int>(resonance.value_or(0));
            set(*next, channel.ids[2 + i], Status::outgoing,
                resonance ? std::array{mother, mother} : from_legs, momentum(2 + i, lane),
                info.outgoing[i].mass);
            next++->colours = tags[2 + i];
        }
        if (has_parton_) {
            set(*next, channel.emitted, Status::outgoing, from_legs,
                momentum(2 + info.outgoing.size(), lane), 0.0);
            next->colours = tags[2 + info.outgoing.size()];
        }
    }

private:
    static constexpr std::array from_legs{1, 2};

    /// A W has the charge of its products, which a sum of both charges leaves to the channel.
    [[nodiscard]] static int id_of(const Resonance& resonance, const ColouredChannel& channel) {
        constexpr int w = 24;
        for (const std::size_t product : resonance.products) {
            const int id = channel.ids[2 + product];
            if (std::abs(resonance.id) == w && std::abs(id) <= 16 && id % 2 == 0) {
                return id > 0 ? w : -w;
            }
        }
        return resonance.id;
    }

    /// Field by field: copying a whole Particle that was just put together stalls the processor.
    static void set(Particle& particle, int id, Status status, std::array<int, 2> mothers,
                    const FourVector<double>& p, double mass) {
        particle.id = id;
        particle.status = status;
        particle.mothers = mothers;
        particle.colours = {0, 0};
        particle.momentum = p;
        particle.mass = mass;
        particle.helicity = unknown_helicity;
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
