#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/process/detail/top_decay/kinematics.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/top_decays.hpp"

namespace mcnlo::detail::top_decay {

/// Of t -> W b at leading order, in GeV; zero below its threshold.
[[nodiscard]] inline double leading_order_width(double mass, const Electroweak& electroweak) {
    if (mass <= electroweak.mass_w + bottom_mass) {
        return 0.0;
    }
    const double w = square(electroweak.mass_w / mass);
    const double b = square(bottom_mass / mass);
    return electroweak.fermi_constant * mass * mass / (4.0 * std::numbers::sqrt2 * pi) *
           breakup_momentum(mass, electroweak.mass_w, bottom_mass) *
           (square(1.0 - b) + w * (1.0 + b) - 2.0 * w * w);
}

/// The line shape and the decay channels of one top, whatever made it. A W gives each lepton in 1/9
/// of its decays; quarks share the rest as |V|^2.
class Model {
public:
    static constexpr double quarks_fraction = 2.0 / 3.0;

    Model(double mass, const TopDecays& options, const Electroweak& electroweak)
        : mass_{checked_positive("mass-t", mass)},
          electroweak_{electroweak.validated()},
          mode_{top_decay_named(top_decay_name(options.mode))},
          width_{options.width.value_or(leading_order_width(mass_, electroweak_))},
          w_line_{electroweak_.mass_w, electroweak_.width_w, 0.0, std::numbers::sqrt2 * mass_} {
        if (options.width || mode_ != TopDecay::none) {
            checked(options.width ? "width-t" : "width-t, which by default follows from mass-t,",
                    width_, width_ >= 0.0 && width_ < mass_, "at least 0 and below mass-t");
        }
        if (mode_ == TopDecay::none) {
            return;
        }
        const double threshold = electroweak_.mass_w + bottom_mass;
        if (!(mass_ > threshold)) {
            refuse_input({"mass-t must be above the ", threshold, " GeV of W + b, not ", mass_,
                          ", unless top-decay is none"});
        }
        add_leptons(options.leptons);
        add_quarks();
        if (width_ > 0.0) {
            // The window is symmetric in q^2, so that the median is the pole mass. It stops short
            // of the threshold, where a decay would take very many trials.
            const double low = threshold + 0.1 * (mass_ - threshold);
            line_.emplace(mass_, width_, low, sqrt(2.0 * mass_ * mass_ - low * low));
        }
    }

    [[nodiscard]] double mass() const { return mass_; }
    [[nodiscard]] TopDecay mode() const { return mode_; }
    [[nodiscard]] bool decays() const { return mode_ != TopDecay::none; }
    [[nodiscard]] double width() const { return width_; }

    /// Those that the events depend on, without mass-t and the electroweak ones.
    [[nodiscard]] Settings settings() const {
        Settings all{{"top-decay", top_decay_name(mode_)}};
        if (mode_ != TopDecay::none) {
            all.push_back({"width-t", to_text(width_)});
        }
        if (mode_ != TopDecay::none && mode_ != TopDecay::hadronic) {
            std::string names;
            for (const WChannel& channel : leptons_) {
                names +=
                    (names.empty() ? "" : " ") + name_of(static_cast<Lepton>(-channel.down.id));
            }
            all.push_back({"leptons", names});
        }
        return all;
    }

    /// Adds the top's mass, the settings of its decay and the electroweak ones.
    void describe(ProcessInfo& info) const {
        info.alpha_qed = electroweak_.alpha();
        info.settings.push_back({"mass-t", to_text(mass_)});
        append(info.settings, settings());
        append(info.settings, electroweak_.settings());
        info.particle_data = electroweak_.particle_data();
        // Stable tops leave their width to the shower, and so do those that are decayed on shell.
        if (decays() && width_ > 0.0) {
            info.particle_data.push_back({6, mass_, width_});
        }
    }

    [[nodiscard]] double leptons_fraction() const {
        return static_cast<double>(leptons_.size()) / 9.0;
    }

