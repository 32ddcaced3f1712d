#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "mcnlo/qcd/splitting.hpp"

// S and H events of any flavour and kinematics, made without matrix elements.
namespace support {

inline mcnlo::RunInfo herwig6_run(double energy, int second_beam = 2212,
                                  const std::string& projection = "rapidity") {
    return {.beams = {2212, second_beam},
            .beam_energies = {0.5 * energy, 0.5 * energy},
            .seed = 1,
            .settings = {{"projection", projection}},
            .shower = "herwig6"};
}

/// An isotropic decay of `parent`.
inline std::array<mcnlo::FourVector<double>, 2> two_bodies(const mcnlo::FourVector<double>& parent,
                                                           double mass, double first, double second,
                                                           mcnlo::RandomStream& random) {
    using namespace mcnlo;
    const double energy = 0.5 * (mass + (first * first - second * second) / mass);
    const double size = std::sqrt(energy * energy - first * first);
    const double cosine = 2.0 * random.uniform() - 1.0;
    const FourVector<double> p =
        boosted_from_rest(rotated_about_z<double>(
                              {energy, size * std::sqrt(1.0 - cosine * cosine), 0.0, size * cosine},
                              angle_of_turns(random.uniform())),
                          parent, mass);
    return {p, parent - p};
}

enum class Singlet { boson, boson_pair, leptons, resonance_and_boson };

/// Appends a singlet whose parts all have a quarter of its mass, if any. Its charge is not set.
inline void add_singlet(Singlet kind, const mcnlo::FourVector<double>& total, double mass,
                        mcnlo::RandomStream& random, mcnlo::Event& event) {
    using namespace mcnlo;
    const auto add = [&](int id, Status status, int mother, const FourVector<double>& p, double m) {
        event.particles.push_back(
            {id, status, mother == 0 ? std::array{1, 2} : std::array{mother, mother}, {}, p, m});
    };
    if (kind == Singlet::boson) {
        add(25, Status::outgoing, 0, total, mass);
        return;
    }
    const double part = kind == Singlet::leptons ? 0.0 : 0.25 * mass;
    const auto [a, b] = two_bodies(total, mass, part, part, random);
    if (kind == Singlet::resonance_and_boson) {
        add(23, Status::resonance, 0, a, part);
        const int mother = static_cast<int>(event.particles.size());
        const auto [lepton, antilepton] = two_bodies(a, part, 0.0, 0.0, random);
        add(11, Status::outgoing, mother, lepton, 0.0);
        add(-11, Status::outgoing, mother, antilepton, 0.0);
        add(25, Status::outgoing, 0, b, part);
    } else {
        const int id = kind == Singlet::leptons ? 13 : 24;
        add(id, Status::outgoing, 0, a, part);
        add(-id, Status::outgoing, 0, b, part);
    }
}

/// `id` and its antiparticle annihilate.
inline mcnlo::Event s_event_of(int id, double mass, double rapidity, Singlet kind,
                               mcnlo::RandomStream& random) {
    using namespace mcnlo;
    const double first = 0.5 * mass * std::exp(rapidity);
    const double second = 0.5 * mass * std::exp(-rapidity);
    const std::array colours{id > 0 ? 501 : 0, id < 0 || id == gluon ? 502 : 0};
    Event event{.particles = {{id, Status::incoming, {}, colours, {first, 0.0, 0.0, first}},
                              {detail::antiparton(id),
                               Status::incoming,
                               {},
                               {colours[1], colours[0]},
                               {second, 0.0, 0.0, -second}}},
                .weight = 1.0,
                .shower_scale = mass};
    add_singlet(kind, {first + second, 0.0, 0.0, first - second}, mass, random, event);
    return event;
}

/// The same after `parent` has split on `leg`, which leaves the singlet the share `x` of s.
inline mcnlo::Event h_event_of(int id, int parent, std::size_t leg, double root_s, double rapidity,
                               double x, double y, Singlet kind, mcnlo::RandomStream& random) {
    using namespace mcnlo;
    Event event = s_event_of(leg == 0 ? id : detail::antiparton(id), root_s, rapidity,
                             Singlet::boson, random);
    const FourVector<double> total = event.particles.back().momentum;
    event.particles.pop_back();

    Particle& incoming = event.particles[leg];
    Particle emitted{detail::emitted_parton(parent, id), Status::outgoing, {1, 2}};
    const std::size_t line = (id == gluon ? parent : id) < 0 ? 1 : 0;
    if (parent == id) {
        emitted.colours[1 - line] = incoming.colours[line];
        emitted.colours[line] = incoming.colours[line] = 503;
    } else if (parent == gluon) {
        emitted.colours[1 - line] = incoming.colours[1 - line] = 503;
    } else {
        std::swap(emitted.colours[line], incoming.colours[1 - line]);
    }
    incoming.id = parent;
    const double energy = 0.5 * root_s * (1.0 - x);
    const double pt = energy * std::sqrt(1.0 - y * y);
    emitted.momentum = boosted_along_z(
        rotated_about_z<double>({energy, pt, 0.0, energy * y}, angle_of_turns(random.uniform())),
        std::exp(rapidity));

    add_singlet(kind, total - emitted.momentum, root_s * std::sqrt(x), random, event);
    event.particles.push_back(emitted);
    event.process = h_event;
    event.shower_scale = root_s - 2.0 * pt;
    return event;
}

/// Any channel, with soft and collinear emissions, masses from 50 GeV and fractions up to 0.9.
inline mcnlo::Event any_hard_event(double energy, mcnlo::RandomStream& random) {
    using namespace mcnlo;
    const auto pick = [&](int count) { return static_cast<int>(random.uniform() * count); };
    const auto parton = [&] {
        const int id = pick(11) - 5;
        return id == 0 || pick(4) == 0 ? gluon : id;
    };
    const double mass = 50.0 * std::pow(0.4 * energy / 50.0, random.uniform());
    const double rapidity = (2.0 * random.uniform() - 1.0) * std::log(0.9 * energy / mass);
    const auto kind = static_cast<Singlet>(pick(4));
    const int id = parton();
    if (pick(2) == 0) {
        return s_event_of(id, mass, rapidity, kind, random);
    }
    const int parent = id == gluon ? parton() : (pick(2) == 0 ? id : gluon);
    const auto leg = static_cast<std::size_t>(pick(2));
    const double x = 1.0 - 0.95 * std::pow(1e-3, random.uniform());
    const double y = std::tanh(12.0 * random.uniform() - 6.0);
    return h_event_of(id, parent, leg, mass, rapidity, x, y, kind, random);
}

}  // namespace support
