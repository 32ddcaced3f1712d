#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "mcnlo/matching/detail/folding.hpp"
#include "mcnlo/matching/detail/outgoing_terms.hpp"
#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/matching/detail/soft_blend.hpp"
#include "mcnlo/subtraction/detail/born_terms.hpp"

namespace mcnlo::detail {

/// Adds kernels times their parents' densities to the legs. It collects a few look-ups at a time,
/// since they share their scale.
class Convolution {
public:
    Convolution(const Calculation& calculation, const Weighting& weighting, const Point& born,
                DressedLegs& dressed)
        : calculation_{calculation}, weighting_{weighting}, born_{born}, dressed_{dressed} {}

    void add(Leg leg, const Pack& z, const Splittings<Pack>& kernels) {
        if (count_ == batch) {
            finish();
        }
        legs_[count_] = leg;
        fractions_[count_] = born_.fractions[leg] / z;
        kernels_[count_++] = kernels;
    }

    void add_soft_virtual(Leg leg, const Pack& log_mass, const Pack& soft) {
        dressed_.add_soft_virtual(leg, log_mass, soft);
    }

    void finish() {
        std::array<Partons<Pack>, batch> parents;
        calculation_.set_xf(weighting_, legs_, {fractions_.data(), count_}, born_.scale, parents);
        for (std::size_t i = 0; i < count_; ++i) {
            dressed_.add(legs_[i], kernels_[i], parents[i]);
        }
        count_ = 0;
    }

private:
    static constexpr std::size_t batch = 8;

