#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

int three_times_charge(int id) {
    const int kind = std::abs(id);
    const int of_particle = kind <= 6    ? (kind % 2 == 0 ? 2 : -1)
                            : kind <= 16 ? -3 * (kind % 2)
                            : kind == 24 ? 3
                                         : 0;
    return id > 0 ? of_particle : -of_particle;
}

double size_of(const FourVector<>& p) {
    return std::abs(p.e) + std::abs(p.x) + std::abs(p.y) + std::abs(p.z);
}

/// What is wrong with an event, or nothing.
std::string defect_of(const Event& event, double unit_weight) {
    const auto& particles = event.particles;
    const double energy = particles[0].momentum.e + particles[1].momentum.e;
    // What flows into the hard vertex (0) and into each resonance.
    std::map<int, FourVector<>> momenta;
    std::map<int, int> charges;
    std::map<int, int> colours;
    int position = 0;
    for (const Particle& particle : particles) {
        const int sign = particle.status == Status::incoming ? 1 : -1;
        const int vertex = particle.mothers[0] > 2 ? particle.mothers[0] : 0;
        momenta[vertex] += static_cast<double>(sign) * particle.momentum;
        charges[vertex] += sign * three_times_charge(particle.id);
        ++position;
        if (particle.status == Status::resonance) {
            momenta[position] += particle.momentum;
            charges[position] += three_times_charge(particle.id);
        }
        colours[particle.colours[0]] += sign;
        colours[particle.colours[1]] -= sign;
        const bool is_quark = std::abs(particle.id) <= 5;
        if ((particle.colours[0] != 0) != (particle.id == gluon || (is_quark && particle.id > 0)) ||
            (particle.colours[1] != 0) != (particle.id == gluon || (is_quark && particle.id < 0)) ||
            (particle.id == gluon && particle.colours[0] == particle.colours[1])) {
            return "colour tags that do not suit a particle";
        }
        if (!(std::abs(mass_squared(particle.momentum) - particle.mass * particle.mass) <
              1e-10 * energy * energy)) {
            return "a particle off its mass shell";
        }
    }
    const auto unbalanced = [](const auto& entry) { return entry.first > 0 && entry.second != 0; };
    if (!std::ranges::all_of(
            momenta, [&](const auto& entry) { return size_of(entry.second) < 1e-11 * energy; })) {
        return "momentum is not conserved";
    }
    if (charges[0] != 0 || std::ranges::any_of(charges, unbalanced) ||
        std::ranges::any_of(colours, unbalanced)) {
        return "charge or colour is not conserved";
    }
    if (std::abs(event.weight) != unit_weight || !(event.shower_scale > 0.0) ||
        !(event.alpha_s > 0.0)) {
        return "a wrong weight or scale";
    }
    return std::max(particles[0].momentum.e, particles[1].momentum.e) < 6800.0
               ? ""
               : "a parton beyond its beam";
}

/// What the manual promises: its shares, rounded up. The positive scheme has one for all.
double negative_ceiling(const std::string& process, const std::string& shower, Matching matching) {
    const std::map<std::string, std::array<double, 2>> percentages{
        {"ww", {4.3, 8.0}}, {"ww-leptonic", {8.0, 11.1}}, {"z", {1.9, 7.5}},    {"w+", {3.7, 8.6}},
        {"w-", {3.7, 8.8}}, {"higgs", {2.0, 7.7}},        {"w+z", {7.4, 10.3}}, {"w-z", {7.2, 9.9}},
        {"zz", {5.3, 8.7}}, {"w+h", {3.1, 7.0}},          {"w-h", {3.0, 7.1}},  {"zh", {1.8, 6.3}}};
    return matching == Matching::positive
               ? 1.2e-3
               : 0.01 * percentages.at(process)[shower == "pythia8" ? 0 : 1];
}

/// The negative part is (J - I)/2. Its error is taken as that of the H events, where it lies, in
/// proportion to the root of its share of them.
double negative_fraction_error(const Integration& run) {
    const NamedIntegral h = run.of("H");
    return std::hypot(h.integral.error, h.absolute.error) / run.absolute.value *
           std::sqrt(support::negative_fraction(h.integral, h.absolute));
}

void check_process(const std::string& name, double precision) {
    const AnyProcess process = program::make_process(name);
    const Collider collider = Collider::pp(13'600.0);
    const Options standard{.subtraction = StandardSubtraction{}};
    const Estimate total =
        support::integrated(FixedOrder{process, collider, standard}, precision).integral;
    CAPTURE(name);
    CHECK(support::pull(support::integrated(FixedOrder{process, collider}, precision, 2).integral,
                        total) < 4.0);
    std::uint64_t seed = 2;
    for (const auto& [shower_name, shower] : support::both_showers()) {
        const LimitReport limits = check_limits(process, shower);
        CAPTURE(shower_name, limits.where, limits.deviation);
        CHECK(limits.passed());
        for (const Matching matching : {Matching::additive, Matching::positive}) {
            CAPTURE(matching);
            Generator generator{Matched{process, collider, shower, {}, {.matching = matching}},
                                {.seed = ++seed,
                                 .threads = 1,
                                 .precision = precision,
                                 .overweight_share = 20.0 * precision}};
            const Integration& run = generator.integration();
            CHECK(support::pull(run.integral, total) < 4.0);
            const double fraction = support::negative_fraction(run.integral, run.absolute);
            const double ceiling = negative_ceiling(name, shower_name, matching);
            CAPTURE(fraction, ceiling);
            CHECK(fraction < ceiling + 3.0 * negative_fraction_error(run));
            std::string defect;
            for (const Event& event : generator.events(1000)) {
                defect = defect.empty() ? defect_of(event, run.absolute.value) : defect;
            }
            CAPTURE(defect);
            CHECK(defect.empty());
        }
    }
}

}  // namespace

TEST_CASE("every process has the right limits, one total and sound events with every shower") {
    for (const auto name : program::process_names) {
        check_process(std::string{name}, 1e-2);
    }
}

TEST_CASE("every process has one total to 0.1% with every shower", "[.validation]") {
    for (const auto name : program::process_names) {
        check_process(std::string{name}, 1e-3);
    }
}
