#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/process/detail/top_decay/model.hpp"
#include "mcnlo/process/detail/top_decay/record.hpp"
#include "mcnlo/process/detail/top_pair/spin_density.hpp"

namespace mcnlo::detail::top_pair {

/// Decays the tops of finished events, at unchanged weight, with the spin correlations of the tree
/// amplitude of each event's own channel and multiplicity (Frixione, Laenen, Motylinski and Webber,
/// hep-ph/0702198).
class Decayer {
public:
    Decayer(double mass, const TopDecays& options, const Electroweak& electroweak)
        : model_{mass, options, electroweak} {}

    [[nodiscard]] const top_decay::Model& model() const { return model_; }

    /// Of the pair. Weights must be multiplied by it.
    [[nodiscard]] double branching_fraction() const {
        return model_.mode() == TopDecay::semileptonic
                   ? 2.0 * model_.leptons_fraction() * top_decay::Model::quarks_fraction
                   : square(model_.branching_fraction());
    }

    /// Each event has the incoming partons, and then in any order the two tops, on shell, and at
    /// most one parton. Only the tops change. W+, b, W-, bbar and the W's products are appended.
    void operator()(std::span<Event* const> events, RandomStream& random) const {
        if (model_.decays()) {
            top_decay::for_each_pack(
                events, random, [&](const auto& pack, auto& numbers) { decay(pack, numbers); });
        }
    }

private:
    using EventPack = top_decay::EventPack;
    using UniformPacks = top_decay::UniformPacks;

    [[nodiscard]] std::array<top_decay::WChannels, 2> draw_channels(UniformPacks& random) const {
        if (model_.mode() == TopDecay::semileptonic) {
            const Mask is_top_leptonic = random.next() < 0.5;
            return {model_.draw_channels(is_top_leptonic, random),
                    model_.draw_channels(!is_top_leptonic, random)};
        }
        return {model_.draw_channels(random), model_.draw_channels(random)};
    }

    /// Takes the tops off shell. Their sum stays, and so does their direction in its rest frame.
    [[nodiscard]] std::array<Pack, 2> reshuffle(std::span<FourVector<Pack>, 2> tops,
                                                UniformPacks& random) const {
        if (!model_.has_line_shape()) {
            return {model_.mass(), model_.mass()};
        }
        const FourVector<Pack> pair = tops[0] + tops[1];
        const Pack total = max(sqrt(mass_squared(pair)), 2.0 * model_.mass());
        std::array masses{total, total};
        const auto is_too_heavy = [&] { return masses[0] + masses[1] > total * (1.0 + 1e-15); };
        for (Mask again = is_too_heavy(); any(again); again = is_too_heavy()) {
            for (Pack& mass : masses) {
                mass = select(again, model_.draw_mass(random), mass);
            }
        }
        const FourVector<Pack> old = boosted_to_rest(tops[0], pair, total);
        const Pack old_size = sqrt(pt_squared(old) + old.z * old.z);
        const Pack size = breakup_momentum(total, masses[0], masses[1]);
        FourVector<Pack> top = select(old_size > 0.0, size / old_size, 0.0) * old;
        top.z = select(old_size > 0.0, top.z, size);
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

    /// For each event. Most have two gluons, whose amplitudes are computed a pack at a time.
    [[nodiscard]] std::array<Eigen::Matrix3d, lanes> correlations(
        const EventPack& events, const std::array<FourVector<Pack>, 5>& p) const {
        std::array<std::optional<SpinDensity<Pack>>, 2> of_gluons;  // Without and with a parton.
        std::array<Eigen::Matrix3d, lanes> result;
        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            const std::vector<Particle>& particles = events[lane];
            const std::size_t legs = particles.size();
            if (particles[0].id == gluon && particles[1].id == gluon) {
                std::optional<SpinDensity<Pack>>& density = of_gluons[legs - 4];
                if (!density) {
                    density = gluon_spin_density<Pack>(std::span{p}.first(legs), model_.mass());
                }
                result[lane] = decay_correlation(matrix_of(*density, lane));
            } else {
                const auto own = top_decay::momenta_in(p, lane);
                result[lane] = decay_correlation(quark_spin_density(
                    std::span{own}.first(legs), model_.mass(), particles[0].id, particles[1].id));
            }
            if (!result[lane].allFinite()) {
                throw NumericalError{
                    "the tops' spin correlation is not finite at an event's momenta"};
            }
        }
        return result;
    }

    void decay(const EventPack& events, UniformPacks& random) const {
        std::array<std::array<std::size_t, 3>, lanes> places{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            places[lane] = positions(events[lane]);
        }
        const top_decay::PartonicFrame frame{events};
        std::array<FourVector<Pack>, 5> p{frame.incoming(0), frame.incoming(1)};
        for (std::size_t i = 2; i < p.size(); ++i) {
            // An absent parton's momentum is never used.
            const auto momentum = [&](std::size_t lane) {
                return events[lane][std::min(places[lane][i - 2], events[lane].size() - 1)]
                    .momentum;
            };
            p[i] = frame.from_laboratory(pack_momenta(momentum), i < 4 ? model_.mass() : 0.0);
        }
        const std::array<Eigen::Matrix3d, lanes> correlation = correlations(events, p);

        const auto masses = reshuffle(std::span{p}.subspan<2, 2>(), random);
        const auto channels = draw_channels(random);
        std::array points{model_.draw_decay(masses[0], channels[0], random),
                          model_.draw_decay(masses[1], channels[1], random)};
        // The weight's mean over the second orientation is 1, so only that needs to change.
        const Pack along = pack_of([&](std::size_t lane) {
            return lane < events.size()
                       ? points[0].analyser(lane).dot(correlation[lane] * points[1].analyser(lane))
                       : 0.0;
        });
        points[1] = top_decay::polarised(points[1], along, random);
        for (std::size_t i = 0; i < 2; ++i) {
            points[i] = frame.to_laboratory(points[i], p[2 + i], masses[i]);
        }

        for (std::size_t lane = 0; lane < events.size(); ++lane) {
            std::vector<Particle>& particles = events[lane];
            const std::size_t first_w = particles.size();
            particles.resize(first_w + 8);
            for (std::size_t i = 0; i < 2; ++i) {
                const std::size_t place = first_w + 2 * i;
                particles[places[lane][i]].mass = masses[i][lane];
                top_decay::write(particles, places[lane][i], place, place + 4, *channels[i][lane],
                                 points[i], lane);
            }
        }
    }

    top_decay::Model model_;
};

}  // namespace mcnlo::detail::top_pair
