#pragma once

#include <span>

#include "mcnlo/matching/detail/setup.hpp"

// With an outgoing coloured particle, real emission minus the shower's terms diverges for soft
// gluons at wide angles. H keeps a share of it that vanishes there, and S gets the rest with the
// dipoles' counterterms (hep-ph/0204244, section 5). A gluon has the energy xi sqrt(s)/2, and
// counts as soft by xi over the Born point's softness.
namespace mcnlo::detail {

/// The paper's G (equation A.86), which rises from 0 to 1 as `share` does.
[[nodiscard]] inline Pack g_function(const Pack& share) {
    const Pack hard = min(share, 1.0);
    return square(hard) / (square(hard) + square<Pack>(1.0 - hard));
}

/// The share that H keeps: G, and perhaps a Sudakov factor as in MC@NLO-Delta (arXiv:2002.12716).
/// That is the probability, at leading logarithm, that no massless leg emits at a higher scale. It
/// is 1 up to terms of order alpha_s, so it changes nothing at NLO.
class SoftBlend {
public:
    /// Keeps all.
    explicit SoftBlend(const MatchedSetup& setup) : partons_{setup.topology.partons()} {}

    /// The gluon's scale is its energy times `sine`.
    SoftBlend(const MatchedSetup& setup, const Pack& xi, const Pack& softness,
              const Pack& sine = 1.0)
        : SoftBlend{setup} {
        if (!setup.blends()) {
            return;
        }
        const Pack hardness = xi / max(softness, 1e-300);
        g_ = g_function(hardness * (1.0 / setup.g_width));
        has_sudakov_ = setup.h_sudakov;
        if (has_sudakov_) {
            const Pack logarithm =
                log(min(max(hardness * sine * (1.0 / setup.sudakov_start()), 1e-10), 1.0));
            const Pack exponent = -2.0 * setup.sudakov_coupling * square(logarithm);
            of_quark_ = exp(qcd::c_f * exponent);
            of_gluon_ = exp(qcd::c_a * exponent);
        }
    }

    /// At a real point. Beside light partons, which may be hard at small angles, a gluon's scale is
    /// its pT.
    SoftBlend(const MatchedSetup& setup, const Radiation<Pack>& r, const Pack& softness)
        : SoftBlend{setup, 1.0 - r.x, softness,
                    setup.h_sudakov && setup.topology.has_partons()
                        ? sqrt(max((1.0 - r.y) * (1.0 + r.y), 0.0))
                        : 1.0} {}

    /// For the emission of a gluon by a Born channel, whose legs the real channel has too.
    [[nodiscard]] Pack of_gluon_in(const ColouredChannel& channel) const {
        if (!has_sudakov_) {
            return g_;
        }
        Pack share = g_ * of_leg(channel.first) * of_leg(channel.second);
        for (const Emitter leg : partons_) {
            share *= of_leg(channel.ids[leg]);
        }
        return share;
    }

    [[nodiscard]] Pack of(const RealChannel& channel) const {
        return channel.emitted == gluon ? of_gluon_in(channel) : 1.0;
    }

private:
    [[nodiscard]] const Pack& of_leg(int id) const { return id == gluon ? of_gluon_ : of_quark_; }

    std::span<const Emitter> partons_;
    bool has_sudakov_ = false;
    Pack g_ = 1.0;
    Pack of_quark_ = 1.0;
    Pack of_gluon_ = 1.0;
};

}  // namespace mcnlo::detail
