#include "support/drell_yan.hpp"

#include <algorithm>
#include <vector>

#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

TEST_CASE("every way of matching or subtracting gives the Drell-Yan coefficient functions") {
    // Near threshold, emissions that the beams cannot supply matter most.
    const double energy = GENERATE(130.0, 2000.0);
    const double muf = 60.0;
    const Estimate exact{support::drell_yan_cross_section(energy, muf), 0.0};
    const Collider collider = Collider::pp(energy);
    const support::VectorBoson process;
    Options options{.pdf = support::SimpleDensity{}, .scale = FixedScale{muf}};
    std::uint64_t seed = 0;
    const auto check = [&](const auto& model) {
        CAPTURE(energy, ++seed);
        CHECK(support::pull(support::integrated(model, 1e-4, seed).integral, exact) < 4.0);
    };

    for (const AnySubtraction& subtraction : std::initializer_list<AnySubtraction>{
             ZetaSubtraction{}, ZetaSubtraction{1.0}, ZetaSubtraction{0.02}, StandardSubtraction{},
             StandardSubtraction{0.9, 2.0}, StandardSubtraction{0.0, 0.3}}) {
        options.subtraction = subtraction;
        check(FixedOrder{process, collider, options});
    }
    for (const AnyShower& shower : std::initializer_list<AnyShower>{
             Pythia8Shower{}, Pythia8Shower{{.factor = 0.4, .falloff = 0.7}}, Herwig6Shower{},
             Herwig6Shower{{.alpha = 2.0, .beta = 1.0}, LongitudinalProjection{}},
             Herwig7Shower{}}) {
        check(Matched{process, collider, shower, options});
        check(Matched{process, collider, shower, options, support::positive_matching()});
    }
    check(Matched{process, collider, Herwig6Shower{}, options, {.folds = 1}});
    check(
        Matched{process,
                collider,
                Pythia8Shower{},
                options,
                {.matching = Matching::positive, .damping = [](double, const Radiation<double>& r) {
                     return 1.0 - (1.0 - r.x) * (1.0 - r.y * r.y);
                 }}});
}

TEST_CASE("a process with a channel missing, or a run below threshold, is refused") {
    struct Incomplete : support::VectorBoson {
        static ProcessInfo info() {
            ProcessInfo result = VectorBoson::info();
            result.real_channels.pop_back();
            return result;
        }
    };
    const Collider collider = Collider::pp(1000.0);
    const support::VectorBoson process;
    CHECK_THROWS_WITH(Matched(Incomplete{}, collider, Pythia8Shower{}),
                      mentions("lacks the real channel 21 -1 -> -2"));
    CHECK_THROWS_WITH(Matched(process, Collider::pp(13.0), Pythia8Shower{}), mentions("GeV"));
    CHECK_THROWS_WITH(Matched(process, collider, Pythia8Shower{}, {.mur = 0.0}), mentions("mur"));
    const Matched overdamped{process,
                             collider,
                             Pythia8Shower{},
                             {},
                             {.matching = Matching::positive,
                              .damping = [](double, const Radiation<double>&) { return 2.0; }}};
    CHECK_THROWS_WITH(support::integrated(overdamped, 0.1), mentions("damping function"));
}

TEST_CASE("positive matching takes a shower derived from Pythia's, and its own Q from a user") {
    struct Derived : Pythia8Shower {};
    const auto events_of = [](const AnyShower& shower, const MatchingOptions& matching) {
        const Matched model{support::VectorBoson{}, Collider::pp(2000.0), shower, {}, matching};
        Generator generator{model, {.precision = 0.02}};
        std::vector<double> scales;
        for (const Event& event : generator.events(300)) {
            scales.push_back(event.shower_scale);
        }
        return scales;
    };
    const auto expected = events_of(Pythia8Shower{}, {.matching = Matching::positive});
    const auto q = [](double ratio, const Radiation<double>&) { return std::min(1.0, ratio); };
    CHECK(events_of(Derived(), {.matching = Matching::positive, .damping = q}) == expected);

    const Matched model{support::VectorBoson{}, Collider::pp(2000.0), Pythia8Shower{}};
    CHECK_THROWS_WITH(model.damping({}, 2, gluon, {0.5, 0.0}, 0.0), mentions("the leg"));
    CHECK_THROWS_WITH(model.damping({}, 0, gluon, {1.5, 0.0}, 0.0), mentions("x must be"));
}
