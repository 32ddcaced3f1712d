#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/process/higgs.hpp"
#include "mcnlo/process/ww.hpp"
#include "mcnlo/process/z.hpp"
#include "support/matched_runs.hpp"
#include "support/reference.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// The built-in PDF, with each flavour scaled by `factor(id, x, mu)`.
struct RescaledDensity {
    double (*factor)(int id, double x, double mu);
    BuiltinDensity builtin{};

    template <Number T>
    [[nodiscard]] Partons<T> xf(const T& x, const T& mu) const {
        Partons<T> values = builtin.xf(x, mu);
        for (int id = -5; id <= 5; ++id) {
            values[id] *=
                lane_by_lane([&](double at, double scale) { return factor(id, at, scale); }, x, mu);
        }
        return values;
    }
    template <Number T>
    [[nodiscard]] T alpha_s(const T& mu) const {
        return builtin.alpha_s(mu);
    }
};

/// All quarks but the up quark set in at 160 GeV, between the varied scales of a Z or a Higgs
/// boson.
double with_threshold(int id, double /*x*/, double mu) {
    return id == 0 || std::abs(id) == 2 ? 1.0 : 8.0 * std::max(1.0 - 160.0 / mu, 0.0);
}

/// Compares the mean of each variation weight with a run at that scale or PDF, and returns the
/// greatest ratio to a nominal weight. The mean of their difference is far better known than
/// either.
double check_variations(const AnyProcess& process, const AnyShower& shower, const Options& options,
                        const MatchingOptions& matching, std::uint64_t events, double precision) {
    const Collider collider = Collider::pp(13'000.0);
    auto generator =
        support::generator_of({process, collider, shower, options, matching}, precision);
    const RunInfo run = generator.run_info();
    std::vector<support::Mean> shifts(run.variations.size());
    std::size_t central_differs = 0;
    double greatest_ratio = 0.0;
    for (const Event& event : generator.events(events)) {
        central_differs += event.variations.at(0) == event.weight ? 0 : 1;
        for (std::size_t index = 0; index < shifts.size(); ++index) {
            shifts[index].add(event.variations.at(index) - event.weight);
            greatest_ratio = max(greatest_ratio, std::abs(event.variations[index] / event.weight));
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
        CAPTURE(process.info().name, variation.name, run.shower, matching.matching);
        CHECK(
            support::pull(
                {run.cross_section + shift.value, std::hypot(shift.error, run.cross_section_error)},
                support::integrated(Matched{process, collider, Pythia8Shower{}, separate},
                                    precision, 1 + index)
                    .integral) < 4.0);
    }
    return greatest_ratio;
}

}  // namespace

TEST_CASE("the mean of each scale weight is the total of a run at that scale") {
    const Options options{.scale_variations = true};
    check_variations(WW{}, Herwig6Shower{}, options, {}, 40'000, 1e-3);
    check_variations(WW{}, Pythia8Shower{}, options, support::positive_matching(), 20'000, 1e-3);
}

TEST_CASE("scale weights hold the channels whose threshold lies between the varied scales") {
    const Options options{.pdf = RescaledDensity{with_threshold}, .scale_variations = true};
    const MatchingOptions matching = GENERATE(MatchingOptions{}, support::positive_matching());
    for (const AnyShower& shower : {AnyShower{Pythia8Shower{}}, AnyShower{Herwig6Shower{}}}) {
        check_variations(Z{}, shower, options, matching, 10'000, 3e-3);
        check_variations(Higgs{}, shower, options, matching, 10'000, 3e-3);
    }
}

TEST_CASE("PDF weights hold what the nominal PDF lacks altogether") {
    const auto lacking = GENERATE(
        +[](int id, double /*x*/, double /*mu*/) { return id == 0 ? 0.0 : 1.0; },
        +[](int id, double /*x*/, double /*mu*/) { return std::abs(id) > 2 ? 0.0 : 1.0; },
        +[](int /*id*/, double x, double /*mu*/) { return x > 0.2 ? 0.0 : 1.0; });
    const AnyDensity nominal = RescaledDensity{lacking};
    const Options options{.pdf = nominal, .pdf_variations = {nominal, BuiltinDensity{}}};
    check_variations(Z{}, Pythia8Shower{}, options, {}, 20'000, 2e-3);
    check_variations(Z{}, Pythia8Shower{}, options, support::positive_matching(), 20'000, 2e-3);
}

TEST_CASE("no scale weight is far above its nominal one, even for light lepton pairs") {
    const MatchingOptions matching = GENERATE(MatchingOptions{}, support::positive_matching());
    CHECK(check_variations(Z{{.mll = {10.0, 50.0}}}, Herwig6Shower{}, {.scale_variations = true},
                           matching, 40'000, 3e-3) < 31.0);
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

TEST_CASE("asking for variation weights changes no event, however many there are") {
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
