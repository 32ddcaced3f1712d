#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/process/detail/lepton_masses.hpp"
#include "mcnlo/processes.hpp"
#include "support/drell_yan.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// The squared matrix element of an event without lepton masses, with its taus exchanged or not.
double squared_amplitude(const AnyProcess& process, const Event& event, bool exchanged) {
    const auto& particles = event.particles;
    const double boost = std::sqrt(particles[1].momentum.e / particles[0].momentum.e);
    std::vector<FourVector<Pack>> p;
    for (const Particle& particle : particles) {
        if (particle.status != Status::resonance) {
            const auto [e, x, y, z] = boosted_along_z(particle.momentum, boost);
            p.push_back({e, x, y, z});
            if (exchanged && particle.id == -15) {
                std::swap(p.back(), p[p.size() - 2]);
            }
        }
    }
    const ProcessInfo& info = process.info();
    const int emitted = p.size() > 2 + info.outgoing.size() ? particles.back().id : 0;
    const Channel channel = *std::ranges::find_if(
        emitted == 0 ? info.born_channels : info.real_channels, [&](const Channel& c) {
            return c.first == particles[0].id && c.second == particles[1].id &&
                   c.emitted == emitted;
        });
    const Initial initial = channel.first == gluon    ? Initial::gluon_quark
                            : channel.second == gluon ? Initial::quark_gluon
                                                      : Initial::quarks;
    return (emitted == 0 ? process.born(p) : process.real(p, initial)).of(channel)[0];
}

const Particle& particle_with(const Event& event, int id) {
    return *std::ranges::find(event.particles, id, &Particle::id);
}

