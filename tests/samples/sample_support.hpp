#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <vector>

#include "mcnlo/matching/matched.hpp"
#include "mcnlo/process/boson_jet.hpp"
#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/top_pair.hpp"
#include "mcnlo/processes.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

namespace sample_support {

inline const mcnlo::Collider lhc = mcnlo::Collider::pp(13'600.0);

inline mcnlo::AnyQcdProcess singlet(const char* name, const mcnlo::Decays& decays = {}) {
    return mcnlo::AnyQcdProcess::of_singlet(program::make_process(name, decays));
}

/// A class's integrand at one point, and the event of unit weight there unless that is zero.
struct Trial {
    double value;
    double magnitude;
    mcnlo::Event event{};
};

/// The same random points for every model with the same classes, `points` in each.
inline std::vector<Trial> trials_of(const mcnlo::Matched& model, std::size_t points) {
    std::vector<Trial> trials;
    for (const auto& kind : model.event_classes()) {
        for (std::size_t index = 0; index < points; ++index) {
            mcnlo::RandomStream random{1, "trials", trials.size()};
            std::vector<mcnlo::Pack> u(kind.dimensions());
            for (mcnlo::Pack& coordinate : u) {
                coordinate = random.uniform();
            }
            const mcnlo::Sample<mcnlo::Pack> sample = kind.evaluate(u);
            Trial& trial = trials.emplace_back(Trial{sample.value[0], sample.magnitude[0]});
            if (trial.magnitude > 0.0) {
                kind.fill({u, sample, 1.0}, random, std::array{&trial.event});
            }
        }
    }
    return trials;
}

/// The outgoing particles whose PDG code's absolute value is wanted.
template <std::predicate<int> Wanted>
std::vector<mcnlo::FourVector<double>> outgoing_of(const mcnlo::Event& event, Wanted wanted) {
    std::vector<mcnlo::FourVector<double>> momenta;
    for (const mcnlo::Particle& particle : event.particles) {
        if (particle.status == mcnlo::Status::outgoing && wanted(std::abs(particle.id))) {
            momenta.push_back(particle.momentum);
        }
    }
    return momenta;
}

inline bool is_light_parton(int id) {
    return id <= 5 || id == mcnlo::gluon;
}

/// Of all but the light partons.
inline mcnlo::FourVector<double> colourless_of(const mcnlo::Event& event) {
    mcnlo::FourVector<double> sum{};
    for (const auto& p : outgoing_of(event, [](int id) { return !is_light_parton(id); })) {
        sum += p;
    }
    return sum;
}

}  // namespace sample_support
