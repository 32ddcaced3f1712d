#pragma once

#include <cassert>
#include <cstddef>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/process/detail/top_pair/amplitudes.hpp"
#include "mcnlo/process/detail/top_pair/colours.hpp"

namespace mcnlo::detail::top_pair {

/// g g -> t tbar, in the partonic rest frame.
[[nodiscard]] inline Amplitudes<double, 4, 2> gluon_born_amplitudes(Momenta<double> p,
                                                                    double mass) {
    const TopLine<double> line{p[2], p[3], mass};
    const auto e = beam_polarisations<double>();
    const double over_s = 0.5 / dot(p[0], p[1]);
    Amplitudes<double, 4, 2> amplitudes{};
    for (std::size_t state = 0; state < amplitudes.size(); ++state) {
        for (std::size_t a = 0; a < 2; ++a) {
            const std::size_t b = 1 - a;
            const auto& first = e[state >> a & 1U];
            const auto& second = e[state >> b & 1U];
            amplitudes[state][a] = chain(line.top_with(-p[a], first), slashed(second, line.v())) +
                                   line.with(over_s * three_gluons(first, -p[a], second, -p[b]));
        }
    }
    return amplitudes;
}

template <std::size_t states, std::size_t colours, class Gram>
[[nodiscard]] Eigen::Matrix4d density_of(const Amplitudes<double, states, colours>& amplitudes,
                                         const Gram& gram) {
    Eigen::Matrix4d density = Eigen::Matrix4d::Zero();
    for (const auto& state : amplitudes) {
        Eigen::Matrix<double, 4, colours> columns;
        Eigen::Index column = 0;
        for (const auto& [w, x, y, z] : state) {
            columns.col(column++) = Eigen::Vector4d{w, x, y, z};
        }
        density += columns.lazyProduct(gram).eval().lazyProduct(columns.transpose());
    }
    return density / density.trace();
}

/// The spin-density matrix of the tops at tree level, with or without an emitted parton, for the
/// incoming partons with these PDG codes. Momenta are in the partonic rest frame. The basis is the
/// singlet and the Cartesian triplet, in which the matrix is real.
[[nodiscard]] inline Eigen::Matrix4d spin_density(Momenta<double> p, double mass, int first,
                                                  int second) {
    assert(p.size() == 4 || p.size() == 5);
    const bool has_gluons = first == gluon && second == gluon;
    if (p.size() == 5) {
        const RealPoint<double> point{p, mass};
        return has_gluons ? density_of(gluon_real_amplitudes(point, mass), gluon_real_gram())
                          : density_of(quark_real_amplitudes(point, mass, {first, second}),
                                       quark_real_gram());
    }
    if (has_gluons) {
        return density_of(gluon_born_amplitudes(p, mass), gluon_born_colours().gram);
    }
    // The light quarks' current is transverse.
    const TopLine<double> line{p[2], p[3], mass};
    const auto [x, y] = beam_polarisations<double>();
    return density_of(Amplitudes<double, 2, 1>{{{line.with(x)}, {line.with(y)}}},
                      Eigen::Matrix<double, 1, 1>{1.0});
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
