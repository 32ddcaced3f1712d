#pragma once

#include <array>
#include <cmath>
#include <cstdlib>

#include "mcnlo/core/math.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail {

/// Herwig's constituent mass of a parton and a margin of 50 MeV, in GeV.
[[nodiscard]] inline double herwig7_least_energy(int parton) {
    constexpr std::array<double, 5> quarks{0.325, 0.325, 0.45, 1.6, 5.0};
    return 0.05 + (parton == gluon ? 0.95 : quarks.at(std::abs(parton) - 1));
}

/// Herwig gives the emitted parton its constituent mass at fixed sqrt(s), and discards an event in
/// which sqrt(s) - M is less than that. Such a parton is moved along its beam until it is not. Its
/// pT and the singlet stay as they are, so the change is a power correction.
inline void make_room_for_parton_mass(Event& event, const std::array<double, 2>& beam_energies) {
    Particle& parton = event.particles.back();
    if (parton.mothers[0] != 1 || (parton.id != gluon && std::abs(parton.id) > 5)) {
        return;
    }
    FourVector<double>& first = event.particles[0].momentum;
    FourVector<double>& second = event.particles[1].momentum;
    FourVector<double>& k = parton.momentum;
    // The singlet's light-cone momenta.
    const double plus = 2.0 * first.e - (k.e + k.z);
    const double minus = 2.0 * second.e - (k.e - k.z);
    const double least_s =
        square(std::sqrt(plus * minus - pt_squared(k)) + herwig7_least_energy(parton.id));
    if (4.0 * first.e * second.e >= least_s) {
        return;
    }
    // The parton's are u and v times those, and s = (1 + u)(1 + v) times their product.
    const double product = pt_squared(k) / (plus * minus);
    const double half_sum = 0.5 * (least_s / (plus * minus) - 1.0 - product);
    const double larger = half_sum + std::sqrt(max(square(half_sum) - product, 0.0));
    const bool is_forward = (k.e + k.z) / plus > (k.e - k.z) / minus;
    const double u = is_forward ? larger : product / larger;
    const double v = is_forward ? product / larger : larger;
    const std::array energies{0.5 * plus * (1.0 + u), 0.5 * minus * (1.0 + v)};
    if (energies[0] < beam_energies[0] && energies[1] < beam_energies[1]) {
        first = {energies[0], 0.0, 0.0, energies[0]};
        second = {energies[1], 0.0, 0.0, -energies[1]};
        k = {0.5 * (u * plus + v * minus), k.x, k.y, 0.5 * (u * plus - v * minus)};
    }
}

}  // namespace mcnlo::detail
