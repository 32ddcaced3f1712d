#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <concepts>
#include <cstddef>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/process/detail/top_pair/amplitudes.hpp"
#include "mcnlo/process/detail/top_pair/colours.hpp"

namespace mcnlo::detail::top_pair {

/// g g -> t tbar, in the partonic rest frame.
template <Number T>
[[nodiscard]] Amplitudes<T, 4, 2> gluon_born_amplitudes(Momenta<T> p, double mass) {
    const TopLine<T> line{p[2], p[3], mass};
    Amplitudes<T, 4, 2> amplitudes;
    for (std::size_t a = 0; a < 2; ++a) {
        const std::size_t b = 1 - a;
        // The gluons' vertex vanishes unless their polarisations are the same.
        const Quaternion<T> if_alike = line.with((0.5 / dot(p[0], p[1])) * (p[b] - p[a]));
        for (std::size_t l = 0; l < 2; ++l) {
            const DiracSpinor<T> antitop = line.antitop_with_beam(-p[b], l);
            for (std::size_t j = 0; j < 2; ++j) {
                const Quaternion<T> sum = chain(slashed_across(j, line.u()), antitop);
                amplitudes[(j << a) + (l << b)][a] = j == l ? sum + if_alike : sum;
            }
        }
    }
    return amplitudes;
}

/// The lower triangle of the spin-density matrix of the tops at tree level, times any factor. The
/// basis is the singlet and the Cartesian triplet, in which the matrix is real.
template <Number T>
using SpinDensity = std::array<std::array<T, 4>, 4>;

/// `colour(i, j)` is the colour matrix.
template <Number T, std::size_t states, std::size_t colours,
          std::invocable<std::size_t, std::size_t> Colour>
[[nodiscard]] SpinDensity<T> density_of(const Amplitudes<T, states, colours>& amplitudes,
                                        const Colour& colour) {
    SpinDensity<T> density{};
    for (const auto& state : amplitudes) {
        for (std::size_t i = 0; i < colours; ++i) {
            Quaternion<T> sum{};
            for (std::size_t j = 0; j < colours; ++j) {
                sum = sum + T{colour(i, j)} * state[j];
            }
            const std::array left{state[i].w, state[i].x, state[i].y, state[i].z};
            const std::array right{sum.w, sum.x, sum.y, sum.z};
            for (std::size_t row = 0; row < 4; ++row) {
                for (std::size_t column = 0; column <= row; ++column) {
                    density[row][column] += left[row] * right[column];
                }
            }
        }
    }
    return density;
}

template <class Matrix>
[[nodiscard]] auto elements_of(const Matrix& matrix) {
    return [&matrix](std::size_t i, std::size_t j) {
        return matrix(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j));
    };
}

/// One lane as a whole matrix, with the trace 1.
template <Number T>
[[nodiscard]] Eigen::Matrix4d matrix_of(const SpinDensity<T>& density,
                                        [[maybe_unused]] std::size_t lane = 0) {
    const Eigen::Matrix4d matrix =
        Eigen::Matrix4d::NullaryExpr([&](Eigen::Index i, Eigen::Index j) {
            const T& element = density[static_cast<std::size_t>(std::max(i, j))]
                                      [static_cast<std::size_t>(std::min(i, j))];
            if constexpr (std::same_as<T, Pack>) {
                return element[lane];
            } else {
                return element;
            }
        });
    return matrix * (1.0 / matrix.trace());
}

/// From two gluons, with or without an emitted one. Momenta are in the partonic rest frame.
template <Number T>
[[nodiscard, gnu::flatten]] SpinDensity<T> gluon_spin_density(Momenta<T> p, double mass) {
    assert(p.size() == 4 || p.size() == 5);
    if (p.size() == 4) {
        return density_of(gluon_born_amplitudes(p, mass), elements_of(gluon_born_colours().gram));
    }
    const RealPoint<T> point{p, mass};
    const auto colours = gluon_real_colours(point);
    return density_of(gluon_real_amplitudes(point, mass),
                      [&](std::size_t i, std::size_t j) { return colours[i][j]; });
}

/// The same for any other incoming partons, by their PDG codes.
[[nodiscard, gnu::flatten]] inline Eigen::Matrix4d quark_spin_density(Momenta<double> p,
                                                                      double mass, int first,
                                                                      int second) {
    assert(p.size() == 4 || p.size() == 5);
    if (p.size() == 5) {
        return matrix_of(density_of(quark_real_amplitudes<double>({p, mass}, mass, {first, second}),
                                    elements_of(quark_real_gram())));
    }
    // The light quarks' current is transverse.
    const TopLine<double> line{p[2], p[3], mass};
    const auto [x, y] = beam_polarisations<double>();
    return matrix_of(density_of(Amplitudes<double, 2, 1>{{{line.with(x)}, {line.with(y)}}},
                                [](std::size_t /*i*/, std::size_t /*j*/) { return 1.0; }));
}

/// The matrix C for which the decays have the weight 1 + a.(C b). Here a and b are the velocities
/// of the down-type fermions from the top and the antitop, each in its top's rest frame. C is the
/// mean of the rotations that the amplitudes are as quaternions; neither top alone is polarised.
[[nodiscard]] inline Eigen::Matrix3d decay_correlation(const Eigen::Matrix4d& density) {
    const Eigen::Matrix3d triplet = density.bottomRightCorner<3, 3>();
    const Eigen::Vector3d mixed = density.col(0).tail<3>();
    const Eigen::Matrix3d identity = Eigen::Matrix3d::Identity();
    return (density(0, 0) - triplet.trace()) * identity +
           2.0 * (triplet - identity.colwise().cross(mixed));
}

}  // namespace mcnlo::detail::top_pair