/// On a narrow Z, the matrix element is L A + R B, with the squared couplings L and R of the tau,
/// and exchanging the taus exchanges A and B. So the summed matrix elements, which are checked
/// against other programs, say what the share of each helicity is.
void check_helicities(const std::string& name, Lepton first, Lepton second, Matching matching) {
    const Electroweak narrow{.width_z = 0.01};
    const AnyProcess process = program::make_process(
        name, {first, second, {91.17, 91.2}, {60.0, 100.0}, Diagrams::doubly_resonant}, narrow);
    const double left = detail::square(0.5 - narrow.sin2_theta_w());
    const double right = detail::square(narrow.sin2_theta_w());
    auto generator = support::generator_of(
        Matched{process, Collider::pp(13'600.0), Pythia8Shower{}, {}, {.matching = matching}}, 0.1);
    // For Born events and each kind of real one: the excess of left-handed taus, and its slope.
    std::map<std::string, std::array<support::Mean, 2>> excess;
    for (const Event& event : generator.events(6000)) {
        const double helicity = particle_with(event, 15).helicity;
        REQUIRE(std::abs(helicity) == 1.0);
        REQUIRE(particle_with(event, -15).helicity == -helicity);
        const Event massless = detail::without_lepton_masses(event, process.info());
        const double ratio = squared_amplitude(process, massless, true) /
                             squared_amplitude(process, massless, false);
        const double share = left * (left - right * ratio) / (left * left - right * right);
        const auto& particles = event.particles;
        auto& means = excess[particles[0].id == gluon       ? "g q"
                             : particles[1].id == gluon     ? "q g"
                             : particles.back().id == gluon ? "q q"
                                                            : "Born"];
        const double residual = (helicity < 0.0 ? 1.0 : 0.0) - share;
        means[0].add(residual);
        means[1].add(residual * (share - 0.6));
    }
    CHECK(excess.size() >= 3);
    for (const auto& [kind, means] : excess) {
        CAPTURE(name, matching, kind);
        CHECK(support::pull(means[0].estimate(), {0.0, 0.0}) < 4.0);
        CHECK(support::pull(means[1].estimate(), {0.0, 0.0}) < 4.0);
    }
}

/// The vector boson of the tests, with other codes.
struct Relabelled : support::VectorBoson {
    int outgoing;
    int resonance = 0;

    [[nodiscard]] ProcessInfo info() const {
        ProcessInfo info = VectorBoson::info();
        info.outgoing[0].id = outgoing;
        if (resonance != 0) {
            info.resonances = {{resonance, {0}}};
        }
        return info;
    }
};

/// Notes a random number in each event.
struct Stamped : support::VectorBoson {
    static void finish(std::span<Event* const> events, RandomStream& random) {
        for (Event* event : events) {
            event->particles[2].helicity = random.uniform();
        }
    }
};

}  // namespace

TEST_CASE("the helicities of a tau pair follow the amplitudes, with and without a parton") {
    using enum Lepton;
    for (const Matching matching : {Matching::additive, Matching::positive}) {
        check_helicities("z", tau, muon, matching);
        check_helicities("zh", tau, muon, matching);
    }
    check_helicities("zz", tau, muon, Matching::positive);
    check_helicities("zz", electron, tau, Matching::additive);
    check_helicities("w+z", muon, tau, Matching::additive);
    check_helicities("w-z", muon, tau, Matching::positive);
}

TEST_CASE("a tau from a W is left-handed, and only taus have a helicity") {
    using enum Lepton;
    for (const auto& [name, decays] :
         {std::pair{"w+", Decays{tau}}, std::pair{"w-h", Decays{tau}},
          std::pair{"w-z", Decays{tau}}, std::pair{"ww-leptonic", Decays{tau}},
          std::pair{"ww-leptonic", Decays{muon, tau}}}) {
        CAPTURE(name);
        auto generator = support::generator_of(Matched{program::make_process(name, decays),
                                                       Collider::pp(13'600.0),
                                                       Pythia8Shower{},
                                                       {.order = Order::lo}},
                                               0.1);
        for (const Event& event : generator.events(20)) {
            for (const Particle& particle : event.particles) {
                REQUIRE(particle.helicity == (particle.id == 15    ? -1.0
                                              : particle.id == -15 ? 1.0
                                                                   : unknown_helicity));
            }
        }
    }
}

TEST_CASE("damping takes no notice of lepton masses") {
    const AnyProcess process =
        program::make_process("z", {.first = Lepton::tau, .mll = {4.0, 8.0}});
    const Matched model{
        process, Collider::pp(1000.0), Herwig6Shower{}, {}, support::positive_matching()};
    auto generator = support::generator_of(model, 0.1);
    int damped = 0;
    for (const Event& event : generator.events(200)) {
        if (event.process != s_event) {
            continue;
        }
        REQUIRE(particle_with(event, 15).mass > 1.7);
        const Event massless = detail::without_lepton_masses(event, process.info());
        const double q = model.damping(event, 0, event.particles[0].id, {0.7, 0.6}, 1.0);
        REQUIRE_THAT(
            q, WithinRel(model.damping(massless, 0, event.particles[0].id, {0.7, 0.6}, 1.0), 1e-9));
        damped += q < 1.0 ? 1 : 0;
    }
    CHECK(damped > 10);
}

TEST_CASE("a process finishes every event, S and H, with random numbers of their own") {
    static_assert(FinishesEvents<Stamped> && !FinishesEvents<support::VectorBoson>);
    const Matched model{Stamped{}, Collider::pp(1000.0), Pythia8Shower{}};
    const Matched plain{support::VectorBoson{}, Collider::pp(1000.0), Pythia8Shower{}};
    auto generator = support::generator_of(model, 0.1);
    std::vector<Event> events;
    support::Mean mean;
    for (const Event& event : generator.events(2000)) {
        events.push_back(event);
        mean.add(event.particles[2].helicity);
    }
    CHECK(support::pull(mean.estimate(), {0.5, 0.0}) < 4.0);
    auto other = support::generator_of(plain, 0.1);
    for (const Event& event : other.events(2000)) {
        REQUIRE(event.particles[2].momentum.x == events[event.number].particles[2].momentum.x);
    }
}

TEST_CASE("a Process with coloured particles is refused wherever it is used") {
    const Collider collider = Collider::pp(1000.0);
    for (const Relabelled& process :
         {Relabelled{{}, 6}, Relabelled{{}, gluon}, Relabelled{{}, -2203}, Relabelled{{}, 1000021},
          Relabelled{{}, 34, -6}}) {
        CHECK_THROWS_WITH((Matched{process, collider, Pythia8Shower{}}), mentions("the coloured"));
        CHECK_THROWS_WITH((FixedOrder{process, collider}), mentions("the coloured"));
        CHECK_THROWS_AS(check_limits(process, Pythia8Shower{}), InputError);
    }
}
