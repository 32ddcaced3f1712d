#include <algorithm>
#include <cmath>

#include "mcnlo/shower/builtin_shower.hpp"
#include "samples/sample_support.hpp"

using namespace mcnlo;
using namespace sample_support;

namespace {

/// The built-in proton with this share of neutrons by isospin, and its gluon rescaled.
struct Nucleon {
    double neutrons;
    double gluons = 1.0;
    BuiltinDensity proton{};

    [[nodiscard]] Partons<double> xf(double x, double mu) const {
        const Partons<double> own = proton.xf(x, mu);
        Partons<double> mixed = own;
        for (const int id : {1, 2, -1, -2}) {
            mixed[id] = std::lerp(own[id], own[(id > 0 ? 3 : -3) - id], neutrons);
        }
        mixed[gluon] *= gluons;
        return mixed;
    }
    [[nodiscard]] double alpha_s(double mu) const { return proton.alpha_s(mu); }
};

const Collider at_rest = Collider::pp(8000.0);
/// The same beams at a rapidity of ln 2.
const Collider moving = Collider::pp(8000.0, 2000.0);

bool is_boost_of(const Event& event, const Event& other) {
    return std::ranges::equal(
        event.particles, other.particles, [](const Particle& a, const Particle& b) {
            const auto& [e, x, y, z] = b.momentum;
            const FourVector<double> miss =
                a.momentum - FourVector<double>{1.25 * e + 0.75 * z, x, y, 1.25 * z + 0.75 * e};
            return a.id == b.id && std::abs(miss.e) + std::hypot(miss.x, miss.y, miss.z) < 1e-6 * e;
        });
}

}  // namespace

TEST_CASE("Unequal beams give the boosted events of equal ones") {
    const auto check = [](const AnyQcdProcess& process, const AnyShower& shower,
                          Matching matching) {
        const auto equal = trials_of({process, at_rest, shower, {}, {matching}}, 20);
        const auto unequal = trials_of({process, moving, shower, {}, {matching}}, 20);
        for (std::size_t index = 0; index < equal.size(); ++index) {
            CAPTURE(process.info().name, matching, index);
            CHECK_THAT(unequal[index].value,
                       WithinAbs(equal[index].value, 1e-4 * equal[index].magnitude));
            CHECK(is_boost_of(unequal[index].event, equal[index].event));
        }
    };
    check(singlet("w"), Pythia8Shower{}, Matching::positive);
    check(singlet("ww"), Herwig6Shower{{}, LongitudinalProjection{}}, Matching::additive);
    check(ZJet{}, Pythia8Shower{}, Matching::additive);
    CHECK_THROWS_WITH(Collider::pp(100.0, -1.0), mentions("beam-energies must be positive"));
}

TEST_CASE("The built-in shower commutes with that boost") {
    const auto showered = [](const Collider& collider) {
        const Matched model{singlet("z"),
                            collider,
                            Herwig6Shower{{}, LongitudinalProjection{}},
                            {},
                            support::positive_matching()};
        const BuiltinShower shower{
            model.run_info({}), BuiltinDensity{}, {.damping = damping_of(model)}};
        std::vector<Event> events;
        for (Trial& trial : trials_of(model, 30)) {
            if (trial.magnitude > 0.0) {
                trial.event.number = events.size();
                events.push_back(shower(trial.event).value());
            }
        }
        return events;
    };
    const std::vector<Event> events = showered(moving);
    CHECK(events.size() > 30);
    CHECK(std::ranges::equal(events, showered(at_rest), is_boost_of));
}

TEST_CASE("The cross section is linear in the second beam's PDF, and symmetric in the beams") {
    const auto with = [](double neutrons) {
        return trials_of({singlet("w+"), moving, Pythia8Shower{}, {.pdf_2 = Nucleon{neutrons}}},
                         20);
    };
    const auto proton = with(0.0);
    const auto neutron = with(1.0);
    const auto lead = with(0.6);
    const auto one_pdf = trials_of({singlet("w+"), moving, Pythia8Shower{}}, 20);
    for (std::size_t index = 0; index < lead.size(); ++index) {
        const double tolerance = 1e-5 * lead[index].magnitude;
        CHECK_THAT(lead[index].value,
                   WithinAbs(0.4 * proton[index].value + 0.6 * neutron[index].value, tolerance));
        CHECK_THAT(proton[index].value, WithinAbs(one_pdf[index].value, tolerance));
    }
    const Options second{.pdf_2 = Nucleon{1.0}};
    const Options first{.pdf = Nucleon{1.0}, .pdf_2 = BuiltinDensity{}};
    const Estimate plus =
        support::integrated(Matched{singlet("w+"), moving, Pythia8Shower{}, second}, 2e-3).integral;
    CHECK(support::pull(
              plus, support::integrated(FixedOrder{singlet("w+"), moving, first}, 2e-3).integral) <
          3.5);
}

TEST_CASE("Showers evolve each beam in its own PDF") {
    SECTION("Pythia's first emission finds no gluon in a beam that has none") {
        const Matched model{singlet("z"),
                            at_rest,
                            Pythia8Shower{},
                            {.pdf_2 = Nucleon{0.0, 0.0}},
                            support::positive_matching()};
        std::array<int, 2> gluons{};
        for (const Trial& trial : trials_of(model, 300)) {
            for (std::size_t leg = 0;
                 trial.magnitude > 0.0 && trial.event.process == s_event && leg < 2; ++leg) {
                gluons[leg] += trial.event.particles[leg].id == gluon ? 1 : 0;
            }
        }
        CHECK(gluons[0] >= 5);
        CHECK(gluons[1] == 0);
    }
    SECTION("The built-in shower leads a neutron back to its down quarks") {
        const Options options{.order = Order::lo, .pdf_2 = Nucleon{1.0}};
        auto generator =
            support::generator_of({singlet("higgs"), moving, Herwig6Shower{}, options}, 0.05);
        CHECK_THROWS_WITH((BuiltinShower{generator.run_info(), BuiltinDensity{}}),
                          mentions("pdf_2"));
        const BuiltinShower shower{
            generator.run_info(), BuiltinDensity{}, {.pdf_2 = options.pdf_2}};
        std::array<support::Mean, 2> commoner;
        for (const Event& event : generator.events(3000)) {
            const Event after = shower(event).value_or(Event{});
            REQUIRE_FALSE(after.particles.empty());
            commoner[0].add(after.particles[0].id == 2 ? 1.0 : 0.0);
            commoner[1].add(after.particles[1].id == 1 ? 1.0 : 0.0);
        }
        CHECK(commoner[0].estimate().value > 0.55);
        CHECK(support::pull(commoner[0].estimate(), commoner[1].estimate()) < 3.5);
    }
}
