#pragma once

#include <cstddef>

#include "mcnlo/core/detail/eigen.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/shower/detail/builtin/cascade.hpp"

namespace mcnlo::detail::angular {

/// Where a parton goes, and on which side of it its colour partner lies. Both are unit vectors,
/// at right angles.
struct Heading {
    Eigen::Vector3d axis;
    Eigen::Vector3d to_partner;

    /// At the given angle to +z and azimuth, with the partner on the side of +z.
    [[nodiscard]] static Heading off_z(const Angle<double>& polar, const Angle<double>& azimuth) {
        return {{polar.sin * azimuth.cos, polar.sin * azimuth.sin, polar.cos},
                {-polar.cos * azimuth.cos, -polar.cos * azimuth.sin, polar.sin}};
    }

    [[nodiscard]] Eigen::Vector3d third() const { return axis.cross(to_partner); }
};

/// Gives momenta and colours to a branch of `cascade.tree` and to all that comes of it, and adds
/// the final partons to `jet`. Daughters are each other's colour partners.
inline void place(const Branch& branch, const Colours& colours, const Heading& heading,
                  double partner_xi, std::size_t jet, Cascade& cascade) {
    const double momentum = sqrt(square(branch.energy) - branch.mass_squared);
    if (branch.xi == 0.0) {
        // E - pz would lose its digits to a subtraction.
        const double plus = branch.energy + momentum * heading.axis.z();
        const double x = momentum * heading.axis.x();
        const double y = momentum * heading.axis.y();
        cascade.partons.push_back(
            {branch.id, colours, jet, {plus, (branch.mass_squared + x * x + y * y) / plus, x, y}});
        return;
    }
    const Branch& first = cascade.tree[branch.daughters[0]];
    const Branch& second = cascade.tree[branch.daughters[1]];

    Colours first_colours{colours[0], 0};
    Colours second_colours{0, colours[1]};
    if (second.id == gluon) {
        const std::size_t line = cascade.radiating_line(branch.id);
        first_colours = colours;
        first_colours[line] = second_colours[1 - line] = ++cascade.last_colour;
        second_colours[line] = colours[line];
    }

    const double xi = branch.xi;
    const double energies = first.energy * second.energy;
    const double first_slowness = first.mass_squared / square(first.energy);
    const double second_slowness = second.mass_squared / square(second.energy);
    const double sine_squared =
        xi * (2.0 - xi) - first_slowness - second_slowness + first_slowness * second_slowness;
    const double transverse = energies * sqrt(max(sine_squared, 0.0)) / momentum;

    const Angle<double> azimuth = cascade.azimuth(second.id, xi, partner_xi);
    const Eigen::Vector3d side = azimuth.cos * heading.to_partner + azimuth.sin * heading.third();
    const auto daughter_heading = [&](const Branch& daughter, double sign) {
        const double along =
            (square(daughter.energy) - daughter.mass_squared + energies * (1.0 - xi)) / momentum;
        const double norm = 1.0 / sqrt(square(along) + square(transverse));
        const double cosine = along * norm;
        const double sine = transverse * norm;
        return Heading{cosine * heading.axis + sign * sine * side,
                       sine * heading.axis - sign * cosine * side};
    };
    place(first, first_colours, daughter_heading(first, -1.0), xi, jet, cascade);
    place(second, second_colours, daughter_heading(second, 1.0), xi, jet, cascade);
}

}  // namespace mcnlo::detail::angular
