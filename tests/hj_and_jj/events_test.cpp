#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"
#include "support/catch.hpp"
#include "support/event_defects.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

Matched jet_model(const AnyQcdProcess& process, Matching matching, const Options& options = {}) {
    return {process, Collider::pp(13'000.0), Pythia8Shower{}, options, {.matching = matching}};
}

/// Checks each event, and gives the mean change of the weight for each variation.
std::vector<support::Mean> check_jet_events(Generator<Matched>& generator, std::size_t events) {
    std::vector<support::Mean> shifts(generator.run_info().variations.size());
    for (const Event& event : generator.events(events)) {
        const std::string defect =
            support::defect_of(event, generator.integration().absolute.value);
        CAPTURE(defect);
        REQUIRE(defect.empty());
        REQUIRE(event.variations.size() == shifts.size());
        for (std::size_t index = 0; index < shifts.size(); ++index) {
            shifts[index].add(event.variations[index] - event.weight);
        }
    }
    return shifts;
}

}  // namespace

TEST_CASE("events of hj and jj conserve momentum, charge and colour") {
    for (const Matched& model :
         {jet_model(HiggsJet{}, Matching::positive), jet_model(Dijet{}, Matching::additive)}) {
        auto generator = support::generator_of(model, 5e-2);
        check_jet_events(generator, 3000);
    }
}

TEST_CASE("in both schemes, scale weights of hj and jj add up to the total at their scale",
          "[.validation]") {
    const AnyQcdProcess process = GENERATE(AnyQcdProcess{HiggsJet{}}, AnyQcdProcess{Dijet{}});
    const Matching matching = GENERATE(Matching::additive, Matching::positive);
    auto generator =
        support::generator_of(jet_model(process, matching, {.scale_variations = true}), 1e-2);
    const RunInfo run = generator.run_info();
    const std::vector<support::Mean> shifts = check_jet_events(generator, 10'000);
    for (const std::size_t index : {std::size_t{1}, shifts.size() - 1}) {
        const Variation& variation = run.variations[index];
        const Estimate shift = shifts[index].estimate();
        const Matched direct =
            jet_model(process, Matching::additive, {.mur = variation.mur, .muf = variation.muf});
        CAPTURE(process.info().name, variation.name, matching);
        CHECK(support::pull({run.cross_section + shift.value,
                             std::hypot(shift.error, run.cross_section_error)},
                            support::integrated(direct, 1e-2, 1 + index).integral) < 4.0);
    }
}
