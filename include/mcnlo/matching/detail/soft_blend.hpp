#pragma once

#include "mcnlo/matching/detail/setup.hpp"

// With an outgoing coloured particle, real emission minus the shower's terms diverges for soft
// gluons at wide angles. H keeps a share of it that vanishes there, and S gets the rest with the
// dipoles' counterterms (hep-ph/0204244, section 5). A gluon has the energy xi sqrt(s)/2, and
// counts as soft by xi over the Born point's softness.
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

    /// Keeps all.
    SoftBlend() = default;

    SoftBlend(const MatchedSetup& setup, const Pack& unscaled_xi, const Pack& softness) {
        if (!setup.blends()) {
            return;
        }
        const Pack xi = unscaled_xi / max(softness, 1e-300);
        g_ = g_function(setup, xi);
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

}  // namespace mcnlo::detail
