#pragma once

#include <cmath>
#include <optional>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "mcnlo/shower/first_emission.hpp"

// Pythia's emissions off an outgoing quark (hep-ph/0408302, section 3), with global recoil. It
// evolves in t = z (1 - z) virtuality, with z = (1 - velocity cos)/2.
namespace mcnlo::detail {

/// The greatest t: a quarter of the dipole's squared mass, as Pythia defines it.
template <Number T>
[[nodiscard]] T pythia8_dipole_limit(const DipoleEnd<T>& end) {
    const T mass2 = square(end.recoil.mass);
    const T pair_mass = sqrt(mass2 + square(end.partner_mass) + 2.0 * end.product);
    return 0.25 * (square<T>(pair_mass - end.partner_mass) - mass2);
}

/// The coefficient of dt/t dz. It has no mass term, and so no dead cone, even for a top quark.
template <Number T>
[[nodiscard]] T pythia8_quark_kernel(const T& one_minus_z) {
    return qcd::c_f * (1.0 + square<T>(1.0 - one_minus_z)) / one_minus_z;
}

/// alpha_s/(2 pi) at one loop, from its value at Pythia's mZ, with Pythia's b threshold.
[[nodiscard]] inline double pythia8_coupling(double alpha_s, double mu2) {
    constexpr double threshold = 4.8 * 4.8;
    const double inverse = 2.0 * pi / alpha_s + 23.0 / 6.0 * std::log(mu2 / square(91.188));
    return 1.0 / (mu2 > threshold ? inverse : inverse + std::log(mu2 / threshold) / 3.0);
}

/// The evolution of a Born event's dipole ends by the veto algorithm, down to `cutoff` in GeV.
class Pythia8Timelike {
public:
    Pythia8Timelike(double alpha_s, const BornEvent& born, double cutoff, RandomStream& random)
        : alpha_s_{alpha_s},
          ends_{born.ends},
          random_{random},
          t_{square(born.start)},
          cutoff_{square(cutoff)},
          // The virtuality is below the squared mass, which bounds 1 - z from below.
          log_range_{2.0 * std::log(born.mass / cutoff)} {}

    [[nodiscard]] double scale() const { return std::sqrt(t_); }

    [[nodiscard]] std::optional<Proposal> next() {
        if (ends_.empty() || t_ <= cutoff_ || log_range_ <= 0.0) {
            return std::nullopt;
        }
        const double coupling = pythia8_coupling(alpha_s_, cutoff_);
        const auto count = static_cast<double>(ends_.size());
        const double exponent = 1.0 / (count * coupling * 2.0 * qcd::c_f * log_range_);
        while ((t_ *= std::pow(random_.uniform(), exponent)) > cutoff_) {
            const auto index = static_cast<std::size_t>(count * random_.uniform());
            if (const auto branching = try_branching(ends_[index], coupling)) {
                return Proposal{.source = 2 + index, .branching = *branching};
            }
        }
        return std::nullopt;
    }

private:
    /// The trials follow `coupling` times 2 C_F/(1 - z).
    [[nodiscard]] std::optional<Branching<double>> try_branching(const DipoleEnd<double>& end,
                                                                 double coupling) {
        constexpr double least_pt = 0.5;  // TimeShower:pTmin.
        const double one_minus_z = std::exp(-log_range_ * random_.uniform());
        const double virtuality = t_ / (one_minus_z * (1.0 - one_minus_z));
        if (t_ > pythia8_dipole_limit(end) || !(virtuality < end.recoil.greatest_virtuality()) ||
            scale() * virtuality < least_pt * (square(end.recoil.mass) + virtuality)) {
            return std::nullopt;
        }
        const double cos = (2.0 * one_minus_z - 1.0) / end.recoil.velocity(virtuality);
        if (!(std::abs(cos) < 1.0) ||
            random_.uniform() * coupling * 2.0 * qcd::c_f / one_minus_z >
                pythia8_coupling(alpha_s_, t_) * pythia8_quark_kernel(one_minus_z)) {
            return std::nullopt;
        }
        return Branching<double>{virtuality, cos};
    }

    double alpha_s_;  ///< At mZ.
    std::span<const DipoleEnd<double>> ends_;
    RandomStream& random_;
    double t_;
    double cutoff_;
    double log_range_;  ///< Of 1 - z.
};

}  // namespace mcnlo::detail
