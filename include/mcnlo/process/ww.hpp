#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/detail/channels.hpp"
#include "mcnlo/process/detail/one_loop/on_shell.hpp"
#include "mcnlo/process/detail/two_body.hpp"
#include "mcnlo/process/detail/ww_real.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/process.hpp"

namespace mcnlo {

/// W+ W- on shell, from u, d, s and c quarks, with no width anywhere.
class WW {
public:
    /// Throws an InputError unless the Z is below the pair's threshold.
    WW() : WW{Electroweak{}} {}
    explicit WW(const Electroweak& parameters) : parameters_{parameters.validated()} {
        detail::checked("mass-z", parameters.mass_z, parameters.mass_z < 2.0 * parameters.mass_w,
                        "below twice mass-w for on-shell W pairs");
    }

    /// The particles, the channels and the settings.
    [[nodiscard]] ProcessInfo info() const {
        const double mass = parameters_.mass_w;
        ProcessInfo info = detail::quark_line_info("ww", detail::neutral_channels(4), parameters_);
        info.outgoing = {{24, mass}, {-24, mass}};
        info.min_mass = 2.0 * mass;
        info.dimensions = 2;
        return info;
    }

    /// The coordinates are the velocity of the bosons and ln(u/t).
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> point,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const double mass_w = parameters_.mass_w;
        const auto [mass, jacobian] = detail::mass_above(T{2.0 * mass_w}, max_mass, point[0]);
        const T energy = 0.5 * mass;
        const T momentum = sqrt((energy - mass_w) * (energy + mass_w));
        const auto scattering =
            detail::peaked_angle(momentum * mass * (1.0 / (mass_w * mass_w)), point[1]);
        outgoing[0] =
            detail::PlanarFlight<T>{mass_w, energy, momentum, scattering.value}.four_vector();
        outgoing[1] =
            detail::PlanarFlight<T>{mass_w, energy, -momentum, scattering.value}.four_vector();
        return {mass, jacobian * scattering.jacobian * momentum / (4.0 * detail::pi * mass)};
    }

    /// The squared Born amplitudes, which the channels' factors complete.
    template <Number T>
    [[nodiscard]] std::array<T, 4> born(Momenta<T> p) const {
        const double m2 = detail::square(parameters_.mass_w);
        const T s = 2.0 * dot(p[0], p[1]);
        const T spt2 = s * pt_squared(p[2]);
        const auto [t, u] = transfers(p);
        const T inverse_tu = 1.0 / (t * u);
        const std::array<T, 2> inverse_t{u * inverse_tu, t * inverse_tu};
        // The terms that grow with the energy are written as squares of what is left of them.
        const T growth = spt2 * (1.0 / (m2 * m2));
        const T right_handed =
            growth * (s * (s - 4.0 * m2) + 12.0 * m2 * m2) + 4.0 * s * s * (s * (1.0 / m2) - 4.0);
        return for_each_flavour(s, detail::quark_average, [&](std::size_t boson, const auto& c) {
            using detail::square;
            const T& pole = inverse_t[boson];
            const T rest = 1.0 - c.left * s;
            return growth * square(rest + 2.0 * m2 * c.left) +
                   4.0 * spt2 * (square(c.left + pole) + square(c.left)) +
                   (4.0 / m2) * s * square(rest) + 16.0 * c.left * s * (rest - m2 * pole) +
                   square(c.right) * right_handed;
        });
    }

    /// V, the finite part of the Binoth accord at mu^2 = s, in the order of `born`.
    template <Number T>
    [[nodiscard]] std::array<T, 4> one_loop(Momenta<T> p) const {
        const T s = 2.0 * dot(p[0], p[1]);
        const auto [t, u] = transfers(p);
        const auto sums = detail::on_shell_remainders(s, t, u, detail::square(parameters_.mass_w));
        auto values =
            for_each_flavour(s, detail::quark_average, [&](std::size_t boson, const auto& c) {
                return sums[boson].exchange + c.left * s * sums[boson].s_channel;
            });
        const auto trees = born(p);
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] += detail::quark_form_factor * trees[i];
        }
        return values;
    }

    /// The squared amplitudes with one more parton, over 4 pi alpha_s.
    template <Number T>
    [[nodiscard, gnu::flatten]] std::array<T, 4> real(Momenta<T> p, Initial initial) const {
        const auto line = detail::radiating_line(p, initial);
        const T s = 2.0 * (detail::square(parameters_.mass_w) + dot(p[2], p[3]));
        const auto products =
            detail::radiating_pair_products<T>(line, {p[2], p[3]}, parameters_.mass_w, s);
        return for_each_flavour(s, line.average, [&](std::size_t boson, const auto& c) {
            const T left = c.left * s - 1.0;
            return products.exchange[boson] + 2.0 * left * products.interference[boson] +
                   (left * left + detail::square(c.right * s)) * products.s_channel;
        });
    }

private:
    /// WeakCouplings times propagators of the s-channel photon and Z, over those of quark exchange.
    template <Number T>
    struct SChannel {
        T left;
        T right;
    };

    /// t and u: the virtualities of the first parton after it emits the W+ or the W-.
    template <Number T>
    [[nodiscard]] std::array<T, 2> transfers(Momenta<T> p) const {
        const T m2 = detail::square(parameters_.mass_w);
        const auto first = detail::light_cone(p[2], m2);
        const auto second = detail::light_cone(p[3], m2);
        const T pt2 = pt_squared(p[2]);
        return {-pt2 - first.minus * second.plus, -pt2 - first.plus * second.minus};
    }

    /// `square` takes the boson that the first parton can emit, and that flavour's s channel.
    template <Number T, class Square>
    [[nodiscard]] std::array<T, 4> for_each_flavour(const T& s, double average,
                                                    const Square& square) const {
        const double mz2 = detail::square(parameters_.mass_z);
        const T both = 1.0 / (s * (s - mz2));
        const T photon_minus_z = (-2.0 * parameters_.sin2_theta_w() * mz2) * both;
        const auto s_channel = [&](double charge) {
            return SChannel<T>{s * both + charge * photon_minus_z, charge * photon_minus_z};
        };
        const SChannel<T> up = s_channel(2.0 / 3.0);
        const SChannel<T> down = s_channel(1.0 / 3.0);
        const double factor = average * detail::square(0.5 * parameters_.weak_coupling_squared());
        return {factor * square(0, up), factor * square(1, up), factor * square(1, down),
                factor * square(0, down)};
    }

    Electroweak parameters_;
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(WW);
#endif

}  // namespace mcnlo
