#pragma once

#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/detail/spinor.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// Colour sum and averages over spins and colours of a quark line without a gluon.
inline constexpr double quark_average = 1.0 / (4.0 * qcd::colours);
/// V/Born of a quark line with one vertex.
inline constexpr double quark_form_factor = qcd::c_f * (pi * pi - 8.0);

/// A massless parton, counted as incoming: an outgoing one has `sign` -1 and its momentum reversed.
template <Number T>
struct PartonLeg {
    FourVector<T> momentum;
    Spinor<T> spinor;
    double sign;
};

template <Number T>
[[nodiscard]] PartonLeg<T> incoming_leg(const FourVector<T>& p) {
    return {p, left_handed_spinor(p), 1.0};
}

template <Number T>
[[nodiscard]] PartonLeg<T> outgoing_leg(const FourVector<T>& p) {
    return {-p, left_handed_spinor(p), -1.0};
}

/// A quark line with a gluon. Its ends stand where the Born process has its first and second
/// parton.
template <Number T>
struct RadiatingLine {
    PartonLeg<T> first;
    PartonLeg<T> second;
    PartonLeg<T> gluon;
    double average;  ///< Colour sum and averages over spins and colours.
};

/// The crossing of the line for `initial`. No such line has two incoming gluons.
template <Number T>
[[nodiscard]] RadiatingLine<T> radiating_line(Momenta<T> p, Initial initial) {
    const PartonLeg<T> first = incoming_leg(p[0]);
    const PartonLeg<T> second = incoming_leg(p[1]);
    const PartonLeg<T> emitted = outgoing_leg(p.back());
    if (initial == Initial::quark_gluon) {
        return {first, emitted, second, qcd::t_f * quark_average};
    }
    if (initial == Initial::gluon_quark) {
        return {emitted, second, first, qcd::t_f * quark_average};
    }
    return {first, second, emitted, initial == Initial::quarks ? qcd::c_f * quark_average : 0.0};
}

/// The propagator, as a vector, that follows the emission of `boson` from `end`.
template <Number T>
[[nodiscard]] FourVector<T> propagator_after(const PartonLeg<T>& end,
                                             const BosonMomentum<T>& boson) {
    return (1.0 / boson.transfer_from(end.momentum)) * (end.momentum - boson.momentum);
}

/// One helicity of the gluon, in the gauge in which it does not couple to the far end of the line.
/// Exchanging the ends gives the other helicity. No terms cancel in the soft and collinear limits.
template <Number T>
class GluonHelicity {
public:
    GluonHelicity(const PartonLeg<T>& near, const PartonLeg<T>& far, const PartonLeg<T>& gluon_leg)
        : far_{flipped(far.spinor)}, gluon_{flipped(gluon_leg.spinor)} {
        const Complex<T> near_gluon = inner(gluon_, near.spinor);
        const Complex<T> far_gluon = inner(gluon_leg.spinor, far_);
        radiated_ = (near_gluon / norm(near_gluon)) *
                    (T{gluon_leg.sign} * inner(near.spinor, far_) * near.spinor +
                     T{near.sign} * far_gluon * gluon_leg.spinor);
        normalisation_ = 2.0 / norm(far_gluon);
    }

    /// The near end after the gluon's vertex and the next propagator.
    [[nodiscard]] const Spinor<T>& radiated() const { return radiated_; }
    /// The gluon's vertex applied to `line`.
    [[nodiscard]] Spinor<T> attached_to(const Spinor<T>& line) const {
        return inner(gluon_, line) * far_;
    }
    /// The factor that squared amplitudes lack.
    [[nodiscard]] const T& normalisation() const { return normalisation_; }

private:
    Spinor<T> far_;
    Spinor<T> gluon_;
    Spinor<T> radiated_;
    T normalisation_;
};

}  // namespace mcnlo::detail
