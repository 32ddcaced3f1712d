#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/process/detail/boson_pair_phase_space.hpp"
#include "mcnlo/process/detail/single_current_process.hpp"

namespace mcnlo::detail {

/// A lepton pair and a Higgs boson on shell.
template <class Exchange>
class HiggsStrahlung : public SingleCurrentProcess<Exchange> {
public:
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t map, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        return phase_space_(map, point, max_mass, outgoing);
    }

protected:
    HiggsStrahlung(const std::string& name, const std::vector<Channel>& channels,
                   const Exchange& exchange, const DecayingBoson& boson)
        : SingleCurrentProcess<Exchange>{name, channels, exchange, boson},
          phase_space_{layout(boson, exchange.couplings.parameters().mass_h)} {
        this->description().outgoing.push_back({25, exchange.couplings.parameters().mass_h});
        phase_space_.describe(this->description());
    }

private:
    [[nodiscard]] static BosonPairPhaseSpace::Layout layout(const DecayingBoson& boson,
                                                            double mass_h) {
        return {.bosons = {{{boson.shape, boson.window}, {{mass_h, 0.0}, {mass_h, mass_h}}}},
                .s_channel = boson.shape,
                .radiators = {0},
                .has_fermion_propagators = false};
    }

    BosonPairPhaseSpace phase_space_;
};

}  // namespace mcnlo::detail
