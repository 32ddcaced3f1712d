#include "mcnlo/process/detail/lepton_masses.hpp"

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/process/detail/singlet_check.hpp"
#include "mcnlo/processes.hpp"
#include "support/catch.hpp"

namespace {

using namespace mcnlo;

/// An event with the particles of `info` and a gluon, at random, as EventRecord lays it out.
Event random_event_of(const ProcessInfo& info, RandomStream& random) {
    const double boost = std::exp(6.0 * random.uniform() - 3.0);
    const auto flight = [&](double mass) {
        const auto component = [&] { return 400.0 * (random.uniform() - 0.5); };
        FourVector<> p{0.0, component(), component(), component()};
        p.e = std::sqrt(mass * mass + pt_squared(p) + p.z * p.z);
        return boosted_along_z(p, boost);
    };
    Event event;
    auto& particles = event.particles;
    particles.resize(2, {.id = 1, .status = Status::incoming});
    for (const Resonance& resonance : info.resonances) {
        particles.push_back({.id = resonance.id, .status = Status::resonance, .mothers = {1, 2}});
    }
    for (const auto& [id, mass] : info.outgoing) {
        particles.push_back({.id = id, .mothers = {1, 2}, .momentum = flight(mass), .mass = mass});
    }
    for (std::size_t i = 0; i < info.resonances.size(); ++i) {
        Particle& mother = particles[2 + i];
        for (const std::size_t position : info.resonances[i].products) {
            Particle& product = particles[2 + info.resonances.size() + position];
            product.mothers.fill(3 + static_cast<int>(i));
            mother.momentum += product.momentum;
        }
        mother.mass = std::sqrt(mass_squared(mother.momentum));
    }
    particles.push_back({gluon, Status::outgoing, {1, 2}, {501, 502}, flight(0.0)});
    return event;
}

double gap_between(const FourVector<>& a, const FourVector<>& b) {
    return std::abs(a.e - b.e) + std::abs(a.x - b.x) + std::abs(a.y - b.y) + std::abs(a.z - b.z);
}

FourVector<> products_of(const Event& event, int mother) {
    FourVector<> sum{};
    for (const Particle& particle : event.particles) {
        sum += particle.mothers[0] == mother ? particle.momentum : FourVector<>{};
    }
    return sum;
}

/// `unmoved` are the positions in the event that must keep their momenta.
void check_lepton_masses(const ProcessInfo& info, const std::vector<std::size_t>& unmoved) {
    CAPTURE(info.name);
    RandomStream random{1, info.name};
    double worst = 0.0;
    for (int trial = 0; trial < 300; ++trial) {
        const Event before = random_event_of(info, random);
        Event after = before;
        detail::give_lepton_masses(after);
        const Event undone = detail::without_lepton_masses(after, info);
        const double energy = products_of(before, 1).e;
        const auto note = [&](const FourVector<>& a, const FourVector<>& b) {
            worst = std::max(worst, gap_between(a, b) / energy);
        };
        note(products_of(after, 1), products_of(before, 1));
        for (const std::size_t i : unmoved) {
            note(after.particles[i].momentum, before.particles[i].momentum);
        }
        note(after.particles.back().momentum, before.particles.back().momentum);
        for (std::size_t i = 2; i < after.particles.size(); ++i) {
            const Particle& particle = after.particles[i];
            const double given = before.particles[i].mass;
            REQUIRE(particle.mass == (given > 0.0 ? given : detail::lepton_mass(particle.id)));
            REQUIRE(std::abs(mass_squared(particle.momentum) - particle.mass * particle.mass) <
                    1e-12 * energy * energy);
            REQUIRE(undone.particles[i].mass == given);
            note(undone.particles[i].momentum, before.particles[i].momentum);
            if (particle.status == Status::resonance) {
                note(products_of(after, static_cast<int>(i + 1)), particle.momentum);
            }
        }
    }
    CHECK(worst < 1e-10);
}

}  // namespace