    const Calculation& calculation_;
    const Weighting& weighting_;
    const Point& born_;
    DressedLegs& dressed_;
    std::array<Leg, batch> legs_;
    std::array<Pack, batch> fractions_;
    std::array<Splittings<Pack>, batch> kernels_;
    std::size_t count_ = 0;
};

/// Takes the kernels of the beams' radiation, as a Convolution does.
template <class S>
concept KernelSum = requires(S& sum, Leg leg, const Pack& value, const Splittings<Pack>& kernels) {
    sum.add(leg, value, kernels);
    sum.add_soft_virtual(leg, value, value);
};

/// The shower's term at the Born scale, minus the collinear counterterm, plus its remainder.
template <KernelSum Sum>
void add_emission(const MatchedSetup& setup, const Point& born, Leg leg, const Pack& log_mass,
                  const Folding::Node& node, Sum& sum) {
    const auto& [x, dx, reach, emission] = node;
    const auto [pattern, pattern_integral] = setup.shower.soft_pattern({x, emission.radiation.y});
    // The collinear counterterm is stretched to the shower's reach, which moves a logarithm
    // into the remainder and leaves no step in y for the lattice to find.
    const Splittings<Pack> collinear =
        dx * collinear_remainder(x, reach, log_mass) +
        -emission.volume / (1.0 - emission.radiation.y) * qcd::splitting_kernels<Pack>(x, 1.0 - x) +
        soft_kernels<Pack>(x * (dx * pattern_integral - emission.volume * pattern) / (1.0 - x));

    const auto [z, kernels] = setup.shower.term(emission.radiation, born.hardness);
    const Fractions<Pack> real =
        setup.projection.real_fractions(born.fractions, emission.radiation.seen_from(leg), leg);
    const Splittings<Pack> term =
        select(real[0] < 1.0 && real[1] < 1.0, emission.volume, 0.0) * kernels;
    if (all(z == x || emission.volume == 0.0)) {
        sum.add(leg, x, collinear + term);
    } else {
        sum.add(leg, x, collinear);
        sum.add(leg, z, term);
    }
}

/// Adds the beams' radiation and their soft-virtual term to S. docs/matching.md has the formula.
template <KernelSum Sum>
void integrate_radiation(const MatchedSetup& setup, const Point& born, const Weighting& weighting,
                         std::span<const Pack> shift, Sum& sum) {
    const Pack log_mass = log_mass_over_muf(born, weighting);
    for (const Leg leg : both_legs) {
        const Folding folding{setup.shower, born, leg, setup.folds, shift};
        // Below least_x only the soft counterterm is left, and its integral is elementary.
        const Pack log_rest = log(1.0 - folding.least_x());
        Pack soft = 2.0 * log_rest * (log_mass + log_rest);
        for (std::size_t index = 0; index < setup.folds; ++index) {
            const Folding::Node node = folding.node(index);
            soft -= 2.0 * node.dx * (log_mass + 2.0 * log(1.0 - node.x)) / (1.0 - node.x);
            add_emission(setup, born, leg, log_mass, node, sum);
        }
        sum.add_soft_virtual(leg, log_mass, soft);
    }
}

/// Adds what H subtracts of a heavy quark's MC term, which needs no densities of its own.
inline void integrate_heavy_quark(const MatchedSetup& setup, const Point& born, Emitter emitter,
                                  const FlowShares& shares, std::span<const Pack> shift,
                                  ChannelWeights& kinds) {
    const std::size_t nodes = setup.folds;
    const GlobalRecoil<Pack> recoil = global_recoil(setup, born, emitter);
    const HeavyQuarkFolding folding{recoil, emitter, setup.g_width * born.softness, nodes, shift};
    for (std::size_t node = 0; node < nodes; ++node) {
        const auto [branching, volume] = folding.node(node);
        PartnerTerms terms{setup, born, emitter, recoil};
        terms.add(branching, volume);
        const SoftBlend blend{setup, 2.0 * recoil.gluon_energy(branching) / born.mass,
                              born.softness};
        for (const std::size_t example : setup.topology.born_kinds()) {
            const ColouredChannel& channel = setup.topology.born()[example];
            kinds[channel.kind] +=
                times_measure(terms.emitted_by(channel, shares).gluon, blend.of_gluon_in(channel));
        }
    }
}

/// Adds a light parton's whole MC term, minus the collinear counterterm, plus its integral.
inline void integrate_parton(const MatchedSetup& setup, const Point& born, Emitter emitter,
                             const FlowShares& shares, std::span<const Pack> shift,
                             ChannelWeights& kinds) {
    // The many folds of a damped term need no doubling, but beside a second parton.
    const std::size_t nodes = setup.folds * (setup.damped() ? setup.topology.partons().size() : 2);
    const GlobalRecoil<Pack> recoil = global_recoil(setup, born, emitter);
    const PartonFolding folding{recoil, born, emitter, nodes, shift};
    PartnerTerms terms{setup, born, emitter, recoil};
    ByParton rest = integrated_counterterm(born, emitter);
    for (std::size_t node = 0; node < nodes; ++node) {
        const PartonRadiation sampled = folding.node(node);
        terms.add(sampled.branching, sampled.d_branching);
        const ByParton counterterm = sampled.counterterm();
        rest = {rest.quark - counterterm.quark, rest.gluon - counterterm.gluon};
    }
    for (const std::size_t example : setup.topology.born_kinds()) {
        const ColouredChannel& channel = setup.topology.born()[example];
        const ByParton emitted = terms.emitted_by(channel, shares);
        kinds[channel.kind] += rest.of(channel.ids[emitter]) + emitted.gluon +
                               2.0 * qcd::light_flavours * emitted.quark;
    }
}

inline void integrate_outgoing_radiation(const MatchedSetup& setup, const Point& born,
                                         const FlowShares& shares, std::span<const Pack> shift,
                                         BornTerms& sum) {
    ChannelWeights kinds{setup.topology.born_kinds().size()};
    kinds.set_to_zero();
    for (const Emitter emitter : setup.topology.heavy_quarks()) {
        integrate_heavy_quark(setup, born, emitter, shares, shift, kinds);
    }
    for (const Emitter emitter : setup.topology.partons()) {
        integrate_parton(setup, born, emitter, shares, shift, kinds);
    }
    std::size_t index = 0;
    for (const ColouredChannel& channel : setup.topology.born()) {
        sum.add(index++, kinds[channel.kind]);
    }
}

}  // namespace mcnlo::detail
