#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/detail/spinor.hpp"

namespace mcnlo::detail {

template <Number T>
using VectorCurrent = FourVector<Complex<T>>;

/// The vector J for which J.v is inner(out, vertex(v, in)).
template <Number T>
[[nodiscard]] VectorCurrent<T> current(const Spinor<T>& out, const Spinor<T>& in) {
    const Complex<T> both_up = conj(out.up) * in.up;
    const Complex<T> both_down = conj(out.down) * in.down;
    const Complex<T> raising = conj(out.up) * in.down;
    const Complex<T> lowering = conj(out.down) * in.up;
    return {both_up + both_down, -(raising + lowering), times_i(raising - lowering),
            both_down - both_up};
}

template <Number T>
[[nodiscard]] VectorCurrent<T> conjugated(const VectorCurrent<T>& v) {
    return {conj(v.e), conj(v.x), conj(v.y), conj(v.z)};
}

template <Number T>
[[nodiscard]] Spinor<T> vertex(const VectorCurrent<T>& v, const Spinor<T>& a) {
    const Complex<T> iy = times_i(v.y);
    return {(v.e + v.z) * a.up + (v.x - iy) * a.down, (v.x + iy) * a.up + (v.e - v.z) * a.down};
}

/// The fermion and the antifermion of a decay. Its line is always read as left-handed: `out` says
/// which of the two has negative helicity, and so counts as the outgoing particle.
template <Number T>
class LeptonPair {
public:
    LeptonPair(const FourVector<T>& fermion, const FourVector<T>& antifermion)
        : momenta_{fermion, antifermion},
          spinors_{left_handed_spinor(fermion), left_handed_spinor(antifermion)},
          boson_{fermion + antifermion, norm(inner(flipped(spinors_[0]), spinors_[1]))} {}

    [[nodiscard]] const BosonMomentum<T>& boson() const { return boson_; }
    [[nodiscard]] const T& virtuality() const { return boson_.virtuality; }

    [[nodiscard]] VectorCurrent<T> decay_current(std::size_t out) const {
        return current(spinors_[out], spinors_[1 - out]);
    }

    /// The current if the particle then radiates `other`, whose own current is `polarisation`.
    [[nodiscard]] VectorCurrent<T> radiating_after(std::size_t out, const LeptonPair& other,
                                                   const VectorCurrent<T>& polarisation) const {
        return current(radiated(out, other, conjugated(polarisation)), spinors_[1 - out]);
    }
    /// And if the antiparticle does.
    [[nodiscard]] VectorCurrent<T> radiating_before(std::size_t out, const LeptonPair& other,
                                                    const VectorCurrent<T>& polarisation) const {
        return -current(spinors_[out], radiated(1 - out, other, polarisation));
    }

private:
    [[nodiscard]] Spinor<T> radiated(std::size_t lepton, const LeptonPair& other,
                                     const VectorCurrent<T>& polarisation) const {
        const FourVector<T>& q = other.boson_.momentum;
        const T inverse = 1.0 / (other.virtuality() + 2.0 * dot(momenta_[lepton], q));
        return propagated(inverse * (momenta_[lepton] + q), vertex(polarisation, spinors_[lepton]));
    }

    std::array<FourVector<T>, 2> momenta_;
    std::array<Spinor<T>, 2> spinors_;
    BosonMomentum<T> boson_;
};

}  // namespace mcnlo::detail
