#pragma once

#include "mcnlo/core/four_vector.hpp"

namespace mcnlo::detail {

/// E + pz and E - pz.
template <Number T>
struct PlusMinus {
    T plus;
    T minus;
};

/// For positive energy. The smaller component comes from the transverse mass, so that it keeps its
/// digits close to a beam.
template <Number T>
[[nodiscard]] PlusMinus<T> light_cone(const FourVector<T>& p, const T& virtuality) {
    const T large = p.e + abs(p.z);
    const T small = (virtuality + pt_squared(p)) / large;
    const auto forward = p.z > 0.0;
    return {select(forward, large, small), select(forward, small, large)};
}

/// A boson on its way out.
template <Number T>
struct BosonMomentum {
    FourVector<T> momentum;
    T virtuality;
    PlusMinus<T> cone = light_cone(momentum, virtuality);

    /// (p - momentum)^2 for a massless p, which in the forward peak is as small as m^4/s.
    [[nodiscard]] T transfer_from(const FourVector<T>& p) const {
        return (p.e + p.z - cone.plus) * (p.e - p.z - cone.minus) - pt_squared(p - momentum);
    }
};

}  // namespace mcnlo::detail
