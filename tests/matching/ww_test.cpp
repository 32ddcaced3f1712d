#include "mcnlo/process/ww.hpp"

#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "support/matched_runs.hpp"
#include "support/reference.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

void check_total_is_invariant(double precision) {
    const Collider collider = Collider::pp(13'600.0);
    const Estimate total = support::integrated(FixedOrder{WW{}, collider}, precision).integral;
    std::uint64_t seed = 1;
    const auto check = [&](const auto& model) {
        CAPTURE(++seed);
        CHECK(support::pull(support::integrated(model, precision, seed).integral, total) < 3.5);
    };
    const Options standard{.subtraction = StandardSubtraction{0.8, 0.5}};
    check(FixedOrder{WW{}, collider, standard});
    check(Matched{WW{}, collider, Herwig6Shower{}});
    check(Matched{WW{}, collider, Herwig6Shower{{}, LongitudinalProjection{}}, standard});
    check(Matched{WW{},
                  collider,
                  Herwig6Shower{{.alpha = 2.0, .beta = 1.0}},
                  {.subtraction = ZetaSubtraction{1.0}}});
    check(Matched{WW{}, collider, Herwig6Shower{}, {}, {.mc_scale = McScale::real}});
    check(Matched{WW{}, collider, Herwig6Shower{}, {}, support::positive_matching()});
    check(Matched{WW{}, collider, Pythia8Shower{}});
    check(Matched{WW{}, collider, Pythia8Shower{{.factor = 2.0}}});
    check(Matched{WW{}, collider, Pythia8Shower{{.factor = 0.5, .falloff = 0.5}}});
    check(Matched{WW{}, collider, Pythia8Shower{}, {}, support::positive_matching()});
}

}  // namespace

TEST_CASE("the W+W- total depends on no choice of the matching") {
    check_total_is_invariant(1e-3);
}

TEST_CASE("the W+W- total depends on no choice of the matching, to 0.02%", "[.validation]") {
    check_total_is_invariant(2e-4);
}

TEST_CASE("H events integrate to what MC@NLO 4.10 finds") {
    const auto set = support::external_data("lhapdf/MRST99_low_alphas");
    if (!set) {
        return;
    }
    const LhapdfGrid pdf{set->string()};
    for (const support::Row& row : support::reference_table("herwig/totals.tsv")) {
        const std::string& run = row.text("run");
        if (run != "reference" && run != "mu_double" && run != "paper_choices") {
            continue;
        }
        const AnyShower shower = row.text("projection") == "rapidity"
                                     ? AnyShower{Herwig6Shower{}}
                                     : AnyShower{Herwig6Shower{{}, LongitudinalProjection{}}};
        const Matched model{WW{},
                            Collider::pp(row["sqrt_s_GeV"]),
                            shower,
                            {.pdf = pdf, .mur = row["f"], .muf = row["f"]},
                            {.mc_scale = McScale::real}};
        const Integration ours = support::integrated(model, 3e-4);
        // Alone, H gets an error as small as the reference's.
        std::vector h_classes = model.event_classes();
        std::erase_if(h_classes, [](const auto& one) { return one.name() != "H"; });
        const Estimate h = integrate(h_classes, {.threads = 1, .precision = 7e-4}).integral;
        CAPTURE(run);
        CHECK(support::pull(h, {row["I_H"], row["err_I_H"]}) < 3.5);
        CHECK(support::pull(ours.integral, {row["sigma_pb"], row["error_pb"]}) < 3.0);
    }
}

TEST_CASE("few W+W- events have negative weights") {
    for (const auto& [name, shower] : support::every_shower()) {
        const Integration run =
            support::integrated(Matched{WW{}, Collider::pp(13'600.0), shower}, 1e-3);
        CAPTURE(name);
        CHECK(support::negative_fraction(run.of("S").integral, run.of("S").absolute) < 1e-3);
        CHECK(support::negative_fraction(run.integral, run.absolute) < (name == "pythia8" ? 0.045
                                                                        : name == "herwig6"
                                                                            ? 0.085
                                                                            : 0.09));
    }
}

TEST_CASE("a proton-antiproton collider is a proton-proton one with a conjugated beam") {
    // Quarks here are the built-in set's antiquarks on either beam, which conjugates both.
    struct Antiproton {
        BuiltinDensity proton;
        [[nodiscard]] Partons<double> xf(double x, double mu) const {
            Partons<double> values = proton.xf(x, mu);
            std::ranges::reverse(values.values);
            return values;
        }
        [[nodiscard]] double alpha_s(double mu) const { return proton.alpha_s(mu); }
    };
    const Collider tevatron = Collider::ppbar(1960.0);
    const Estimate total =
        support::integrated(Matched{WW{}, tevatron, Herwig6Shower{}}, 1e-3).integral;
    const Estimate mirrored =
        support::integrated(FixedOrder{WW{}, tevatron, {.pdf = Antiproton{}}}, 1e-3, 2).integral;
    CHECK(support::pull(total, mirrored) < 3.5);
    // Valence quarks annihilate only with an antiproton.
    CHECK(total.value >
          2.0 * support::integrated(Matched{WW{}, Collider::pp(1960.0), Herwig6Shower{}}, 1e-2)
                    .integral.value);
}
