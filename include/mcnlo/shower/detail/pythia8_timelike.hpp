#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/qcd/splitting.hpp"
#include "mcnlo/shower/first_emission.hpp"

// Pythia's emissions off an outgoing quark or gluon (hep-ph/0408302, section 3), with global
// recoil. It evolves in t = z (1 - z) virtuality, with z = (1 - velocity cos)/2. A quark's kernel
// has no mass term, and so no dead cone, even for a top quark.
namespace mcnlo::detail {

/// The greatest t: a quarter of the dipole's squared mass, as Pythia defines it.
template <Number T>
[[nodiscard]] T pythia8_dipole_limit(const DipoleEnd<T>& end) {
    const T mass2 = square(end.recoil.mass);
    const T pair_mass = sqrt(mass2 + square(end.partner_mass) + 2.0 * end.product);
    return 0.25 * (square<T>(pair_mass - end.partner_mass) - mass2);
}

/// alpha_s/(2 pi) at one loop, from its value at Pythia's mZ, with Pythia's b threshold. The
/// argument is ln(mu^2/GeV^2).
[[nodiscard]] inline double pythia8_coupling(double alpha_s, double log_mu2) {
    const double inverse = 2.0 * pi / alpha_s + 23.0 / 6.0 * (log_mu2 - 2.0 * std::log(91.188));
    return 1.0 / (inverse + min(log_mu2 - 2.0 * std::log(4.8), 0.0) / 3.0);
}

/// The evolution of a Born event's dipole ends by the veto algorithm.
class Pythia8Timelike {
public:
    Pythia8Timelike(double alpha_s, const BornEvent& born, RandomStream& random)
        : alpha_s_{alpha_s},
          trial_factor_{born.trial_factor},
          ends_{born.ends},
          soft_kernel_{std::ranges::any_of(ends_, &DipoleEnd<double>::is_gluon) ? qcd::c_a
                                                                                : 2.0 * qcd::c_f},
          random_{random},
          t_{square(born.start)},
          mass2_{square(born.mass)} {}

    [[nodiscard]] double scale() const { return std::sqrt(t_); }

    /// Stops at `least_scale`, in GeV, from where a later call goes on.
    [[nodiscard]] std::optional<Proposal> next(double least_scale) {
        const double cutoff = square(least_scale);
        if (ends_.empty() || min(t_, mass2_) <= cutoff) {
            return std::nullopt;
        }
        // The virtuality is below the squared mass, so ln(1 - z) has the range ln(mass^2/t).
        const double coupling = pythia8_coupling(alpha_s_, std::log(cutoff));
        const auto count = static_cast<double>(ends_.size());
        const double step = 2.0 / (trial_factor_ * count * coupling * soft_kernel_);
        log_range_ = std::log(mass2_ / min(t_, mass2_));
        while (true) {
            log_range_ = std::sqrt(square(log_range_) - step * std::log(random_.uniform()));
            t_ = mass2_ * std::exp(-log_range_);
            if (t_ <= cutoff) {
                t_ = cutoff;
                return std::nullopt;
            }
            const auto index = static_cast<std::size_t>(count * random_.uniform());
            if (const auto proposal = try_branching(index, coupling)) {
                return proposal;
            }
        }
    }

private:
    /// The trials follow `coupling` times soft_kernel/(1 - z).
    [[nodiscard]] std::optional<Proposal> try_branching(std::size_t index, double coupling) {
        const DipoleEnd<double>& end = ends_[index];
        constexpr double least_pt = 0.5;  // TimeShower:pTmin.
        const double one_minus_z = std::exp(-log_range_ * random_.uniform());
        const double virtuality = t_ / (one_minus_z * (1.0 - one_minus_z));
        if (t_ > pythia8_dipole_limit(end) || !(virtuality < end.recoil.greatest_virtuality()) ||
            scale() * virtuality < least_pt * (square(end.recoil.mass) + virtuality)) {
            return std::nullopt;
        }
        const double cos = (2.0 * one_minus_z - 1.0) / end.recoil.velocity(virtuality);
        if (!(std::abs(cos) < 1.0)) {
            return std::nullopt;
        }
        const double drawn = random_.uniform() * coupling * soft_kernel_ / one_minus_z /
                             pythia8_coupling(alpha_s_, std::log(t_));
        const std::optional<int> emitted = emitted_parton(end, one_minus_z, drawn);
        if (!emitted) {
            return std::nullopt;
        }
        return Proposal{.source = 2 + index, .branching = {virtuality, cos}, .emitted = *emitted};
    }

    /// The splitting in which `drawn` falls, if the kernels are laid end to end.
    [[nodiscard]] static std::optional<int> emitted_parton(const DipoleEnd<double>& end,
                                                           double one_minus_z, double drawn) {
        const double z = 1.0 - one_minus_z;
        const Splittings<double> kernels = qcd::splitting_kernels(z, one_minus_z);
        drawn -= end.is_gluon ? 0.5 * qcd::c_a * (1.0 + z * z * z) / one_minus_z
                              : kernels.quark_to_quark;
        if (drawn < 0.0) {
            return gluon;
        }
        // Half of a flavour's kernel is this end's, and in half of that k is the quark.
        const double quark = std::floor(drawn / (0.25 * kernels.gluon_to_quark));
        if (!end.is_gluon || quark >= 2.0 * qcd::light_flavours) {
            return std::nullopt;
        }
        const int id = static_cast<int>(quark) - qcd::light_flavours;
        return id < 0 ? id : id + 1;
    }

    double alpha_s_;  ///< At mZ.
    double trial_factor_;
    std::span<const DipoleEnd<double>> ends_;
    double soft_kernel_;
    RandomStream& random_;
    double t_;
    double mass2_;
    double log_range_ = 0.0;  ///< Of 1 - z, at t.
};

}  // namespace mcnlo::detail
