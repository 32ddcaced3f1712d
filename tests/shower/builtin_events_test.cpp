#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <ranges>
#include <string>
#include <thread>
#include <vector>

#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/shower/builtin_shower.hpp"
#include "support/catch.hpp"
#include "support/hard_events.hpp"

namespace builtin_events_test {

using namespace mcnlo;
using support::herwig6_run;
using support::Singlet;

/// Negative at small and large x, and without heavy quarks.
struct RaggedDensity {
    [[nodiscard]] static Partons<double> xf(double x, double mu) {
        Partons<double> all = BuiltinDensity{}.xf(x, mu);
        all[gluon] *= std::tanh(std::log(x * mu / 1e-3));
        all[3] = all[-3] = x > 0.3 ? 0.0 : all[3];
        all[-1] *= 1.0 - 4.0 * x;
        all[4] = all[-4] = all[5] = all[-5] = 0.0;
        return all;
    }
    [[nodiscard]] static double alpha_s(double /*mu*/) { return 0.13; }
};

double distance(const FourVector<double>& a, const FourVector<double>& b) {
    const FourVector<double> d = a - b;
    return std::abs(d.e) + std::abs(d.x) + std::abs(d.y) + std::abs(d.z);
}

FourVector<double> outgoing_sum(const Event& event, bool with_partons) {
    FourVector<double> sum{};
    for (const Particle& particle : event.particles) {
        if (particle.status == Status::outgoing &&
            (with_partons || particle.colours == std::array{0, 0})) {
            sum += particle.momentum;
        }
    }
    return sum;
}

/// Each colour line has two ends, and each flavour, and hence the charge, is conserved.
bool conserves_colour_and_flavour(const Event& event) {
    std::map<int, std::array<int, 2>> ends;
    std::map<int, int> flavours;
    for (const Particle& particle : event.particles) {
        const bool incoming = particle.status == Status::incoming;
        const bool quark = std::abs(particle.id) <= 5;
        flavours[std::abs(particle.id)] += quark ? ((particle.id > 0) == incoming ? 1 : -1) : 0;
        for (std::size_t line = 0; line < 2; ++line) {
            const int tag = particle.colours[line];
            if ((tag != 0) !=
                    (particle.id == gluon || (quark && (particle.id < 0) == (line == 1))) ||
                (tag != 0 && tag == particle.colours[1 - line])) {
                return false;
            }
            ++ends[tag][incoming ? 1 - line : line];
        }
    }
    ends.erase(0);
    return std::ranges::all_of(ends, [](const auto& e) { return e.second == std::array{1, 1}; }) &&
           std::ranges::all_of(flavours, [](const auto& f) { return f.second == 0; });
}

/// The greatest violation of anything that the reconstruction promises, over the energy.
double kinematic_error(const Event& hard, const Event& showered, bool keeps_rapidity) {
    const FourVector<double> incoming =
        showered.particles[0].momentum + showered.particles[1].momentum;
    std::vector<double> errors{distance(incoming, outgoing_sum(showered, true)) / incoming.e};
    for (const Particle& particle : showered.particles) {
        const FourVector<double>& p = particle.momentum;
        errors.push_back(
            p.e > 0.0 ? std::abs(mass_squared(p) / p.e / p.e - detail::square(particle.mass / p.e))
                      : 1.0);
    }
    if (showered.particles[2].status == Status::resonance) {
        const auto& p = showered.particles;
        errors.push_back(distance(p[2].momentum, p[3].momentum + p[4].momentum) / incoming.e);
    }
    const FourVector<double> before = outgoing_sum(hard, false);
    const FourVector<double> after = outgoing_sum(showered, false);
    if (hard.process == s_event || hard.particles[2].id == 13) {
        errors.push_back(std::abs(mass_squared(after) - mass_squared(before)) / after.e / after.e);
    }
    if (hard.process == s_event) {
        errors.push_back(keeps_rapidity ? std::abs(after.z / after.e - before.z / before.e)
                                        : std::abs(after.z - before.z) / after.e);
        // The MC term assumes that this recoil leaves the angles in the singlet's frame alone.
        const double mass = std::sqrt(mass_squared(before));
        for (std::size_t i = 2; i < hard.particles.size(); ++i) {
            const auto rest =
                RapidityProjection::to_rest_frame(hard.particles[i].momentum, {before, mass, 0});
            errors.push_back(distance(RapidityProjection::to_laboratory(rest, {after, mass, 0}),
                                      showered.particles[i].momentum) /
                             after.e);
        }
    }
    return *std::ranges::max_element(errors, [](double a, double b) { return !(a >= b); });
}

void check_sound(const RunInfo& run, const Event& hard, const Event& showered) {
    const double error = kinematic_error(hard, showered, run.settings[0].value == "rapidity");
    const bool from_valence = std::ranges::all_of(detail::both_legs, [&](Leg leg) {
        const Particle& parton = showered.particles[leg];
        const int id = run.beams[leg] > 0 ? parton.id : -parton.id;
        return (id == 1 || id == 2) && parton.momentum.e < run.beam_energies[leg];
    });
    const bool conserves = conserves_colour_and_flavour(showered);
    if (!(error < 1e-9) || !from_valence || !conserves || showered.weight != hard.weight) {
        CAPTURE(error, from_valence, conserves);
        FAIL("event " << hard.number);
    }
}

void check_events(const RunInfo& run, const AnyDensity& density, const ShowerOptions& options,
                  std::uint64_t count) {
    const BuiltinShower shower{run, density, options};
    RandomStream random{1, "hard events"};
    std::uint64_t kept = 0;
    Event showered;
    for (std::uint64_t number = 0; number < count; ++number) {
        Event hard = support::any_hard_event(2.0 * run.beam_energies[0], random);
        hard.number = number;
        kept += shower(hard, showered) ? 1U : 0U;
        check_sound(run, hard, showered);
    }
    CHECK(kept == count);
}

void check_all_setups(std::uint64_t count) {
    check_events(herwig6_run(13'600.0), BuiltinDensity{}, {}, count);
    check_events(herwig6_run(13'600.0), BuiltinDensity{}, {.retry = Retry::event}, count);
    check_events(herwig6_run(1960.0, -2212, "longitudinal"), BuiltinDensity{}, {}, count);
    check_events(herwig6_run(1e5, 2212, "longitudinal"), BuiltinDensity{},
                 {.quark_cutoff = 0.05, .spacelike_cutoff = 1.0}, count);
    // Many of these events sit where the densities vanish, as no generated event would.
    check_events(herwig6_run(13'600.0), RaggedDensity{},
                 {.quark_cutoff = 2.0, .gluon_cutoff = 1.0, .spacelike_cutoff = 5.0}, count);
}

TEST_CASE("showered events conserve momentum, flavour and colour", "[builtin]") {
    check_all_setups(2500);
}

TEST_CASE("many showered events conserve momentum, flavour and colour", "[.validation]") {
    check_all_setups(50'000);
}

bool same_particles(const Event& a, const Event& b) {
    return std::ranges::equal(a.particles, b.particles, [](const Particle& p, const Particle& q) {
        return p.id == q.id && p.colours == q.colours && distance(p.momentum, q.momentum) == 0.0;
    });
}

TEST_CASE("a shower depends on the seed and the event's number alone", "[builtin]") {
    const BuiltinShower shower{herwig6_run(13'600.0), BuiltinDensity{}};
    RandomStream random{2, "hard events"};
    std::vector<Event> events(200);
    for (std::size_t i = 0; i < events.size(); ++i) {
        events[i] = support::any_hard_event(13'600.0, random);
        events[i].number = i;
        events[i].variations = {2.0, -3.0};
    }
    // Backwards, in place, and on another thread at the same time.
    std::vector<Event> in_place = events;
    std::vector<Event> copies(events.size());
    {
        const std::jthread other{[&] {
            std::ranges::for_each(std::views::reverse(in_place),
                                  [&](Event& event) { shower(event, event); });
        }};
        std::ranges::transform(events, copies.begin(),
                               [&](const Event& event) { return shower(event).value_or(event); });
    }
    CHECK(std::ranges::equal(copies, in_place, same_particles));
    CHECK(copies[7].number == 7);
    CHECK(copies[7].variations == events[7].variations);

    const BuiltinShower reseeded{herwig6_run(13'600.0), BuiltinDensity{}, {.seed = 2}};
    CHECK_FALSE(same_particles(reseeded(events[7]).value_or(copies[7]), copies[7]));
    events[7].number = 8;
    CHECK_FALSE(same_particles(shower(events[7]).value_or(copies[7]), copies[7]));
}

/// The loop of docs/shower.md.
std::size_t particles_after(const RunInfo& run, const std::vector<Event>& events, double cutoff) {
    const mcnlo::BuiltinShower shower{run, mcnlo::BuiltinDensity{}, {.gluon_cutoff = cutoff}};
    std::size_t particles = 0;
    mcnlo::Event showered;
    for (const mcnlo::Event& event : events) {
        shower(event, showered);
        particles += showered.particles.size();
    }
    return particles;
}

TEST_CASE("a higher cutoff leaves fewer partons", "[builtin]") {
    RandomStream random{5, "hard events"};
    std::vector events(300, support::s_event_of(gluon, 125.0, 0.0, Singlet::boson, random));
    for (std::size_t i = 0; i < events.size(); ++i) {
        events[i].number = i;
    }
    const RunInfo run = herwig6_run(13'600.0);
    CHECK(particles_after(run, events, 3.0) < particles_after(run, events, 0.1));
}

TEST_CASE("events at the kinematic limit are kept, and are sound", "[builtin]") {
    RandomStream random{3, "hard events"};
    const auto pick = [&](int count) { return static_cast<int>(random.uniform() * count); };
    const auto check = [&](const RunInfo& run, const ShowerOptions& options, std::uint64_t count) {
        const BuiltinShower shower{run, BuiltinDensity{}, options};
        const double energy = 2.0 * run.beam_energies[0];
        Event showered;
        for (std::uint64_t number = 0; number < count; ++number) {
            // One parton leaves its beam between a half and 1e-10 of the energy.
            const double first = 1.0 - 0.5 * std::pow(2e-10, detail::square(random.uniform()));
            const double second = pick(2) == 0 ? first : 0.3;
            const double mass = energy * std::sqrt(first * second);
            const double y = (pick(2) == 0 ? 0.5 : -0.5) * std::log(first / second);
            const int id =
                std::array{1, 2, -1, -2, 3, -4, 5, gluon}[static_cast<std::size_t>(pick(8))];
            const auto kind = static_cast<Singlet>(pick(4));
            const int parent = pick(2) == 0 ? id : (id == gluon ? -3 : gluon);
            const double x = 1.0 - 0.9 * std::pow(1e-4, random.uniform());
            const double angle = std::tanh(8.0 * random.uniform() - 4.0);
            Event hard = pick(2) == 0
                             ? support::s_event_of(id, mass, y, kind, random)
                             : support::h_event_of(id, parent, 0, mass, y, x, angle, kind, random);
            hard.number = number;
            REQUIRE(shower(hard, showered));
            check_sound(run, hard, showered);
        }
    };
    check(herwig6_run(100.0), {}, 3000);
    check(herwig6_run(200.0, -2212, "longitudinal"), {}, 3000);
    check(herwig6_run(13'600.0), {}, 3000);
    check(herwig6_run(120.0), {.quark_cutoff = 20.0, .gluon_cutoff = 20.0}, 1000);
    check(herwig6_run(200.0, -2212), {.retry = Retry::event}, 200);
}

TEST_CASE("a parton with all of its beam's energy is kept", "[builtin]") {
    RandomStream random{3, "hard events"};
    const BuiltinShower shower{herwig6_run(100.0), BuiltinDensity{}};
    const Event hard = support::s_event_of(gluon, 100.0, 0.0, Singlet::boson, random);
    Event showered;
    shower(hard, showered);
    CHECK(distance(outgoing_sum(showered, true), hard.particles[2].momentum) < 1e-12);
    CHECK(conserves_colour_and_flavour(showered));
}

TEST_CASE("leptons keep their masses and helicities", "[builtin]") {
    constexpr double tau = 1.77686;
    RandomStream random{6, "hard events"};
    const RunInfo run = herwig6_run(13'600.0);
    const BuiltinShower shower{run, BuiltinDensity{}};
    Event showered;
    for (std::uint64_t number = 0; number < 200; ++number) {
        Event hard = number % 2 == 0
                         ? support::s_event_of(2, 400.0, 1.0, Singlet::resonance_and_boson, random)
                         : support::h_event_of(2, gluon, 0, 400.0, 1.0, 0.6, 0.2,
                                               Singlet::resonance_and_boson, random);
        hard.number = number;
        const Particle& boson = hard.particles[2];
        const auto [first, second] =
            support::two_bodies(boson.momentum, boson.mass, tau, tau, random);
        hard.particles[3] = {15, Status::outgoing, {3, 3}, {}, first, tau, -1.0};
        hard.particles[4] = {-15, Status::outgoing, {3, 3}, {}, second, tau, 1.0};
        shower(hard, showered);
        check_sound(run, hard, showered);
        for (std::size_t index = 0; index < showered.particles.size(); ++index) {
            const Particle& particle = showered.particles[index];
            const bool is_tau = index == 3 || index == 4;
            REQUIRE(particle.helicity ==
                    (is_tau ? hard.particles[index].helicity : unknown_helicity));
            REQUIRE((!is_tau || std::abs(mass_squared(particle.momentum) - tau * tau) < 1e-7));
        }
    }
}

TEST_CASE("the hard process's PDF information is kept, and completed", "[builtin]") {
    RandomStream random{7, "hard events"};
    const BuiltinDensity density;
    const BuiltinShower shower{herwig6_run(2000.0, -2212), density};
    Event hard = support::s_event_of(2, 200.0, std::log(2.0), Singlet::boson, random);
    hard.mu_f = 150.0;
    Event showered = hard;
    shower(showered, showered);
    CHECK(showered.pdf.ids == std::array{2, -2});
    CHECK(showered.pdf.scale == 150.0);
    for (const auto& [leg, x] : {std::pair{Leg{0}, 0.2}, {Leg{1}, 0.05}}) {
        CHECK(std::abs(showered.pdf.x[leg] - x) < 1e-14);
        // The antiproton's anti-up is the proton's up.
        CHECK(std::abs(showered.pdf.xf[leg] - density.xf(x, 150.0)[2]) < 1e-12);
    }

    hard.pdf = {.ids = {1, gluon}, .x = {0.3, 0.4}, .xf = {7.0, 0.0}, .scale = 50.0};
    shower(hard, showered);
    CHECK(showered.pdf.ids == hard.pdf.ids);
    CHECK(showered.pdf.x == hard.pdf.x);
    CHECK(showered.pdf.scale == 50.0);
    CHECK(showered.pdf.xf == std::array{7.0, density.xf(0.4, 50.0)[gluon]});
}

TEST_CASE("the shower refuses what it cannot do", "[builtin]") {
    const auto message = [](const auto& action) -> std::string {
        try {
            action();
        } catch (const Error& error) {
            return error.what();
        }
        return "";
    };
    const auto refuses = [&](const RunInfo& run, const ShowerOptions& options, const char* word) {
        const std::string text =
            message([&] { static_cast<void>(BuiltinShower{run, BuiltinDensity{}, options}); });
        return text.find(word) != std::string::npos;
    };
    const RunInfo good = herwig6_run(13'600.0);
    const BuiltinShower shower{good, BuiltinDensity{}};
    RunInfo run = good;
    run.shower = "pythia8";
    CHECK(refuses(run, {}, "matched to pythia8"));
    run.shower = "";
    CHECK(refuses(run, {}, "which shower"));
    CHECK(refuses(shower.run_info(), {}, "already showered"));
    CHECK(refuses(herwig6_run(13'600.0, 11), {}, "protons"));
    CHECK(refuses(herwig6_run(13'600.0, 2212, "spectator"), {}, "projection"));
    run = good;
    run.settings.push_back({"process", "ttbar"});
    run.shower = "pythia8";
    CHECK(refuses(run, {}, "top quarks"));
    run = good;
    run.settings.push_back({"matching", "positive"});
    CHECK(refuses(run, {}, "damping"));
    CHECK(refuses(good, {.lambda = 164.0}, "shower-lambda"));
    CHECK(refuses(good, {.quark_cutoff = -1.0}, "shower-quark-cutoff"));
    CHECK(refuses(good, {.spacelike_cutoff = std::nan("")}, "shower-spacelike-cutoff"));

    RandomStream random{4, "hard events"};
    const Event fine = support::h_event_of(2, 2, 0, 400.0, 0.0, 0.5, 0.1, Singlet::boson, random);
    const auto rejects = [&](auto damage, const char* word) {
        Event event = fine;
        damage(event);
        return message([&] { static_cast<void>(shower(event)); }).find(word) != std::string::npos;
    };
    CHECK(rejects([](Event& e) { e.particles.clear(); }, "particles"));
    CHECK(rejects([](Event& e) { e.particles[2].momentum.x += 1.0; }, "conserve"));
    CHECK(rejects([](Event& e) { e.particles[2].momentum.x = std::nan(""); }, "momentum"));
    CHECK(rejects([](Event& e) { e.particles[3].colours[0] = 999; }, "colour"));
    CHECK(rejects([](Event& e) { e.particles[2].id = 1; }, "at most one parton"));
    CHECK(rejects([](Event& e) { e.particles[2].id = -6; }, "top quark"));
    CHECK(rejects([](Event& e) { e.particles[2].colours = {7, 8}; }, "coloured resonance"));
    CHECK(rejects([](Event& e) { e.particles[2].mothers = {9, 9}; }, "mother"));
    CHECK(rejects([](Event& e) { std::swap(e.particles[0], e.particles[1]); }, "+z"));
}

}  // namespace builtin_events_test
