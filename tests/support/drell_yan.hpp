#pragma once

#include <array>
#include <cmath>
#include <span>

#include "mcnlo/core/detail/quadrature.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/pdf/parton_density.hpp"
#include "mcnlo/process/process.hpp"

namespace support {

/// u dbar -> an undecayed vector boson, whose NLO cross section is known in closed form.
struct VectorBoson {
    static constexpr double mass = 100.0;

    [[nodiscard]] static mcnlo::ProcessInfo info() {
        using mcnlo::gluon;
        return {.name = "vector",
                .outgoing = {{34, mass}},
                .born_channels = {{2, -1}},
                .real_channels = {{2, -1, gluon}, {2, gluon, 1}, {gluon, -1, -2}},
                .min_mass = mass};
    }
    template <class T>
    static mcnlo::SingletPoint<T> phase_space(std::size_t, std::span<const T>, double,
                                              std::span<mcnlo::FourVector<T>> outgoing) {
        outgoing[0] = {mass, 0.0, 0.0, 0.0};
        return {mass, 2.0 * std::numbers::pi};
    }
    template <class T>
    static std::array<T, 1> born(mcnlo::Momenta<T>) {
        return {1.0};
    }
    template <class T>
    static std::array<T, 1> one_loop(mcnlo::Momenta<T>) {
        return {4.0 / 3.0 * (std::numbers::pi * std::numbers::pi - 8.0)};
    }
    template <class T>
    static std::array<T, 1> real(mcnlo::Momenta<T> p, mcnlo::Initial initial) {
        const T s = 2.0 * dot(p[0], p[1]);
        const T t = -2.0 * dot(p[0], p[3]);
        const T u = -2.0 * dot(p[1], p[3]);
        const auto crossed = [](const T& a, const T& b, const T& c) {
            return 2.0 * (b * b + c * c + 2.0 * mass * mass * a) / (b * c * mass * mass);
        };
        if (initial == mcnlo::Initial::quarks) {
            return {4.0 / 3.0 * crossed(s, t, u)};
        }
        return {-0.5 *
                (initial == mcnlo::Initial::quark_gluon ? crossed(t, s, u) : crossed(u, s, t))};
    }
};

/// Smooth densities that do not evolve, with a coupling that does not run.
struct SimpleDensity {
    double coupling = 0.12;

    [[nodiscard]] static mcnlo::Partons<double> xf(double x, double /*mu*/) {
        mcnlo::Partons<double> values{};
        if (x < 1.0) {
            const double cube = (1.0 - x) * (1.0 - x) * (1.0 - x);
            const double root = std::sqrt(x);
            values.values.fill(0.1 * cube * cube / std::sqrt(root));
            values[2] += 2.0 * root * cube;
            values[mcnlo::gluon] = 2.0 * cube * (1.0 - x) / std::sqrt(root);
        }
        return values;
    }
    [[nodiscard]] double alpha_s(double /*mu*/) const { return coupling; }
};

/// The MS-bar coefficient functions of Altarelli, Ellis and Martinelli, in pb.
inline double drell_yan_cross_section(double energy, double muf) {
    using mcnlo::gluon;
    const auto quadrature = [](const auto& function, double low, double high,
                               double error = 1e-10) {
        // The end points are integrable singularities.
        const auto finite = [&](double at) {
            const double value = function(at);
            return std::isfinite(value) ? value : 0.0;
        };
        return mcnlo::detail::quadrature(finite, low, high, "a convolution", error).value;
    };
    constexpr double pi = std::numbers::pi;
    const double m2 = VectorBoson::mass * VectorBoson::mass;
    const double tau = m2 / (energy * energy);
    const double l = std::log(m2 / (muf * muf));
    const auto luminosity = [&](int a, int b, double z) {
        return quadrature(
            [&](double y) {
                return SimpleDensity::xf(std::exp(y), muf)[a] *
                       SimpleDensity::xf(tau / z * std::exp(-y), muf)[b];
            },
            std::log(tau / z), 0.0, 0.0);
    };
    const double born = luminosity(2, -1, 1.0);
    const double rest = std::log(1.0 - tau);
    const double endpoint = 3.0 * l + 2.0 * pi * pi / 3.0 - 8.0 + 4.0 * rest * (l + rest);
    const double convolution = quadrature(
        [&](double v) {
            const double z = 1.0 - v * v * v;
            const double soft = l + 2.0 * std::log(1.0 - z);
            const double quarks =
                (2.0 * (1.0 + z * z) * (soft - std::log(z)) * luminosity(2, -1, z) -
                 4.0 * soft * born) /
                (1.0 - z);
            const double gluons = (z * z + (1.0 - z) * (1.0 - z)) * (soft - std::log(z)) + 0.5 +
                                  3.0 * z - 3.5 * z * z;
            return 3.0 * v * v *
                   (4.0 / 3.0 * quarks +
                    0.5 * gluons * (luminosity(2, gluon, z) + luminosity(gluon, -1, z)));
        },
        1e-3, std::cbrt(1.0 - tau), 1e-7 * born);
    const double expansion = SimpleDensity{}.coupling / (2.0 * pi);
    return 0.3893793721e9 * pi / (m2 * m2) *
           (born + expansion * (4.0 / 3.0 * endpoint * born + convolution));
}

}  // namespace support
