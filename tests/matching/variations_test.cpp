#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/process/ww.hpp"
#include "support/matched_runs.hpp"
#include "support/reference.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// The mean of each further weight over the mean nominal one is far better known than either mean.
void check_variations(const AnyProcess& process, const AnyShower& shower, const Options& options,
                      const MatchingOptions& matching, std::uint64_t events, double precision) {
    const Collider collider = Collider::pp(13'000.0);
    auto generator =
        support::generator_of({process, collider, shower, options, matching}, precision);
    const RunInfo run = generator.run_info();
    std::vector<support::Mean> shifts(run.variations.size());
    std::size_t central_differs = 0;
    for (const Event& event : generator.events(events)) {
        central_differs += event.variations.at(0) == event.weight ? 0 : 1;
        for (std::size_t index = 0; index < shifts.size(); ++index) {
            shifts[index].add(event.variations.at(index) - event.weight);
        }
    }
    CHECK(central_differs == 0);
    for (std::size_t index = 1; index < shifts.size(); ++index) {
        const Variation& variation = run.variations[index];
        const Options separate{
            .pdf = variation.group == "pdf" ? options.pdf_variations.at(index) : options.pdf,
            .mur = variation.mur,
            .muf = variation.muf};
        const Estimate shift = shifts[index].estimate();
        CAPTURE(variation.name, run.shower, matching.matching);
        CHECK(
            support::pull(
                {run.cross_section + shift.value, std::hypot(shift.error, run.cross_section_error)},
                support::integrated(Matched{process, collider, Pythia8Shower{}, separate},
                                    precision, 1 + index)
                    .integral) < 4.0);
    }
}

}  // namespace

TEST_CASE("the mean of each scale weight is the total of a run at that scale") {
    const Options options{.scale_variations = true};
    check_variations(WW{}, Herwig6Shower{}, options, {}, 40'000, 1e-3);
    check_variations(WW{}, Pythia8Shower{}, options, support::positive_matching(), 20'000, 1e-3);
}

TEST_CASE("the mean of each density weight is the total of a run with that member") {
    if (const auto set = support::external_data("lhapdf/CT10nlo")) {
        const std::vector<LhapdfGrid> members = LhapdfGrid{set->string()}.members().found;
        REQUIRE(members.size() == 5);
        const Options options{.pdf = members[0],
                              .pdf_variations = {members.begin(), members.end()}};
        check_variations(WW{}, Pythia8Shower{}, options, {}, 20'000, 5e-4);
    }
}

TEST_CASE("asking for further weights changes no event, however many there are") {
    const Collider collider = Collider::pp(13'000.0);
    Options options{.scale_variations = true};
    options.pdf_variations.assign(9, BuiltinDensity{});
    auto plain = support::generator_of({WW{}, collider, Pythia8Shower{}}, 1e-2);
    auto varied = support::generator_of({WW{}, collider, Pythia8Shower{}, options}, 1e-2);
    std::vector<double> energies;
    for (const Event& event : plain.events(100)) {
        energies.push_back(event.particles[2].momentum.e);
    }
    for (const Event& event : varied.events(100)) {
        CHECK(event.particles[2].momentum.e == energies.at(event.number));
        REQUIRE(event.variations.size() == 16);
        for (std::size_t index = 7; index < 16; ++index) {
            CHECK_THAT(event.variations[index], WithinRel(event.weight, 1e-9));
        }
    }
}
