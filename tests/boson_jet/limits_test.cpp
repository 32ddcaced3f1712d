#include <initializer_list>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/process/boson_jet.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"

#include "support/catch.hpp"

namespace {

using namespace mcnlo;

TEST_CASE("Every channel of a boson with a jet has its soft and collinear limits") {
    const Electroweak mixing{.ckm = {0.974, 0.225, 0.004, 0.221, 0.973, 0.041}};
    const auto sum_of = [](const char* modes) {
        return Decays{.first_modes = decay_modes_named(modes)};
    };
    for (const AnyQcdProcess& process : std::initializer_list<AnyQcdProcess>{
             ZJet{}, ZJet{{.mll = {10.0, 40.0}}, {.min_pt = 100.0}}, ZJet{sum_of("e+nu+quarks")},
             WJet{Charge::plus}, WJet{Charge::minus, {}, {}, mixing},
             WJet{Charge::both, sum_of("all+quarks"), {}, mixing}}) {
        const LimitReport report = check_limits(process, Pythia8Shower{});
        CAPTURE(process.info().name, report.where, report.deviation);
        CHECK(report.passed());
    }
}

}  // namespace
