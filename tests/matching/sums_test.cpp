#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/processes.hpp"
#include "support/event_defects.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

const Collider sums_collider = Collider::pp(13'000.0);

AnyProcess sum_of_decays(const std::string& name, const std::string& first,
                         const std::string& second = "mu", const MassWindow& mll = {66.0, 116.0},
                         const MassWindow& mlnu = {}) {
    return program::make_process(name, {.mll = mll,
                                        .mlnu = mlnu,
                                        .first_modes = decay_modes_named(first),
                                        .second_modes = decay_modes_named(second)});
}

/// The codes of the products of an event's bosons, in ascending order.
std::vector<int> products_in(const Event& event) {
    std::vector<int> ids;
    for (const Particle& particle : event.particles) {
        if (particle.mothers[0] > 2) {
            ids.push_back(particle.id);
        }
    }
    std::ranges::sort(ids);
    return ids;
}

struct SingleRun {
    AnyProcess process;
    std::vector<int> products;
};

/// The events of `sum` must give each final state the fixed-order cross section of its own run.
void check_against_single_runs(const AnyProcess& sum, const std::vector<SingleRun>& runs,
                               Matching matching, double precision) {
    CAPTURE(sum.info().name, matching);
    auto generator = support::generator_of(
        Matched{sum, sums_collider, Pythia8Shower{}, {}, {.matching = matching}}, precision);
    const Integration& whole = generator.integration();
    std::vector<support::Mean> parts(runs.size());
    for (const Event& event :
         generator.events(static_cast<std::uint64_t>(0.5 / (precision * precision)))) {
        const std::string defect = support::defect_of(event, whole.absolute.value);
        const std::vector<int> products = products_in(event);
        if (!defect.empty() || std::ranges::count(runs, products, &SingleRun::products) != 1) {
            FAIL("a final state that was not asked for, or " << defect);
        }
        for (std::size_t i = 0; i < runs.size(); ++i) {
            parts[i].add(products == runs[i].products ? event.weight : 0.0);
        }
    }
    Estimate total{};
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Estimate own =
            support::integrated(FixedOrder{runs[i].process, sums_collider}, precision, 2 + i)
                .integral;
        total = {total.value + own.value, std::hypot(total.error, own.error)};
        Estimate part = parts[i].estimate();
        part.error = std::hypot(part.error, precision * part.value);
        CAPTURE(runs[i].products);
        CHECK(support::pull(part, own) < 4.0);
    }
    CHECK(support::pull(whole.integral, total) < 4.0);
}

void check_sums(double precision) {
    // The tau's threshold lies inside this window.
    const MassWindow light{0.0, 2.5};
    const auto light_w = [&](const std::string& name, const std::string& modes) {
        return sum_of_decays(name, modes, "mu", {}, light);
    };
    check_against_single_runs(light_w("w", "e+tau"),
                              {{light_w("w+", "e"), {-11, 12}},
                               {light_w("w-", "e"), {-12, 11}},
                               {light_w("w+", "tau"), {-15, 16}},
                               {light_w("w-", "tau"), {-16, 15}}},
                              Matching::additive, precision);
    check_against_single_runs(sum_of_decays("wz", "e", "e+mu"),
                              {{sum_of_decays("w+z", "e", "e"), {-11, -11, 11, 12}},
                               {sum_of_decays("w-z", "e", "e"), {-12, -11, 11, 11}},
                               {sum_of_decays("w+z", "e", "mu"), {-13, -11, 12, 13}},
                               {sum_of_decays("w-z", "e", "mu"), {-13, -12, 11, 13}}},
                              Matching::positive, precision);
    check_against_single_runs(sum_of_decays("zz", "e+mu", "e+mu"),
                              {{sum_of_decays("zz", "e", "e"), {-11, -11, 11, 11}},
                               {sum_of_decays("zz", "e", "mu"), {-13, -11, 11, 13}},
                               {sum_of_decays("zz", "mu", "mu"), {-13, -13, 13, 13}}},
                              Matching::additive, precision);
}

}  // namespace

TEST_CASE("a sum of flavours and charges is the sum of the single runs") {
    check_sums(1e-2);
}

TEST_CASE("a sum is the sum of the single runs to 0.2%", "[.validation]") {
    check_sums(2e-3);
}

TEST_CASE("identical leptons and sums have the right limits") {
    const MassWindow wide{4.0};
    for (const AnyProcess& process :
         {sum_of_decays("zz", "e", "e"), sum_of_decays("zz", "e+nu+quarks", "e+nu+quarks", wide),
          sum_of_decays("wz", "e+quarks", "e+nu+quarks", wide), sum_of_decays("w-z", "e", "e"),
          sum_of_decays("ww-leptonic", "e+quarks", "e+quarks"), sum_of_decays("w", "all+quarks"),
          sum_of_decays("zh", "e+nu+quarks")}) {
        const LimitReport limits = check_limits(process, Pythia8Shower{});
        CAPTURE(process.info().name, limits.where, limits.deviation);
        CHECK(limits.passed());
    }
}

