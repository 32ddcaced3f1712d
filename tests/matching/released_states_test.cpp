#include <algorithm>

#include "mcnlo/io/saved_integration.hpp"
#include "mcnlo/process/ww_leptonic.hpp"
#include "support/matched_runs.hpp"

namespace released_states_test {

using namespace mcnlo;

TEST_CASE(
    "an integration of release 1.0.0 serves a program that leaves the shower at its default") {
    const IntegrationRecord record =
        load_integration(MCNLO_SOURCE_DIR "/tests/compatibility/1.0.0/stored/ww.json.gz");
    Settings current = record.settings;
    const auto coupling = std::ranges::find(current, "pythia-alpha-s", &Setting::key);
    REQUIRE(coupling != current.end());
    coupling->value = find_setting(Pythia8Shower{}.settings(), "pythia-alpha-s").value_or("");
    CHECK(record.state_for(current) == record.sampler);

    IntegrationRecord later = record;
    later.sampler.release = version;
    CHECK_THROWS_WITH(later.state_for(current), mentions("pythia-alpha-s"));
}

TEST_CASE("four leptons have the default folds of release 1.0.0, which its integrations state") {
    const Matched model{
        WWLeptonic{}, Collider::pp(13'000.0), Pythia8Shower{}, {}, support::positive_matching()};
    CHECK(find_setting(model.settings(), "folds") == "4");
}

}  // namespace released_states_test