TEST_CASE("leptons get their masses, resonances keep their momenta, and both can be undone") {
    check_lepton_masses({"pairs", {{16}, {-15}, {11}, {-11}}, {{24, {0, 1}}, {23, {2, 3}}}},
                        {2, 3});
    check_lepton_masses({"apart", {{15}, {13}, {-15}, {-13}}, {{23, {0, 2}}, {23, {1, 3}}}},
                        {2, 3});
    check_lepton_masses({"four", {{15}, {-15}, {13}, {-13}}, {{25, {0, 1, 2, 3}}}}, {2});
    check_lepton_masses({"no resonance", {{15}, {-15}, {25, 125.0}}}, {4});
    check_lepton_masses({"heavy sister", {{15}, {24, 80.0}}, {{9900012, {0, 1}}}}, {2});
    check_lepton_masses({"with a photon", {{22}, {15}}, {{4000015, {0, 1}}}}, {2});
    check_lepton_masses({"lone lepton", {{-15}, {13}, {24, 80.0}}, {{9900012, {1, 2}}}}, {});
    check_lepton_masses({"own masses", {{15, 1.7}, {-15, 1.7}}, {{23, {0, 1}}}}, {2, 3, 4});
}

TEST_CASE("a pair keeps its direction in its rest frame, down to its threshold") {
    const double tau = detail::lepton_mass(15);
    CHECK_THAT(tau, WithinAbs(1.777, 2e-4));
    const auto pair_of = [](double energy) {
        return Event{
            {{},
             {},
             {23, Status::resonance, {1, 2}, {}, {2.0 * energy, 0, 0, 0}, 2.0 * energy},
             {15, Status::outgoing, {3, 3}, {}, {energy, 0.6 * energy, 0, 0.8 * energy}},
             {-15, Status::outgoing, {3, 3}, {}, {energy, -0.6 * energy, 0, -0.8 * energy}}}};
    };
    for (const double energy : {45.0, 2.0, tau}) {
        Event event = pair_of(energy);
        detail::give_lepton_masses(event);
        const double p = std::sqrt(energy * energy - tau * tau);
        CHECK(gap_between(event.particles[3].momentum, {energy, 0.6 * p, 0.0, 0.8 * p}) < 1e-7);
    }
    Event too_light = pair_of(1.7);
    CHECK_THROWS_WITH(detail::give_lepton_masses(too_light), mentions("below their threshold"));
}

TEST_CASE("a window that starts below threshold is refused, and no cut starts at it") {
    using program::make_process;
    for (const auto& [lepton, word] :
         {std::pair{Lepton::electron, "e lepton"}, std::pair{Lepton::muon, "mu lepton"},
          std::pair{Lepton::tau, "tau lepton"}}) {
        const double mass = detail::lepton_mass(static_cast<int>(lepton));
        const Lepton other = lepton == Lepton::electron ? Lepton::muon : Lepton::electron;
        for (const char* name : {"w+", "w-", "w+h", "w-z", "ww-leptonic"}) {
            CAPTURE(name, word);
            CHECK_THROWS_WITH(make_process(name, {lepton, other, {66.0, 116.0}, {0.99 * mass}}),
                              mentions(word));
            CHECK(make_process(name, {lepton, other}).info().min_mass >= mass);
        }
        CHECK_THROWS_WITH(make_process("zh", {lepton, other, {1.99 * mass}}), mentions(word));
        CHECK(make_process("zh", {lepton, other, {}}).info().min_mass >= 125.0 + 2.0 * mass);
        for (const char* name : {"z", "zz"}) {
            CHECK_THROWS_AS(make_process(name, {lepton, other, {1.99 * mass}}), InputError);
        }
        CHECK_THROWS_AS(make_process("w+z", {other, lepton, {1.99 * mass}}), InputError);
    }
    CHECK_THROWS_WITH(make_process("z", {.first = Lepton::tau, .mll = {2.0, 10.0}}),
                      mentions("two tau leptons"));
    CHECK_NOTHROW(make_process("z", {.first = Lepton::tau, .mll = {3.56, 10.0}}));
}

TEST_CASE("coloured particles are known by their codes") {
    for (const int id :
         {1,       -5,      6,       -6,      7,       8,        9,       21,      42,
          1103,    2101,    -3203,   5503,    1000001, -1000006, 2000005, 1000021, 3100021,
          4000002, 4900001, 5100021, 5100002, 6000006, 9900443,  9940003, 9951003}) {
        CAPTURE(id);
        CHECK(detail::is_coloured(id));
    }
    for (const int id : {11,      -16,     17,      22,      23,      -24,     25,        32,
                         37,      39,      55,      111,     443,     553,     2212,      100443,
                         1000022, 1000024, 2000013, 3000113, 4000011, 4900021, 4900101,   5000039,
                         9000001, 9000005, 9900012, 9900024, 9900041, 9900440, 1000010020}) {
        CAPTURE(id);
        CHECK(!detail::is_coloured(id));
    }
}
