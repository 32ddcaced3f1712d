#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/process/detail/top_pair/spin_density.hpp"
#include "mcnlo/process/detail/top_pair/top_decay.hpp"
#include "mcnlo/process/electroweak.hpp"
#include "mcnlo/process/top_decays.hpp"

namespace mcnlo::detail::top_pair {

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

/// Decays the tops of finished events, at unchanged weight, with the spin correlations of the tree
/// amplitude of each event's own channel and multiplicity (Frixione, Laenen, Motylinski and Webber,
/// hep-ph/0702198). A W gives each lepton in 1/9 of its decays; quarks share the rest as |V|^2.
class Decayer {
public:
    Decayer(double mass, const TopDecays& options, const Electroweak& electroweak)
        : mass_{checked_positive("mass-t", mass)},
          electroweak_{electroweak.validated()},
          mode_{top_decay_named(top_decay_name(options.mode))},
          width_{options.width.value_or(leading_order_width(mass_, electroweak_))} {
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

    /// Of the pair. Weights must be multiplied by it.
    [[nodiscard]] double branching_fraction() const {
        const double leptons = leptons_fraction();
        switch (mode_) {
            case TopDecay::all:
                return square(leptons + quarks_fraction);
            case TopDecay::leptonic:
                return square(leptons);
            case TopDecay::semileptonic:
                return 2.0 * leptons * quarks_fraction;
            case TopDecay::hadronic:
                return square(quarks_fraction);
            default:
                return 1.0;
        }
    }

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

    /// Each event has the incoming partons, and then in any order the two tops, on shell, and at
    /// most one parton. Only the tops change. W+, b, W-, bbar and the W's products are appended.
    void operator()(std::span<Event* const> events, RandomStream& random) const {
        if (mode_ != TopDecay::none) {
            for (Event* event : events) {
                decay(event->particles, random);
            }
        }
    }

private:
    static constexpr double quarks_fraction = 2.0 / 3.0;
    [[nodiscard]] double leptons_fraction() const {
        return static_cast<double>(leptons_.size()) / 9.0;
    }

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

    [[nodiscard]] std::array<const WChannel*, 2> draw_channels(RandomStream& random) const {
        const auto one = [&](bool is_leptonic) {
            const auto& channels = is_leptonic ? leptons_ : quarks_;
            double rest = random.uniform() * (is_leptonic ? leptons_fraction() : quarks_fraction);
            for (const WChannel& channel : channels) {
                rest -= channel.fraction;
                if (rest < 0.0) {
                    return &channel;
                }
            }
            return &channels.back();
        };
        if (mode_ == TopDecay::semileptonic) {
            const bool is_top_leptonic = random.uniform() < 0.5;
            return {one(is_top_leptonic), one(!is_top_leptonic)};
        }
        const auto is_leptonic = [&] {
            return mode_ == TopDecay::all
                       ? random.uniform() * (leptons_fraction() + quarks_fraction) > quarks_fraction
                       : mode_ == TopDecay::leptonic;
        };
        return {one(is_leptonic()), one(is_leptonic())};
    }

    /// Takes the tops off shell. Their sum stays, and so does their direction in its rest frame.
    [[nodiscard]] std::array<double, 2> reshuffle(std::span<FourVector<>, 2> tops,
                                                  RandomStream& random) const {
        if (!line_) {
            return {mass_, mass_};
        }
        const FourVector<> pair = tops[0] + tops[1];
        const double total = max(sqrt(mass_squared(pair)), 2.0 * mass_);
        std::array<double, 2> masses{};
        do {
            masses = {line_->draw(random), line_->draw(random)};
        } while (masses[0] + masses[1] > total * (1.0 + 1e-15));
        const FourVector<> old = boosted_to_rest(tops[0], pair, total);
        const double old_size = sqrt(pt_squared(old) + old.z * old.z);
        const double size = breakup_momentum(total, masses[0], masses[1]);
        FourVector<> top = old_size > 0.0 ? (size / old_size) * old : FourVector<>{0, 0, 0, size};
        top.e = sqrt(square(masses[0]) + size * size);
        tops[0] = boosted_from_rest(top, pair, total);
        tops[1] = pair - tops[0];
        return masses;
    }

    /// The positions of the top, the antitop and the parton, which is past the end if it is absent.
    [[nodiscard]] static std::array<std::size_t, 3> positions(
        const std::vector<Particle>& particles) {
        const std::size_t size = particles.size();
        std::array found{size, size, size};
        for (std::size_t i = 2; i < size; ++i) {
            found[particles[i].id == 6 ? 0 : particles[i].id == -6 ? 1 : 2] = i;
        }
        if (size > 5 || found[0] == size || found[1] == size) {
            refuse_input({"top decays need an event with t, tbar and at most one further parton"});
        }
        return found;
    }

    void decay(std::vector<Particle>& particles, RandomStream& random) const {
        const auto places = positions(particles);
        const double boost = sqrt(particles[0].momentum.e / particles[1].momentum.e);
        const double energy = particles[1].momentum.e * boost;
        std::array<FourVector<>, 5> p{{{energy, 0.0, 0.0, energy}, {energy, 0.0, 0.0, -energy}}};
        for (std::size_t i = 2; i < particles.size(); ++i) {
            const FourVector<>& k = particles[places[i - 2]].momentum;
            const auto cone = light_cone(k, i < 4 ? mass_ * mass_ : 0.0);
            const double plus = 0.5 * cone.plus / boost;
            const double minus = 0.5 * cone.minus * boost;
            p[i] = {plus + minus, k.x, k.y, plus - minus};
        }
        const Eigen::Matrix3d correlation = decay_correlation(spin_density(
            std::span{p}.first(particles.size()), mass_, particles[0].id, particles[1].id));
        if (!correlation.allFinite()) {
            throw NumericalError{"the tops' spin correlation is not finite at an event's momenta"};
        }

        const auto masses = reshuffle(std::span{p}.subspan<2, 2>(), random);
        const auto channels = draw_channels(random);
        std::array<DecayPoint, 2> points{};
        for (std::size_t i = 0; i < 2; ++i) {
            points[i] = planar_decay(masses[i], electroweak_.mass_w, electroweak_.width_w,
                                     *channels[i], random);
        }
        // The weight's mean over the second orientation is 1, so only that needs drawing again.
        points[0] = rotated(random_rotation(random), points[0]);
        const Eigen::Vector3d spin = correlation.transpose() * points[0].analyser();
        Eigen::Matrix3d rotation;
        do {
            rotation = random_rotation(random);
        } while (random.uniform() * (1.0 + spin.norm()) >
                 1.0 + spin.dot(rotation * points[1].analyser()));
        points[1] = rotated(rotation, points[1]);

        const std::size_t first_w = particles.size();
        particles.resize(first_w + 8);
        for (std::size_t i = 0; i < 2; ++i) {
            const auto laboratory = [&](const FourVector<>& at_rest) {
                return boosted_along_z(boosted_from_rest(at_rest, p[2 + i], masses[i]), boost);
            };
            const DecayPoint point{points[i].mass_w, laboratory(points[i].bottom),
                                   laboratory(points[i].down), laboratory(points[i].up)};
            particles[places[i]].mass = masses[i];
            write(particles, places[i], first_w + 2 * i, *channels[i], point);
        }
    }

    /// The W is at `place`, the b after it, and the W's products four places further on.
    static void write(std::span<Particle> particles, std::size_t top_place, std::size_t place,
                      const WChannel& channel, const DecayPoint& point) {
        Particle& top = particles[top_place];
        const int sign = top.id > 0 ? 1 : -1;
        const auto from = [](std::size_t mother) {
            return std::array{static_cast<int>(mother + 1), static_cast<int>(mother + 1)};
        };
        int tag = 501;
        for (const Particle& particle : particles) {
            tag = std::max({tag, particle.colours[0] + 1, particle.colours[1] + 1});
        }
        const auto product = [&](const Fermion& fermion, const FourVector<>& momentum) {
            const int id = sign * fermion.id;
            Particle particle{id, Status::outgoing, from(place), {}, momentum, fermion.mass};
            if (std::abs(id) < 6) {
                particle.colours[id > 0 ? 0 : 1] = tag;
            } else if (std::abs(id) == static_cast<int>(Lepton::tau)) {
                particle.helicity = id > 0 ? -1.0 : 1.0;
            }
            return particle;
        };
        const FourVector<> w = point.down + point.up;
        top.status = Status::resonance;
        top.momentum = w + point.bottom;
        particles[place] = {sign * 24, Status::resonance, from(top_place), {}, w, point.mass_w};
        particles[place + 1] = {sign * 5,    Status::outgoing, from(top_place),
                                top.colours, point.bottom,     bottom_mass};
        particles[place + 4] = product(channel.down, point.down);
        particles[place + 5] = product(channel.up, point.up);
    }

    double mass_;
    Electroweak electroweak_;
    TopDecay mode_;
    double width_;
    std::optional<BreitWigner> line_;
    std::vector<WChannel> leptons_;
    std::vector<WChannel> quarks_;
};

}  // namespace mcnlo::detail::top_pair
