#pragma once

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/core/four_vector.hpp"

namespace mcnlo {

/// (E, px, py, pz). Eigen's own `dot` and `norm` know nothing of the metric.
[[nodiscard]] inline Eigen::Vector4d to_eigen(const FourVector<double>& p) {
    return {p.e, p.x, p.y, p.z};
}

/// The inverse of to_eigen.
[[nodiscard]] inline FourVector<double> from_eigen(const Eigen::Vector4d& p) {
    return {p[0], p[1], p[2], p[3]};
}

/// (px, py, pz).
[[nodiscard]] inline Eigen::Vector3d three_momentum(const FourVector<double>& p) {
    return {p.x, p.y, p.z};
}

}  // namespace mcnlo