    /// Of one top, in any mode but semileptonic.
    [[nodiscard]] double branching_fraction() const {
        assert(mode_ != TopDecay::semileptonic);
        if (!decays()) {
            return 1.0;
        }
        return (mode_ == TopDecay::hadronic ? 0.0 : leptons_fraction()) +
               (mode_ == TopDecay::leptonic ? 0.0 : quarks_fraction);
    }

    [[nodiscard]] bool has_line_shape() const { return line_.has_value(); }
    [[nodiscard]] Pack draw_mass(UniformPacks& random) const {
        return line_ ? line_->draw(random) : mass_;
    }

    /// For a uniform `random`.
    [[nodiscard]] const WChannel& draw_channel(bool is_leptonic, double random) const {
        const auto& channels = is_leptonic ? leptons_ : quarks_;
        double rest = random * (is_leptonic ? leptons_fraction() : quarks_fraction);
        // Without a branch, which the processor could not predict.
        std::size_t passed = 0;
        for (const WChannel& channel : channels) {
            rest -= channel.fraction;
            passed += static_cast<std::size_t>(rest >= 0.0);
        }
        return channels[std::min(passed, channels.size() - 1)];
    }

    [[nodiscard]] WChannels draw_channels(const Mask& is_leptonic, UniformPacks& random) const {
        const Pack choice = random.next();
        WChannels channels{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            channels[lane] = &draw_channel(is_leptonic[lane], choice[lane]);
        }
        return channels;
    }

    /// In any mode but semileptonic and none.
    [[nodiscard]] WChannels draw_channels(UniformPacks& random) const {
        assert(decays() && mode_ != TopDecay::semileptonic);
        const double leptonic = mode_ == TopDecay::hadronic ? 0.0 : leptons_fraction();
        return draw_channels(random.next() < leptonic / branching_fraction(), random);
    }

    /// Of an unpolarised top with this mass.
    [[nodiscard]] DecayPoint draw_decay(const Pack& mass, const WChannels& channels,
                                        UniformPacks& random) const {
        return turned_at_random(planar_decay(mass, w_line_, channels, random), random);
    }

private:
    void add_leptons(std::vector<Lepton> leptons) {
        if (leptons.empty() && mode_ != TopDecay::hadronic) {
            refuse_input({"leptons must name at least one of e, mu and tau"});
        }
        std::ranges::sort(leptons);
        leptons.erase(std::ranges::unique(leptons).begin(), leptons.end());
        for (const Lepton lepton : leptons) {
            const int id = static_cast<int>(lepton_named(name_of(lepton)));
            leptons_.push_back(open({{-id, lepton_mass(id)}, {id + 1, 0.0}, 1.0 / 9.0}));
        }
    }

    void add_quarks() {
        constexpr std::array<Fermion, 2> ups{{{2, 0.0}, {4, charm_mass}}};
        constexpr std::array<Fermion, 3> downs{{{-1, 0.0}, {-3, 0.0}, {-5, bottom_mass}}};
        double sum = 0.0;
        for (const double element : electroweak_.ckm) {
            sum += square(element);
        }
        for (std::size_t i = 0; i < electroweak_.ckm.size(); ++i) {
            if (const double element = electroweak_.ckm[i]; element > 0.0) {
                quarks_.push_back(
                    open({downs[i % 3], ups[i / 3], quarks_fraction * square(element) / sum}));
            }
        }
    }

    [[nodiscard]] WChannel open(const WChannel& channel) const {
        const double threshold = channel.down.mass + channel.up.mass;
        checked("mass-w", electroweak_.mass_w, electroweak_.mass_w > threshold,
                sentence({"above the ", threshold, " GeV of its decay products"}));
        return channel;
    }

    double mass_;
    Electroweak electroweak_;
    TopDecay mode_;
    double width_;
    BreitWigner w_line_;  ///< Up to the greatest mass that `line_` gives.
    std::optional<BreitWigner> line_;
    std::vector<WChannel> leptons_;
    std::vector<WChannel> quarks_;
};

}  // namespace mcnlo::detail::top_decay
