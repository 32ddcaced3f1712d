#pragma once

#include <array>
#include <cstddef>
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
            for (Event* event : events) {
                decay(event->particles, random);
            }
        }
    }

private:
    [[nodiscard]] std::array<const top_decay::WChannel*, 2> draw_channels(
        RandomStream& random) const {
        if (model_.mode() == TopDecay::semileptonic) {
            const bool is_top_leptonic = random.uniform() < 0.5;
            return {&model_.draw_channel(is_top_leptonic, random),
                    &model_.draw_channel(!is_top_leptonic, random)};
        }
        return {&model_.draw_channel(random), &model_.draw_channel(random)};
    }

    /// Takes the tops off shell. Their sum stays, and so does their direction in its rest frame.
    [[nodiscard]] std::array<double, 2> reshuffle(std::span<FourVector<>, 2> tops,
                                                  RandomStream& random) const {
        if (!model_.has_line_shape()) {
            return {model_.mass(), model_.mass()};
        }
        const FourVector<> pair = tops[0] + tops[1];
        const double total = max(sqrt(mass_squared(pair)), 2.0 * model_.mass());
        std::array<double, 2> masses{};
        do {
            masses = {model_.draw_mass(random), model_.draw_mass(random)};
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
        const top_decay::PartonicFrame frame{particles};
        std::array<FourVector<>, 5> p{frame.incoming(0), frame.incoming(1)};
        for (std::size_t i = 2; i < particles.size(); ++i) {
            p[i] = frame.from_laboratory(particles[places[i - 2]].momentum,
                                         i < 4 ? model_.mass() : 0.0);
        }
        const Eigen::Matrix3d correlation = decay_correlation(spin_density(
            std::span{p}.first(particles.size()), model_.mass(), particles[0].id, particles[1].id));
        if (!correlation.allFinite()) {
            throw NumericalError{"the tops' spin correlation is not finite at an event's momenta"};
        }

        const auto masses = reshuffle(std::span{p}.subspan<2, 2>(), random);
        const auto channels = draw_channels(random);
        std::array<top_decay::DecayPoint, 2> points{};
        for (std::size_t i = 0; i < 2; ++i) {
            points[i] = model_.draw_decay(masses[i], *channels[i], random);
        }
        // The weight's mean over the second orientation is 1, so only that needs drawing again.
        points[0] = rotated(top_decay::random_rotation(random), points[0]);
        points[1] = oriented(points[1], correlation.transpose() * points[0].analyser(), random);

        const std::size_t first_w = particles.size();
        particles.resize(first_w + 8);
        for (std::size_t i = 0; i < 2; ++i) {
            const std::size_t place = first_w + 2 * i;
            particles[places[i]].mass = masses[i];
            top_decay::write(particles, places[i], place, place + 4, *channels[i],
                             frame.to_laboratory(points[i], p[2 + i], masses[i]));
        }
    }

    top_decay::Model model_;
};

}  // namespace mcnlo::detail::top_pair
