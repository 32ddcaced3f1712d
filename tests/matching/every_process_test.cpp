#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "support/event_defects.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// What the manual promises: its shares, rounded up. The positive scheme has one for all.
double negative_ceiling(const std::string& process, const std::string& shower, Matching matching) {
    const std::map<std::string, std::array<double, 3>> percentages{
        {"ww", {4.3, 8.0, 8.8}},    {"ww-leptonic", {8.0, 11.1, 12.0}}, {"z", {1.9, 7.5, 9.2}},
        {"w+", {3.7, 8.6, 10.4}},   {"w-", {3.7, 8.8, 10.6}},           {"higgs", {2.0, 7.7, 8.9}},
        {"w+z", {7.4, 10.3, 11.1}}, {"w-z", {7.2, 9.9, 10.6}},          {"zz", {5.3, 8.7, 9.7}},
        {"w+h", {3.1, 7.0, 8.4}},   {"w-h", {3.0, 7.1, 8.5}},           {"zh", {1.8, 6.3, 7.9}}};
    const std::map<std::string, std::size_t> columns{
        {"pythia8", 0}, {"herwig6", 1}, {"herwig7", 2}};
    return matching == Matching::positive ? 1.2e-3
                                          : 0.01 * percentages.at(process)[columns.at(shower)];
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
    for (const auto& [shower_name, shower] : support::every_shower()) {
        const LimitReport limits = check_limits(process, shower);
        CAPTURE(shower_name, limits.where, limits.deviation);
        CHECK(limits.passed());
        // A second charge, and the slowest processes with a further shower, wait for validation.
        const std::size_t particles = process.info().outgoing.size();
        const bool is_slow =
            shower_name != "pythia8" && particles > (shower_name == "herwig6" ? 3 : 2);
        if (precision > 5e-3 && (is_slow || name.starts_with("w-"))) {
            continue;
        }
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
                defect = defect.empty() ? support::defect_of(event, run.absolute.value) : defect;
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
