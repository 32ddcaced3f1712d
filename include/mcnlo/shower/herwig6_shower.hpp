#pragma once

#include <string>
#include <vector>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/shower/any_shower.hpp"
#include "mcnlo/shower/detail/pythia8_particles.hpp"
#include "mcnlo/shower/g_function.hpp"

namespace mcnlo {
namespace detail {

/// HERWIG cannot emit off the leg along +z at y below this (hep-ph/0204244, equation A.71).
template <Number T>
[[nodiscard]] T dead_zone_boundary(const T& x) {
    // 3 - sqrt(1 + 8x) is rationalised, so that the soft limit x -> 1 is not 0/0.
    return 1.0 - 8.0 * x / (3.0 + sqrt(1.0 + 8.0 * x));
}

/// The emission that HERWIG makes off `leg` with its variables z and xi
/// (hep-ph/0204244, equations A.65 to A.68).
template <Number T>
[[nodiscard]] Radiation<T> herwig6_radiation(const T& z, const T& xi, Leg leg) {
    const T a = (1.0 - z) * xi / (z * z);  // (1 - x)(1 - y)/(2x)
    const T d = (1.0 - z) * (2.0 - xi);    // (1 - x)(1 + y)
    const T x = (1.0 - 0.5 * d) / (1.0 + a);
    return Radiation<T>{x, (d - 2.0 * x * a) / (d + 2.0 * x * a)}.seen_from(leg);
}

}  // namespace detail

/// The MC terms of HERWIG 6, and of the built-in shower (hep-ph/0204244, equation A.83).
template <Projection P = RapidityProjection>
class Herwig6Shower {
public:
    /// `g` shapes the function G that blends the terms into the exact soft limit.
    explicit Herwig6Shower(const GFunction& g = {}, const P& projection = {})
        : g_{g}, projection_{projection} {}

    /// The shower's name in event files.
    [[nodiscard]] static std::string name() { return "herwig6"; }
    /// How the Born final state recoils against an emission.
    [[nodiscard]] P projection() const { return projection_; }

    /// P(z) dz dxi/xi for xi < z^2, blended into the exact soft limit by G.
    template <Number T>
    [[nodiscard]] McTerm<T> term(const Radiation<T>& r) const {
        const auto& [x, y] = r;
        const T a = 0.5 * (1.0 - x) * (1.0 - y) / x;
        const T c = 2.0 * x + (1.0 - x) * (1.0 - y);
        const T root = sqrt(1.0 + a * c);  // Equal to 1 + a z.
        const T z = c / (1.0 + root);
        const T one_minus_z = 0.5 * ((1.0 - x) * (1.0 + y) + a * z * z);
        const T collinear = 1.0 / (1.0 - y);
        // |d(z, xi)/d(x, y)|/xi
        const T measure =
            select(y > detail::dead_zone_boundary(x), 0.5 * collinear * c / (x * root), 0.0);
        return {z, g_.blend(measure * qcd::splitting_kernels(z, one_minus_z), r)};
    }

    /// HERWIG's soft gluons have 4/(3 + y) times the right density, outside the dead zone.
    template <Number T>
    [[nodiscard]] SoftPattern<T> soft_pattern(const Radiation<T>& r) const {
        const T live = 1.0 - detail::dead_zone_boundary(r.x);
        const T range = select(1.0 - r.x < g_.width(), 2.0, live);
        const T g = g_.at(r.x);
        return {g * select(1.0 - r.y < live, 1.0, -1.0) /
                    select(1.0 - r.y < live, 3.0 + r.y, 1.0 - r.y),
                g * log(4.0 * live / ((4.0 - live) * range))};
    }

    /// The MC term is zero for 1 - y above this.
    template <Number T>
    [[nodiscard]] T reach(const T& x) const {
        return select(1.0 - x < g_.width(), 2.0, 8.0 * x / (3.0 + sqrt(1.0 + 8.0 * x)));
    }

    /// Below this x, an emission would need a parent with more than the beam's momentum.
    template <Number T>
    [[nodiscard]] T least_x(const T& fraction) const {
        // The x at which z = fraction: on the dead zone's boundary, and at y = -1 where G < 1.
        const T backward = fraction * fraction / (1.0 + detail::square<T>(1.0 - fraction));
        return min(0.5 * fraction * (1.0 + fraction), max(backward, 1.0 - g_.width()));
    }

    /// The greatest pT in the shower of an S event, HERWIG's EMSCA, is the singlet's mass.
    template <Number T>
    [[nodiscard]] static T s_scale(const T& mass, const T& /*random*/) {
        return mass;
    }

    /// EMSCA = sqrt(s) - 2 pT.
    template <Number T>
    [[nodiscard]] static T h_scale(const T& mass, const Radiation<T>& r, const T& /*random*/) {
        return mass / sqrt(r.x) * (1.0 - sqrt(detail::scaled_pt_squared(r)));
    }

    /// What results depend on, for the header of a file.
    [[nodiscard]] Settings settings() const {
        Settings all{{"shower", name()}};
        detail::append(all, g_.settings());
        detail::append(all, detail::settings_of(projection_, "projection"));
        return all;
    }

    /// The built-in shower hands these on to Pythia 8, which hadronizes and decays its events.
    [[nodiscard]] static std::vector<std::string> commands(const ShowerContext& context) {
        return detail::pythia8_particle_commands(context.process);
    }

private:
    detail::SoftStep g_;
    P projection_;
};

}  // namespace mcnlo
