#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/subtraction/detail/jets.hpp"
#include "mcnlo/subtraction/detail/partition.hpp"

namespace mcnlo::detail {

/// What one integrand of a fixed-order calculation covers.
struct FixedOrderTerm {
    std::size_t map;
    std::size_t species;  ///< Each has its own events, which name the outgoing particles.
    Region region;
};

/// A region's share of real emission at fixed order, after the jet cut.
class RealEmission {
public:
    RealEmission(const Calculation& calculation, const FixedOrderTerm& term, const RealPoint& point,
                 const Pack& measure)
        : calculation_{calculation},
          term_{term},
          point_{point},
          measure_{calculation.at_nlo()
                       ? select(passes_jet_cut(calculation, point) &&
                                    is_far_from_others(calculation, point, term.region),
                                measure, 0.0)
                       : 0.0} {
        if (all(measure_ == 0.0)) {
            return;
        }
        const Partition partition{calculation, point};
        for (const std::size_t group : groups()) {
            const Amplitudes amplitudes = calculation.process.real(point.all(), group);
            kinds_[group].resize(calculation.topology.real_kinds(group).size());
            std::size_t index = 0;
            for (const RealKind& kind : calculation.topology.real_kinds(group)) {
                EmitterValues shares;
                partition.share_out(kind.example, shares);
                kinds_[group][index++] =
                    share_of_region(shares, term.region) * amplitudes.of(kind.example);
            }
        }
    }

    /// In pb over the sampled volume, summed over flavours.
    [[nodiscard]] Pack weight(const Weighting& weighting) const {
        if (all(measure_ == 0.0)) {
            return 0.0;
        }
        const Luminosity luminosity =
            calculation_.luminosity(weighting, point_.fractions, point_.scale);
        Pack sum = 0.0;
        for (const std::size_t group : groups()) {
            std::size_t index = 0;
            for (const RealKind& kind : calculation_.topology.real_kinds(group)) {
                const Pack& matrix_element = kinds_[group][index++];
                if (kind.example.species == term_.species) {
                    for (const Flavours& flavours : kind.members) {
                        sum += flavours.factor * luminosity.of(flavours) * matrix_element;
                    }
                }
            }
        }
        return times_measure(measure_, point_.real_factor() * sum);
    }

private:
    [[nodiscard]] std::span<const std::size_t> groups() const {
        const Topology& topology = calculation_.topology;
        return term_.region == beam_region ? topology.groups() : topology.groups_of(term_.region);
    }

    const Calculation& calculation_;
    FixedOrderTerm term_;
    const RealPoint& point_;
    Pack measure_;
    std::array<ChannelWeights, max_groups> kinds_;
};

}  // namespace mcnlo::detail
