#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/process/detail/single_current_process.hpp"

namespace mcnlo::detail {

/// A lone lepton pair.
template <class Exchange>
class DrellYan : public SingleCurrentProcess<Exchange> {
public:
    /// The coordinates are the mass and the polar angle of the first lepton.
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const auto [mass, jacobian] = masses_(T{max_mass}, point[0]);
        const T energy = 0.5 * mass;
        const Angle<T> polar = isotropic_angle(point[1]).value;
        outgoing[0] = PlanarFlight<T>{0.0, energy, energy, polar}.four_vector();
        outgoing[1] = PlanarFlight<T>{0.0, energy, -energy, polar}.four_vector();
        return {mass, massless_pair_volume * jacobian};
    }

protected:
    DrellYan(const std::string& name, const std::vector<Channel>& channels,
             const Exchange& exchange, const DecayingBoson& boson)
        : SingleCurrentProcess<Exchange>{name, channels, exchange, boson},
          masses_{boson.shape, boson.window} {
        this->description().min_mass = boson.window.low;
        this->description().dimensions = 2;
    }

private:
    LineSampler masses_;
};

}  // namespace mcnlo::detail
