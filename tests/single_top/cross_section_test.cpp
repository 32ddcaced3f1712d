#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <string>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/process/single_top.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "support/event_defects.hpp"
#include "support/matched_runs.hpp"
#include "support/reference.hpp"
#include "support/statistics.hpp"

namespace single_top_totals {

using namespace mcnlo;

SingleTop stable(SingleTopChannel channel, TopCharge charge = TopCharge::both,
                 const Electroweak& parameters = {}) {
    return SingleTop{channel, charge, 172.5, {.mode = TopDecay::none}, parameters};
}

const Electroweak mixed{.ckm = {0.9, 0.4, 0.2, 0.4, 0.8, 0.3}};

void check_totals(double precision, bool has_all_rows) {
    std::uint64_t seed = 0;
    for (const support::Row& row : support::reference_table("nlo/single_top_totals.tsv")) {
        const std::string& name = row.text("name");
        if (!has_all_rows && name != "tchannel_top_13tev" && name != "schannel_antitop_8tev") {
            continue;
        }
        const SingleTop process =
            stable(name[0] == 't' ? SingleTopChannel::t : SingleTopChannel::s,
                   name.find("antitop") == std::string::npos ? TopCharge::top : TopCharge::antitop);
        const Collider collider = Collider::pp(row["sqrt_s_GeV"]);
        const bool is_lo = row.text("order") == "LO";
        const Options options{.scale = FixedScale{172.5}, .order = is_lo ? Order::lo : Order::nlo};
        // The table asks for three errors, and no less than these shares.
        const double error =
            std::max(row["error_pb"], (is_lo ? 1e-3 : 2e-3) / 3.0 * row["sigma_pb"]);
        const auto check = [&](const char* calculation, const auto& model) {
            const Estimate total = support::integrated(model, precision, ++seed).integral;
            CAPTURE(name, row.text("order"), calculation);
            CHECK(support::pull(total, {row["sigma_pb"], error}) < 3.0);
            if (has_all_rows) {
                std::cout << name << ' ' << row.text("order") << ' ' << calculation << ": "
                          << total.value << " +- " << total.error << ", and MCFM "
                          << row["sigma_pb"] << " +- " << row["error_pb"] << '\n';
            }
        };
        check("fixed order", FixedOrder{process, collider, options});
        check("additive", Matched{process, collider, Pythia8Shower{}, options});
        if (!is_lo) {
            check("positive", Matched{process, collider, Pythia8Shower{}, options,
                                      support::positive_matching()});
        }
    }
}

void check_independence(SingleTopChannel channel, double precision) {
    const SingleTop process = stable(channel, TopCharge::both, mixed);
    const Collider collider = Collider::ppbar(1960.0);
    const Estimate total = support::integrated(FixedOrder{process, collider}, precision).integral;
    std::uint64_t seed = 1;
    const auto check = [&](const auto& model) {
        CAPTURE(seed);
        CHECK(support::pull(support::integrated(model, precision, ++seed).integral, total) < 3.5);
    };
    for (const AnySubtraction& subtraction : std::initializer_list<AnySubtraction>{
             ZetaSubtraction{1.0}, StandardSubtraction{0.9, 0.1}}) {
        check(FixedOrder{process, collider, {.subtraction = subtraction}});
    }
    for (const MatchingOptions& matching : std::initializer_list<MatchingOptions>{
             {.g_width = 0.02, .h_sudakov = false},
             {.matching = Matching::positive, .mc_scale = McScale::real, .g_width = 0.4}}) {
        check(Matched{process, collider, Pythia8Shower{}, {}, matching});
    }
    check(Matched{process, collider, Pythia8Shower{{.factor = 2.0, .falloff = 0.9}}});
}

TEST_CASE("Single top has every soft and collinear limit, at any mass and with any CKM matrix") {
    static_assert(HasColourCorrelations<SingleTop> && FinishesEvents<SingleTop>);
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const double mass = GENERATE(30.0, 172.5, 1000.0);
    const LimitReport report =
        check_limits(SingleTop{channel, TopCharge::both, mass, {.mode = TopDecay::none}, mixed},
                     Pythia8Shower{});
    CAPTURE(mass, report.where, report.deviation);
    CHECK(report.passed());
}

TEST_CASE("Single top has MCFM's totals, at fixed order and in both schemes") {
    check_totals(2e-3, false);
}

TEST_CASE("Single top has all of MCFM's totals to 0.03%", "[.validation]") {
    check_totals(3e-4, true);
}

TEST_CASE("The total of single top depends on no choice of subtraction or matching") {
    check_independence(GENERATE(SingleTopChannel::t, SingleTopChannel::s), 3e-3);
}

TEST_CASE("The total of single top depends on no such choice, to 0.03%", "[.validation]") {
    check_independence(GENERATE(SingleTopChannel::t, SingleTopChannel::s), 3e-4);
}

TEST_CASE("Single-top events are sound, share out the charges, and are seldom negative") {
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const bool is_positive = GENERATE(false, true);
    auto generator =
        support::generator_of({stable(channel),
                               Collider::pp(13'000.0),
                               Pythia8Shower{},
                               {.scale = FixedScale{172.5}},
                               is_positive ? support::positive_matching() : MatchingOptions{}},
                              2e-2);
    const Integration& run = generator.integration();
    support::Mean tops;
    for (const Event& event : generator.events(10'000)) {
        const std::string defect = support::defect_of(event, run.absolute.value);
        CAPTURE(defect);
        REQUIRE(defect.empty());
        tops.add(event.particles[2].id == 6 ? event.weight : 0.0);
    }
    // MCFM's cross sections of tops alone.
    const double expected = channel == SingleTopChannel::t ? 132.92 : 6.520;
    CHECK(support::pull(tops.estimate(),
                        {expected, expected * run.absolute.error / run.absolute.value}) < 4.0);
    CHECK(support::negative_fraction(run.integral, run.absolute) < (is_positive ? 3e-3 : 0.25));
}

}  // namespace single_top_totals