TEST_CASE("four electrons are half of two electrons and two muons but for their interference") {
    // With windows on the peak the interference is 0.1%, which is below these errors.
    const auto total = [](const std::string& second, std::uint64_t seed) {
        const FixedOrder calculation{sum_of_decays("zz", "e", second), sums_collider};
        return support::integrated(calculation, 4e-3, seed).integral;
    };
    const Estimate mixed = total("mu", 1);
    CHECK(support::pull(total("e", 2), {0.5 * mixed.value, 0.5 * mixed.error}) < 4.0);
}

TEST_CASE("turning the sampling with the quarks keeps the total with a light photon") {
    for (const char* const name : {"w+z", "zz"}) {
        const AnyProcess process = sum_of_decays(name, "e", "mu", {4.0});
        // The real emission of H events is a few percent of the total, so it is compared by itself.
        struct Unturned : AnyProcess {
            [[nodiscard]] ProcessInfo info() const {
                ProcessInfo plain = AnyProcess::info();
                plain.peaks_along_quarks = false;
                return plain;
            }
        };
        const auto hard = [](const AnyProcess& one, std::uint64_t seed) {
            const Matched model{one, sums_collider, Pythia8Shower{}};
            return support::integrated(model, 1.5e-2, seed).of("H").absolute;
        };
        CAPTURE(name);
        CHECK(support::pull(hard(process, 1), hard(Unturned{process}, 2)) < 4.0);
    }
}

TEST_CASE("events with quarks and taus among their decays are sound") {
    for (const AnyProcess& process :
         {sum_of_decays("z", "all+nu+quarks", "e", {4.0, 20.0}), sum_of_decays("wh", "tau+quarks"),
          sum_of_decays("wz", "tau+quarks", "tau+quarks"), sum_of_decays("zz", "e+tau", "tau")}) {
        CAPTURE(process.info().name);
        const Matched model{process, sums_collider, Herwig6Shower{}, {.order = Order::lo}};
        auto generator = support::generator_of(model, 0.05);
        for (const Event& event : generator.events(300)) {
            REQUIRE(support::defect_of(event, generator.integration().absolute.value).empty());
            std::map<int, double> spins;
            for (const Particle& particle : event.particles) {
                const bool is_tau = std::abs(particle.id) == 15;
                REQUIRE(std::abs(particle.helicity) == (is_tau ? 1.0 : unknown_helicity));
                spins[particle.mothers[0]] += is_tau ? particle.helicity : 0.0;
            }
            for (int mother = 3; event.particles[mother - 1].status == Status::resonance;
                 ++mother) {
                const int boson = event.particles[mother - 1].id;
                REQUIRE((spins[mother] == 0.0 || spins[mother] * 24.0 == boson));
            }
        }
    }
}

TEST_CASE("damping takes no notice of an event's flavours") {
    const auto model_of = [](const std::string& modes) {
        return Matched{sum_of_decays("w", modes),
                       sums_collider,
                       Herwig6Shower{},
                       {},
                       support::positive_matching()};
    };
    const Matched sum = model_of("all+quarks");
    const Matched electrons = model_of("e");
    auto generator = support::generator_of(sum, 0.1);
    int damped = 0;
    for (const Event& event : generator.events(100)) {
        auto& particles = event.particles;
        if (event.process != s_event) {
            continue;
        }
        Event plain = event;
        const int sign = particles[2].id / 24;
        const FourVector<> at_rest =
            boosted_to_rest(particles[3].momentum, particles[2].momentum, particles[2].mass);
        const double size = std::sqrt(pt_squared(at_rest) + at_rest.z * at_rest.z);
        const FourVector<> first = boosted_from_rest(
            0.5 * particles[2].mass / size * FourVector<>{size, at_rest.x, at_rest.y, at_rest.z},
            particles[2].momentum, particles[2].mass);
        plain.particles[3] = {12 * sign, Status::outgoing, {3, 3}, {}, first};
        plain.particles[4] = {
            -11 * sign, Status::outgoing, {3, 3}, {}, particles[2].momentum - first};
        const double q = sum.damping(event, 0, particles[0].id, {0.7, 0.6}, 1.0);
        REQUIRE_THAT(
            q, WithinRel(electrons.damping(plain, 0, particles[0].id, {0.7, 0.6}, 1.0), 1e-6));
        damped += q < 1.0 ? 1 : 0;
    }
    CHECK(damped > 10);
}

TEST_CASE("fixed-order events have the flavours of a sum, and their counter-events the same") {
    const FixedOrder calculation{sum_of_decays("w", "e+mu+quarks"), sums_collider};
    RandomStream random{1, "sums"};
    std::map<std::vector<int>, int> counts;
    for (const FixedOrderIntegrand& integrand : calculation.integrands()) {
        for (int trial = 0; trial < 400; ++trial) {
            std::vector<Pack> point = support::uniform_point(integrand.dimensions(), random);
            point[0] = 0.4 + 0.1 * point[0];  // On the peak, far above the thresholds.
            EventGroup group;
            integrand.fill(point, 1.0, {&group, 1});
            REQUIRE(products_in(group.born) == products_in(group.real));
            ++counts[products_in(group.born)];
        }
    }
    CHECK(counts.size() == 8);
    for (const auto& [products, count] : counts) {
        CHECK(std::abs(count - 200) < 40);  // Four standard deviations.
    }
}
