#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "samples/sample_support.hpp"
#include "support/reference.hpp"

using namespace mcnlo;
using namespace sample_support;

namespace {

const std::filesystem::path public_sets{MCNLO_DATA_DIR "/lhapdf"};

bool has_public_sets() {
    return support::external_data("lhapdf").has_value();
}

/// Hides a grid's table, so that its weights are computed one by one.
struct OpaqueGrid : LhapdfGrid {};

/// A set's members, repeated until there are enough for a table, with a pack to spare.
template <class Grid>
std::vector<AnyDensity> nine_members(const std::vector<LhapdfGrid>& members) {
    std::vector<AnyDensity> all;
    all.reserve(9);
    for (std::size_t index = 0; index < 9; ++index) {
        all.emplace_back(Grid{members[index % members.size()]});
    }
    return all;
}

void check_table(const AnyQcdProcess& process, const Collider& collider, const AnyShower& shower,
                 Options options, const std::vector<LhapdfGrid>& members,
                 const MatchingOptions& matching = {}) {
    const auto trials_with = [&](const std::vector<AnyDensity>& densities) {
        options.other_pdfs = {{"other", densities}};
        options.pdf_2_variations = options.pdf_2 ? densities : std::vector<AnyDensity>{};
        return trials_of({process, collider, shower, options, matching}, 40);
    };
    const auto tabulated = trials_with(nine_members<LhapdfGrid>(members));
    const auto single = trials_with(nine_members<OpaqueGrid>(members));
    // Each trial counts by its weight, since those that hardly ever make an event are noisy.
    double size = 0.0;
    double difference = 0.0;
    for (std::size_t index = 0; index < single.size(); ++index) {
        const std::vector<double>& weights = single[index].event.variations;
        for (std::size_t which = 0; which < weights.size(); ++which) {
            size += single[index].magnitude * std::abs(weights[which]);
            difference += single[index].magnitude *
                          std::abs(tabulated[index].event.variations.at(which) - weights[which]);
        }
    }
    CAPTURE(process.info().name, matching.matching, matching.mc_scale, difference / size);
    CHECK(difference < 1e-6 * size);
}

}  // namespace

TEST_CASE("Weights from a table of members are those that are computed one by one") {
    const LhapdfGrid tiny{MCNLO_SOURCE_DIR "/tests/pdf/data/Tiny"};
    check_table(singlet("z"), Collider::ppbar(1960.0), Herwig6Shower{}, {.pdf = tiny}, {tiny});
    if (!has_public_sets()) {
        return;
    }
    const auto ct10 = LhapdfGrid{public_sets / "CT10nlo"}.members().found;
    const auto lead = LhapdfGrid{public_sets / "nCTEQ15WZSIH_FullNuc_208_82"}.members().found;
    const MatchingOptions positive = support::positive_matching();
    check_table(singlet("ww"), lhc, Pythia8Shower{}, {.scale_variations = true}, ct10);
    check_table(singlet("ww"), lhc, Pythia8Shower{}, {.order = Order::lo}, ct10);
    check_table(singlet("higgs"), lhc, Herwig6Shower{}, {.mur = 2.0, .muf = 0.5}, ct10,
                {.mc_scale = McScale::real});
    check_table(singlet("z"), lhc, Pythia8Shower{}, {.pdf = ct10[0]}, ct10, positive);
    check_table(singlet("w"), lhc, Pythia8Shower{}, {.pdf = ct10[0], .pdf_2 = lead[0]}, lead);
    check_table(TopPair{}, lhc, Pythia8Shower{}, {.pdf = ct10[0]}, ct10);
    check_table(TopPair{}, lhc, Pythia8Shower{}, {.pdf = ct10[0]}, ct10, positive);
}

TEST_CASE("So they are with light outgoing partons", "[.validation]") {
    if (has_public_sets()) {
        const auto ct10 = LhapdfGrid{public_sets / "CT10nlo"}.members().found;
        for (const Matching matching : {Matching::additive, Matching::positive}) {
            check_table(ZJet{}, lhc, Pythia8Shower{}, {.pdf = ct10[0]}, ct10, {matching});
            check_table(Dijet{}, lhc, Pythia8Shower{}, {.pdf = ct10[0]}, ct10, {matching});
        }
    }
}

TEST_CASE("The mean of each new weight is the cross section of a direct run") {
    if (!has_public_sets()) {
        return;
    }
    const LhapdfGrid low_coupling{public_sets / "MRST99_low_alphas"};
    const auto ct10 = LhapdfGrid{public_sets / "CT10nlo"}.members().found;
    const auto lead = LhapdfGrid{public_sets / "nCTEQ15WZSIH_FullNuc_208_82"}.members().found;
    Options options{.nine_scale_variations = true};
    options.other_pdfs = {{"CT10nlo", nine_members<LhapdfGrid>(ct10)}, {"MRST", {low_coupling}}};
    options.pdf_2 = lead[0];
    options.pdf_2_variations = {lead[1]};
    options.bias.power = 1.0;
    constexpr double precision = 1e-3;
    auto generator =
        support::generator_of({singlet("higgs"), lhc, Pythia8Shower{}, options}, precision);
    const RunInfo run = generator.run_info();
    std::vector<support::Mean> shifts(run.variations.size());
    for (const Event& event : generator.events(40'000)) {
        for (std::size_t index = 0; index < shifts.size(); ++index) {
            shifts[index].add(event.variations.at(index) - event.weight);
        }
    }
    const auto check = [&](const std::string& name, const std::string& group, Options direct) {
        const auto found = std::ranges::find(run.variations, name, &Variation::name);
        REQUIRE(found != run.variations.end());
        CHECK(found->group == group);
        direct.pdf_2 = direct.pdf_2.value_or(lead[0]);
        const Estimate shift =
            shifts[static_cast<std::size_t>(found - run.variations.begin())].estimate();
        CAPTURE(name);
        CHECK(
            support::pull(
                {run.cross_section + shift.value, std::hypot(shift.error, run.cross_section_error)},
                support::integrated(FixedOrder{singlet("higgs"), lhc, direct}, precision)
                    .integral) < 3.5);
    };
    check("MUR2_MUF0.5", "scale", {.mur = 2.0, .muf = 0.5});
    check("MUR0.5_MUF2", "scale", {.mur = 0.5, .muf = 2.0});
    check("MUR1_MUF1_PDF11003", "CT10nlo", {.pdf = ct10[3]});
    check(run.variations.back().name, "MRST", {.pdf = low_coupling});
    check("MUR1_MUF1_PDF119151_BEAM2", "pdf-2", {.pdf_2 = lead[1]});

    std::set<std::string> names;
    for (const Variation& variation : run.variations) {
        names.insert(variation.name);
    }
    CHECK(names.size() == 9 + 1 + 9 + 1);
}
