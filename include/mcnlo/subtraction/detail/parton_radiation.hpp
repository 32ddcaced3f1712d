#pragma once

#include <span>

#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/subtraction/detail/outgoing_projection.hpp"

// Emission off an outgoing light parton in the variables of FKS subtraction (arXiv:0709.2092,
// section 5.2). u is the emitted energy over the Born parton's, and y the cosine of the angle
// between the two products. The counterterm is du dy/(1 - y) times the kernel, for all u and y.
namespace mcnlo::detail {

/// A value for a quark, and one for a gluon.
struct ByParton {
    Pack quark = 0.0;
    Pack gluon = 0.0;

    [[nodiscard]] const Pack& of(int id) const { return id == mcnlo::gluon ? gluon : quark; }
};

/// Radiation that is sampled at random, and made safe for the matrix elements.
class PartonRadiation {
public:
    /// `jacobian` is the map's.
    PartonRadiation(const GlobalRecoil<Pack>& recoil, const Pack& at_u, const Pack& at_y,
                    const Pack& jacobian) {
        const Pack born_energy = recoil.energy(0.0);
        const Mask resolved =
            square<Pack>(at_u * (1.0 - at_u)) * (1.0 - at_y) > least_scaled_pt_squared &&
            1.0 + at_y > least_scaled_pt_squared && born_energy > 1e-5 * recoil.total_mass;
        u = select(resolved, at_u, 0.5);
        y = select(resolved, at_y, 0.0);
        du_dy = select(resolved, jacobian, 0.0);
        greatest_xi = 2.0 * born_energy / recoil.total_mass;
        const Pack stretch = 1.0 / (1.0 - 0.5 * xi() * (1.0 - y));
        const Pack kept = (1.0 - u) * stretch;
        branching.virtuality = 2.0 * square(born_energy) * kept * u * (1.0 - y);
        const Pack pair_momentum = sqrt(square<Pack>(u - kept) + 2.0 * u * kept * (1.0 + y));
        branching.cos = min(max((u - kept) / pair_momentum, -1.0), 1.0);
        const Pack volume = du_dy * greatest_xi * kept * stretch;
        dx_dy = volume / (1.0 - xi());
        d_branching = volume * square(recoil.total_mass) * xi() / pair_momentum;
    }

    /// The emitted energy over half the mass of the whole.
    [[nodiscard]] Pack xi() const { return u * greatest_xi; }

    /// The collinear counterterm over the Born term, summed over what is emitted. Of a gluon's two
    /// products each counts as emitted with the other's share of the energy.
    [[nodiscard]] ByParton counterterm() const {
        const Splittings<Pack> kernels = qcd::splitting_kernels<Pack>(1.0 - u, u);
        const Pack pole = du_dy / (1.0 - y);
        return {pole * kernels.quark_to_quark,
                pole * (1.0 - u) *
                    (kernels.gluon_to_gluon + 2.0 * qcd::light_flavours * kernels.gluon_to_quark)};
    }

    /// Where the emitted parton flies in the soft limit. Its energy is 1.
    [[nodiscard]] FourVector<Pack> soft_direction(const FourVector<Pack>& emitter,
                                                  const Angle<Pack>& azimuth) const {
        const FourVector<Pack> direction = direction_of(emitter);
        return FourVector<Pack>{1.0, 0.0, 0.0, 0.0} + y * direction +
               sqrt((1.0 - y) * (1.0 + y)) * across(direction, azimuth);
    }

    Pack u;
    Pack y;
    Pack greatest_xi;
    Branching<Pack> branching;
    /// The sampled volume in u and y, in the real point's measure, and in virtuality and cos.
    Pack du_dy;
    Pack dx_dy;
    Pack d_branching;
};

/// Reads two coordinates, and crowds the points towards the soft and the collinear limit.
[[nodiscard]] inline PartonRadiation sample_parton_radiation(const Calculation& calculation,
                                                             const Point& born, Emitter emitter,
                                                             std::span<const Pack> u) {
    const auto [y, dy] = sample_y(u[1]);
    return {global_recoil(calculation, born, emitter), square(u[0]), y, 2.0 * u[0] * dy};
}

/// The integral of the collinear counterterm in 4 - 2 eps dimensions, at mu^2 = M^2: FKS's
/// final-state term (arXiv:0908.4272, equation 4.6), with the leg's own soft pattern.
[[nodiscard]] inline ByParton integrated_counterterm(const Point& born, Emitter emitter) {
    const Pack log_energy = log(max(2.0 * born.momenta[emitter].e / born.mass, 1e-300));
    const auto term = [&](int parton, double constant) {
        return constant - casimir(parton) * (5.0 / 6.0 * pi * pi - 2.0 * square(log_energy)) -
               2.0 * collinear_anomalous_dimension(parton) * log_energy;
    };
    return {term(1, 6.5 * qcd::c_f),
            term(gluon, (67.0 * qcd::c_a - 23.0 * qcd::t_f * qcd::light_flavours) / 9.0)};
}

/// The coefficient of the spin correlation in the kernel of an outgoing gluon that gives off
/// `emitted` and keeps the share z, with the share z in which that counts as emitted.
[[nodiscard]] inline Pack spin_kernel(int emitted, const Pack& z) {
    return (emitted == gluon ? 2.0 * qcd::c_a : -2.0 * qcd::t_f) * z * z * (1.0 - z);
}

}  // namespace mcnlo::detail
