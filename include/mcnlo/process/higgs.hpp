#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <span>

#include "mcnlo/process/any_process.hpp"
#include "mcnlo/process/detail/light_cone.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo {

/// A Higgs boson on shell by gluon fusion, in the limit of a heavy top quark. A scalar does not
/// tell one linear polarisation of a gluon from another, so there is no `polarised`.
class Higgs {
public:
    /// The mass and G_F are taken from the electroweak inputs.
    Higgs() : Higgs{Electroweak{}} {}
    explicit Higgs(const Electroweak& parameters)
        : parameters_{parameters.validated()},
          coupling_{std::numbers::sqrt2 * parameters.fermi_constant /
                    detail::square(24.0 * detail::pi)} {}

    /// The particles, the channels and the settings.
    [[nodiscard]] ProcessInfo info() const {
        ProcessInfo info{.name = "higgs",
                         .outgoing = {{25, parameters_.mass_h}},
                         .born_channels = {{gluon, gluon}},
                         .real_channels = {{gluon, gluon, gluon}},
                         .min_mass = parameters_.mass_h,
                         .alpha_s_power = 2,
                         .alpha_qed = parameters_.alpha(),
                         .settings = parameters_.settings(),
                         .particle_data = parameters_.particle_data()};
        for (int flavour = 1; flavour <= qcd::light_flavours; ++flavour) {
            for (const int quark : {flavour, -flavour}) {
                info.real_channels.push_back({quark, gluon, quark});
                info.real_channels.push_back({gluon, quark, quark});
                info.real_channels.push_back({quark, -quark, gluon});
            }
        }
        return info;
    }

    /// The boson at rest, which needs no coordinate.
    template <Number T>
    [[nodiscard]] SingletPoint<T> phase_space(std::size_t /*map*/, std::span<const T> /*point*/,
                                              double max_mass,
                                              std::span<FourVector<T>> outgoing) const {
        const double mass = parameters_.mass_h;
        outgoing[0] = {mass, 0.0, 0.0, 0.0};
        return {mass, mass < max_mass ? 2.0 * detail::pi : 0.0};
    }

    /// G_F mH^4/(288 sqrt(2) pi^2), without alpha_s^2.
    template <Number T>
    [[nodiscard]] std::array<T, 1> born(Momenta<T> /*p*/) const {
        return {coupling_ * fourth_power(parameters_.mass_h)};
    }

    /// The 11 is the correction to the effective coupling.
    template <Number T>
    [[nodiscard]] std::array<T, 1> one_loop(Momenta<T> p) const {
        return {(qcd::c_a * detail::pi * detail::pi + 11.0) * born(p)[0]};
    }

    /// The squared amplitude with one more parton, over 4 pi alpha_s.
    template <Number T>
    [[nodiscard]] std::array<T, 1> real(Momenta<T> p, Initial initial) const {
        const auto emitted = detail::light_cone(p[3], T{0.0});
        const T s = 4.0 * p[0].e * p[1].e;
        const T t = -2.0 * p[0].e * emitted.minus;
        const T u = -2.0 * p[1].e * emitted.plus;
        const double quark_line = 2.0 * qcd::c_f * coupling_;
        if (initial == Initial::quark_gluon) {
            return {-quark_line * (s * s + u * u) / t};
        }
        if (initial == Initial::gluon_quark) {
            return {-quark_line * (s * s + t * t) / u};
        }
        if (initial == Initial::quarks) {
            // The average is over three colours in place of the gluon's eight.
            return {quark_line * (qcd::c_f / qcd::t_f) * (t * t + u * u) / s};
        }
        const T sum = fourth_power(detail::square(parameters_.mass_h)) + fourth_power(s) +
                      fourth_power(t) + fourth_power(u);
        return {2.0 * qcd::c_a * coupling_ * sum / (s * t * u)};
    }

private:
    template <Number T>
    [[nodiscard]] static T fourth_power(const T& x) {
        return detail::square(x * x);
    }

    Electroweak parameters_;
    double coupling_;  ///< The Born term over alpha_s^2 mH^4.
};

#ifdef MCNLO_COMPILED
extern MCNLO_INSTANTIATE_PROCESS(Higgs);
#endif

}  // namespace mcnlo
