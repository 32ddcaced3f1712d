#pragma once

#include <cmath>
#include <string_view>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/core/eigen.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/four_vector.hpp"

namespace mcnlo {

/// A boost, a rotation, or a product of them. It is active: it moves momenta, and not the axes.
/// `a * b` applies b first. Input that is no such transformation throws InputError.
///
/// The matrix is kept in the components (E + pz, px, py, E - pz). Boosts along the beams are
/// diagonal there, so they are applied, composed and inverted to full precision at any rapidity.
class LorentzTransformation {
public:
    /// The identity.
    LorentzTransformation() = default;

    /// Gives a particle at rest this velocity, in units of c. Near the speed of light a velocity
    /// holds few digits of gamma, so prefer a rapidity or a momentum there.
    [[nodiscard]] static LorentzTransformation boost(const Eigen::Vector3d& velocity) {
        const double speed = velocity.norm();
        detail::checked("the speed of a boost", speed, speed < 1.0, "below 1");
        return with_four_velocity(velocity / std::sqrt((1.0 - speed) * (1.0 + speed)));
    }

    /// The direction may have any length but zero.
    [[nodiscard]] static LorentzTransformation boost(const Eigen::Vector3d& direction,
                                                     double rapidity) {
        return with_four_velocity(std::sinh(checked_rapidity(rapidity)) *
                                  unit("the length of a boost's direction", direction));
    }

    /// Adds `rapidity` to every particle's rapidity.
    [[nodiscard]] static LorentzTransformation boost_along_z(double rapidity) {
        const double factor = std::exp(checked_rapidity(rapidity));
        return LorentzTransformation{Eigen::Vector4d{factor, 1.0, 1.0, 1.0 / factor}.asDiagonal()};
    }

    /// The boost that gives a particle of this mass, at rest, the three-momentum of `frame`.
    /// A known mass keeps the digits that E^2 - p^2 loses at large boosts.
    [[nodiscard]] static LorentzTransformation from_rest_frame(const FourVector<double>& frame,
                                                               double mass) {
        detail::checked_positive("the energy of a rest frame", frame.e);
        detail::checked_positive("the mass of a rest frame", mass);
        const Eigen::Vector3d momentum = three_momentum(frame);
        const double excess = frame.e * frame.e - momentum.squaredNorm() - mass * mass;
        detail::checked("the mass of a rest frame", mass,
                        std::abs(excess) <= shell_tolerance * frame.e * frame.e,
                        "that of its momentum");
        return with_four_velocity(momentum / mass);
    }

    [[nodiscard]] static LorentzTransformation from_rest_frame(const FourVector<double>& frame) {
        return from_rest_frame(
            frame, std::sqrt(detail::checked_positive("the squared mass of a rest frame",
                                                      mass_squared(frame))));
    }

    /// The boost that brings `frame` to rest.
    [[nodiscard]] static LorentzTransformation to_rest_frame(const FourVector<double>& frame,
                                                             double mass) {
        return from_rest_frame({frame.e, -frame.x, -frame.y, -frame.z}, mass);
    }

    [[nodiscard]] static LorentzTransformation to_rest_frame(const FourVector<double>& frame) {
        return from_rest_frame({frame.e, -frame.x, -frame.y, -frame.z});
    }

    /// By the right-hand rule, in radians. The axis may have any length but zero.
    [[nodiscard]] static LorentzTransformation rotation(const Eigen::Vector3d& axis, double angle) {
        detail::checked("the angle of a rotation", angle, true, "finite");
        return rotation(
            Eigen::AngleAxisd{angle, unit("the length of a rotation's axis", axis)}.matrix());
    }

    /// The columns are where the x, y and z axes go.
    [[nodiscard]] static LorentzTransformation rotation(const Eigen::Matrix3d& r) {
        const double defect = (r.transpose() * r - Eigen::Matrix3d::Identity()).squaredNorm();
        if (!(defect < rotation_tolerance * rotation_tolerance && r.determinant() > 0.0)) {
            throw InputError{"the matrix of a rotation must be orthogonal, with determinant 1"};
        }
        const double kept = 0.5 * (1.0 + r(2, 2));
        const double turned = 0.5 * (1.0 - r(2, 2));
        Matrix result;
        result.row(0) << kept, r(2, 0), r(2, 1), turned;
        result.row(1) << 0.5 * r(0, 2), r(0, 0), r(0, 1), -0.5 * r(0, 2);
        result.row(2) << 0.5 * r(1, 2), r(1, 0), r(1, 1), -0.5 * r(1, 2);
        result.row(3) << turned, -r(2, 0), -r(2, 1), kept;
        return LorentzTransformation{result};
    }

