#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "mcnlo/subtraction/zeta_subtraction.hpp"
#include "support/matched_runs.hpp"
#include "support/reference.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// The set-up of one of the tables of other programs.
struct JetRun {
    std::string name;
    std::string totals;
    AnyQcdProcess process;
    double scale;

    [[nodiscard]] FixedOrder calculation(Options options) const {
        options.scale = FixedScale{scale};
        return {process, Collider::pp(13'000.0), options};
    }

    [[nodiscard]] Estimate total(Order order) const {
        const support::Row row = support::reference_table("nlo/" + totals + "_totals.tsv")
                                     .at(order == Order::lo ? 0 : 1);
        return {row["sigma_pb"], row["error_pb"]};
    }
};

std::vector<JetRun> tabulated_jet_runs() {
    return {{"higgs_jet_pt30", "higgs_jet", HiggsJet{{.min_pt = 30.0, .max_y = 4.5}}, 125.0},
            {"dijet_pt200", "dijet", Dijet{{.min_pt = 200.0, .max_y = 4.5}}, 200.0}};
}

void check_jet_totals(double precision, const std::vector<AnySubtraction>& subtractions) {
    std::uint64_t seed = 0;
    for (const JetRun& run : tabulated_jet_runs()) {
        for (const AnySubtraction& subtraction : subtractions) {
            const Estimate total =
                support::integrated(run.calculation({.subtraction = subtraction}), precision,
                                    ++seed)
                    .integral;
            std::cout << run.name << ": " << total.value << " +- " << total.error << " pb\n";
            CHECK(support::pull(total, run.total(Order::nlo)) < 3.5);
        }
    }
}

}  // namespace

TEST_CASE("hj and jj have every soft and collinear limit") {
    static_assert(HasSpinCorrelations<HiggsJet> && HasFlowWeights<HiggsJet>);
    static_assert(HasColourCorrelations<Dijet> && HasFlowWeights<Dijet>);
    for (const AnyQcdProcess& process : std::vector<AnyQcdProcess>{
             HiggsJet{}, HiggsJet{{.min_pt = 300.0}, {.mass_h = 700.0}}, Dijet{}}) {
        const LimitReport report = check_limits(process, Pythia8Shower{});
        CAPTURE(process.info().name, report.where, report.deviation);
        CHECK(report.passed());
    }
}

TEST_CASE("hj and jj have the totals of MCFM and POWHEG BOX with any subtraction",
          "[.validation]") {
    check_jet_totals(3e-3, {ZetaSubtraction{0.05}, StandardSubtraction{0.0, 2.0},
                            StandardSubtraction{0.8, 0.3}});
}
