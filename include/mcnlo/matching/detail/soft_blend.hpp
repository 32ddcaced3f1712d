#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <span>

#include "mcnlo/matching/detail/folding.hpp"
#include "mcnlo/matching/detail/setup.hpp"
#include "mcnlo/subtraction/detail/dipoles.hpp"

// With an outgoing coloured particle, real emission minus the shower's terms diverges for soft
// gluons at wide angles. H keeps a share of it that vanishes there, and S gets the rest with the
// dipoles' counterterms (hep-ph/0204244, section 5). A gluon has the energy xi sqrt(s)/2.
namespace mcnlo::detail {

/// The paper's G (appendix A.5), which rises from 0 to 1 at g_width.
[[nodiscard]] inline Pack g_function(const MatchedSetup& setup, const Pack& xi) {
    const Pack hard = min(xi * (1.0 / setup.g_width), 1.0);
    return square(hard) / (square(hard) + square<Pack>(1.0 - hard));
}

/// The share that H keeps: G, and perhaps a Sudakov factor as in MC@NLO-Delta (arXiv:2002.12716).
/// That is the probability, at leading logarithm, that neither beam emits at a pT above the gluon's
/// energy. It is 1 up to terms of order alpha_s, so it changes nothing at NLO.
class SoftBlend {
public:
    /// Where that factor starts, as a share of sqrt(s)/2: near where showers do.
    static constexpr double sudakov_start = 0.75;

    SoftBlend(const MatchedSetup& setup, const Pack& xi) {
        if (setup.blends()) {
            g_ = g_function(setup, xi);
        }
        if (setup.h_sudakov) {
            const Pack logarithm = log(min(max(xi * (1.0 / sudakov_start), 1e-10), 1.0));
            const Pack exponent = -2.0 * setup.sudakov_coupling * square(logarithm);
            of_quark_ = exp(qcd::c_f * exponent);
            of_gluon_ = exp(qcd::c_a * exponent);
        }
    }

    /// For the emission of a gluon by a Born channel, whose beams the real channel has too.
    [[nodiscard]] Pack of_gluon_in(const Channel& channel) const {
        return g_ * (channel.first == gluon ? of_gluon_ : of_quark_) *
               (channel.second == gluon ? of_gluon_ : of_quark_);
    }

    [[nodiscard]] Pack of(const RealChannel& channel) const {
        return channel.emitted == gluon ? of_gluon_in(channel) : 1.0;
    }

private:
    Pack g_ = 1.0;
    Pack of_quark_ = 1.0;
    Pack of_gluon_ = 1.0;
};

struct BeamNode {
    SampledRadiation emission;  ///< With y measured from the beam.
    Angle<Pack> azimuth;
};

/// Calls `visit(leg, node)` for each beam, on a randomly shifted lattice of the emissions for which
/// S needs real emission: those that H keeps only a share of, and all that the scheme may damp.
template <std::invocable<Leg, const BeamNode&> Visit>
void for_each_beam_node(const MatchedSetup& setup, const Point& born, std::span<const Pack> shift,
                        const Visit& visit) {
    const std::size_t nodes = (setup.folds + 1) / 2;
    const double blended = !setup.blends()   ? 0.0
                           : setup.h_sudakov ? SoftBlend::sudakov_start
                                             : setup.g_width;
    for (const Leg leg : both_legs) {
        const Folding folding{setup.shower, born, leg, nodes, shift, blended};
        for (std::size_t index = 0; index < nodes; ++index) {
            visit(leg, {setup.corrects_s() ? folding.soft_node(index).emission
                                           : folding.blended_node(index),
                        azimuth_of_node(shift, index, nodes)});
        }
    }
}

/// For each dipole, the integral of its counterterm minus that counterterm on the nodes.
[[nodiscard]] inline DipoleValues soft_blend_counterterms(const MatchedSetup& setup,
                                                          const Point& born,
                                                          std::span<const Pack> shift) {
    const Topology& topology = setup.topology;
    // A counterterm that is weighted with 1 - G has the integral of one with this sharp cut.
    DipoleValues values = dipole_integrals(topology, born, std::log(setup.g_width) - pi / 4.0);
    for_each_beam_node(setup, born, shift, [&](Leg leg, const BeamNode& node) {
        const Radiation<Pack>& r = node.emission.radiation;
        const Pack volume = node.emission.volume * (1.0 - g_function(setup, 1.0 - r.x));
        const Pack sine = sqrt((1.0 - r.y) * (1.0 + r.y));
        const DipoleValues patterns = dipole_patterns(
            topology, born,
            {1.0, sine * node.azimuth.cos, sine * node.azimuth.sin, r.seen_from(leg).y});
        std::size_t index = 0;
        for (const Dipole& dipole : topology.dipoles()) {
            // The beam's share of both beams' own terms exceeds its MC term by C_other - C_own.
            const double imbalance = !is_beam(dipole.first) ? 0.0
                                     : dipole.first == leg  ? -1.0
                                                            : 1.0;
            values[index] -=
                volume / (1.0 - r.x) * (0.5 * (1.0 + r.y) * patterns[index] + imbalance);
            ++index;
        }
    });
    return values;
}

}  // namespace mcnlo::detail