    /// The transpose between two metrics, which rounds nothing.
    [[nodiscard]] LorentzTransformation inverse() const {
        const Matrix& m = light_cone_;
        Matrix result;
        result.row(0) << m(3, 3), -2.0 * m(1, 3), -2.0 * m(2, 3), m(0, 3);
        result.row(1) << -0.5 * m(3, 1), m(1, 1), m(2, 1), -0.5 * m(0, 1);
        result.row(2) << -0.5 * m(3, 2), m(1, 2), m(2, 2), -0.5 * m(0, 2);
        result.row(3) << m(3, 0), -2.0 * m(1, 0), -2.0 * m(2, 0), m(0, 0);
        return LorentzTransformation{result};
    }

    /// The matrix that acts on (E, px, py, pz).
    [[nodiscard]] Eigen::Matrix4d matrix() const {
        Eigen::Matrix4d result;
        for (Eigen::Index column = 0; column < 4; ++column) {
            result.col(column) = to_eigen(*this * from_eigen(Eigen::Vector4d::Unit(column)));
        }
        return result;
    }

    /// Moves the momentum (E + pz, px, py, E - pz). These components keep the mass of a particle
    /// that is so close to a beam that E and pz cannot.
    [[nodiscard]] FourVector<double> apply_to_light_cone(const Eigen::Vector4d& p) const {
        const Eigen::Vector4d moved = light_cone_ * p;
        return {0.5 * (moved[0] + moved[3]), moved[1], moved[2], 0.5 * (moved[0] - moved[3])};
    }

    [[nodiscard]] FourVector<double> operator*(const FourVector<double>& p) const {
        return apply_to_light_cone({p.e + p.z, p.x, p.y, p.e - p.z});
    }

    [[nodiscard]] LorentzTransformation operator*(const LorentzTransformation& first) const {
        return LorentzTransformation{light_cone_ * first.light_cone_};
    }

private:
    /// Without alignment the layout does not depend on the processor flags.
    using Matrix = Eigen::Matrix<double, 4, 4, Eigen::DontAlign>;

    /// Of E^2. Event files of other programs may hold as few as six digits.
    static constexpr double shell_tolerance = 1e-4;
    static constexpr double rotation_tolerance = 1e-9;
    /// Squares of gamma must not overflow.
    static constexpr double largest_rapidity = 300.0;

    template <class Derived>
    explicit LorentzTransformation(const Eigen::EigenBase<Derived>& light_cone)
        : light_cone_{light_cone.derived()} {}

    static double checked_rapidity(double rapidity) {
        return detail::checked("the rapidity of a boost", rapidity,
                               std::abs(rapidity) <= largest_rapidity, "between -300 and 300");
    }

    [[nodiscard]] static Eigen::Vector3d unit(std::string_view name, const Eigen::Vector3d& v) {
        return v / detail::checked_positive(name, v.allFinite() ? v.stableNorm() : v.norm());
    }

    /// The boost whose gamma times velocity is `u`. No entry of the matrix is a difference.
    [[nodiscard]] static LorentzTransformation with_four_velocity(const Eigen::Vector3d& u) {
        const double gamma = std::sqrt(1.0 + u.squaredNorm());
        detail::checked("the gamma factor of a boost", gamma, gamma < 1e150, "below 1e150");
        const double x = u.x();
        const double y = u.y();
        const double across = x * x + y * y;
        const double larger = gamma + std::abs(u.z());
        const double smaller = (1.0 + across) / larger;
        const double a = 1.0 + (u.z() > 0.0 ? larger : smaller);
        const double b = 1.0 + (u.z() > 0.0 ? smaller : larger);
        const double n = 1.0 / (a + b);
        Matrix result;
        result.row(0) << n * a * a, 2.0 * n * a * x, 2.0 * n * a * y, n * across;
        result.row(1) << n * a * x, 1.0 + 2.0 * n * x * x, 2.0 * n * x * y, n * b * x;
        result.row(2) << n * a * y, 2.0 * n * x * y, 1.0 + 2.0 * n * y * y, n * b * y;
        result.row(3) << n * across, 2.0 * n * b * x, 2.0 * n * b * y, n * b * b;
        return LorentzTransformation{result};
    }

    Matrix light_cone_ = Matrix::Identity();
};

}  // namespace mcnlo
