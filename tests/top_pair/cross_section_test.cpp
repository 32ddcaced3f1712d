#include <array>
#include <cmath>
#include <iostream>
#include <string>
#include <vector>

#include "mcnlo/matching/check_limits.hpp"
#include "mcnlo/process/top_pair.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "support/matched_runs.hpp"
#include "support/reference.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

const TopPair stable_tops{172.5, {.mode = TopDecay::none}};

struct MeanTransverseMass {
    [[nodiscard]] static Pack of(const Singlet<Pack>& tops) {
        const auto mt = [](const FourVector<Pack>& p) { return sqrt((p.e - p.z) * (p.e + p.z)); };
        return 0.5 * (mt(tops.particles[0]) + mt(tops.particles[1]));
    }
};

void check_top_totals(double precision) {
    std::uint64_t seed = 0;
    for (const support::Row& row : support::reference_table("nlo/top_pair_totals.tsv")) {
        const Collider collider = row.text("beams") == "p p" ? Collider::pp(row["sqrt_s_GeV"])
                                                             : Collider::ppbar(row["sqrt_s_GeV"]);
        const Options options{
            .scale = row.text("mu_R") == "mt" ? AnyScale{FixedScale{172.5}} : MeanTransverseMass{},
            .order = row.text("order") == "LO" ? Order::lo : Order::nlo};
        const auto check = [&](const char* calculation, const auto& model) {
            const Estimate total = support::integrated(model, precision, ++seed).integral;
            CAPTURE(row.text("name"), row.text("order"), calculation);
            CHECK(support::pull(total, {row["sigma_pb"], row["error_pb"]}) < 3.5);
        };
        check("fixed order", FixedOrder{stable_tops, collider, options});
        check("additive", Matched{stable_tops, collider, Pythia8Shower{}, options});
        check("positive", Matched{stable_tops, collider, Pythia8Shower{}, options,
                                  support::positive_matching()});
    }
}

void check_top_total_is_independent(double precision) {
    const Collider collider = Collider::pp(8000.0);
    const Estimate total =
        support::integrated(FixedOrder{stable_tops, collider}, precision).integral;
    std::uint64_t seed = 1;
    const auto check = [&](const auto& model) {
        CAPTURE(seed);
        CHECK(support::pull(support::integrated(model, precision, ++seed).integral, total) < 3.5);
    };
    for (const AnySubtraction& subtraction : std::initializer_list<AnySubtraction>{
             ZetaSubtraction{1.0}, ZetaSubtraction{0.01}, StandardSubtraction{0.0, 2.0},
             StandardSubtraction{0.9, 0.1}}) {
        check(FixedOrder{stable_tops, collider, {.subtraction = subtraction}});
    }
    for (const MatchingOptions& matching : std::initializer_list<MatchingOptions>{
             {.g_width = 0.01},
             {.g_width = 0.5},
             {.g_width = 0.02, .h_sudakov = false},
             {.mc_scale = McScale::real, .folds = 3},
             {.matching = Matching::positive, .g_width = 0.02},
             {.matching = Matching::positive, .mc_scale = McScale::real, .g_width = 0.4}}) {
        check(Matched{stable_tops, collider, Pythia8Shower{}, {}, matching});
    }
    check(Matched{stable_tops, collider, Pythia8Shower{{.factor = 2.0, .falloff = 0.9}}});
}

}  // namespace

TEST_CASE("top pairs have every soft and collinear limit, at any mass") {
    static_assert(HasColourCorrelations<TopPair> && HasSpinCorrelations<TopPair> &&
                  HasFlowWeights<TopPair> && FinishesEvents<TopPair>);
    const LimitReport report = check_limits(TopPair{}, Pythia8Shower{});
    CAPTURE(report.where);
    CHECK(report.deviation < 1e-5);
    CHECK(check_limits(TopPair{GENERATE(30.0, 1000.0), {.mode = TopDecay::none}}, Pythia8Shower{})
              .passed());
}

TEST_CASE("the check of limits finds wrong colour and spin correlations") {
    struct TopsExchanged : TopPair {
        [[nodiscard]] std::array<Pack, 3> colour_correlated(Momenta<Pack> p, std::size_t i,
                                                            std::size_t j) const {
            return TopPair::colour_correlated(p, i, i < 2 && j >= 2 ? 5 - j : j);
        }
    };
    CHECK_THAT(check_limits(TopsExchanged(), Pythia8Shower{}).where, mentions("the soft limit"));
    CHECK_FALSE(check_limits(TopsExchanged(), Pythia8Shower{}).passed());
    struct Unpolarised : TopPair {
        void spin_correlated() = delete;
    };
    CHECK_THAT(check_limits(Unpolarised(), Pythia8Shower{}).where, mentions("collinear limit"));
    CHECK_FALSE(check_limits(Unpolarised(), Pythia8Shower{}).passed());
}

TEST_CASE("top pairs have MCFM's totals, at fixed order and in both schemes") {
    check_top_totals(5e-4);
}

TEST_CASE("top pairs have MCFM's totals to 0.01%", "[.validation]") {
    check_top_totals(1e-4);
}

TEST_CASE("the total of top pairs depends on no choice of subtraction or matching") {
    check_top_total_is_independent(1e-3);
}

TEST_CASE("the total of top pairs depends on no such choice, to 0.02%", "[.validation]") {
    check_top_total_is_independent(2e-4);
}

TEST_CASE("the decay modes of top pairs add up to the stable total") {
    const auto total = [](const TopDecays& decays) {
        return support::integrated(
                   FixedOrder{TopPair{172.5, decays}, Collider::pp(13'000.0), {.order = Order::lo}},
                   1e-2)
            .integral.value;
    };
    const double stable = total({.mode = TopDecay::none});
    CHECK_THAT(total({}), WithinRel(stable, 1e-9));
    CHECK_THAT(total({.mode = TopDecay::leptonic}) + total({.mode = TopDecay::semileptonic}) +
                   total({.mode = TopDecay::hadronic}),
               WithinRel(stable, 1e-9));
    CHECK_THAT(total({.mode = TopDecay::leptonic, .leptons = {Lepton::muon}}),
               WithinRel(stable / 81.0, 1e-9));
}

TEST_CASE("few weights of top pairs are negative") {
    const auto negative = [](const MatchingOptions& matching) {
        const Integration run = support::integrated(
            Matched{TopPair{}, Collider::pp(13'000.0), Pythia8Shower{}, {}, matching}, 1e-3);
        return support::negative_fraction(run.integral, run.absolute);
    };
    CHECK(negative({}) < 0.15);
    CHECK(negative(support::positive_matching()) < 1e-3);
}

TEST_CASE("top pairs refuse what cannot be done") {
    const Collider collider = Collider::pp(13'000.0);
    CHECK_THROWS_WITH((Matched{TopPair{}, collider, Herwig6Shower{}}),
                      mentions("herwig6 has MC terms for colour singlets only"));
    CHECK_THROWS_WITH((FixedOrder{TopPair{}, Collider::pp(340.0)}), mentions("threshold of 345"));
    CHECK_THROWS_WITH(TopPair{80.0}, mentions("W + b"));
    CHECK_THROWS_WITH((Matched{TopPair{}, collider, Pythia8Shower{}, {}, {.g_width = 0.0}}),
                      mentions("g-width"));
}

TEST_CASE("G's power correction to top pairs is small", "[.validation]") {
    // The shower's first emission does not depend on G, so the correction is the change in the
    // unshowered events as G's width goes to zero.
    constexpr std::array names{"pT(t) > 200", "M(tt) > 600", "|y(t)| < 1", "pT(tt) > 20",
                               "pT(tt) > 50"};
    const auto rates = [&](double width, std::uint64_t seed) {
        auto generator = support::generator_of({stable_tops,
                                                Collider::pp(13'000.0),
                                                Pythia8Shower{},
                                                {},
                                                {.g_width = width, .h_sudakov = false}},
                                               2e-4, seed);
        std::array<support::Mean, names.size()> means;
        for (const Event& event : generator.events(8'000'000)) {
            const FourVector<double>& top = event.particles[2].momentum;
            const FourVector<double> pair = top + event.particles[3].momentum;
            const std::array inside{pt_squared(top) > 4e4, mass_squared(pair) > 36e4,
                                    std::abs(rapidity(top)) < 1.0, pt_squared(pair) > 400.0,
                                    pt_squared(pair) > 2500.0};
            for (std::size_t bin = 0; bin < means.size(); ++bin) {
                means[bin].add(inside[bin] ? event.weight : 0.0);
            }
        }
        return std::pair{means, generator.integration().integral.value};
    };
    const auto [narrow, total] = rates(0.01, 1);
    const auto usual = rates(0.1, 2).first;
    for (std::size_t bin = 0; bin < names.size(); ++bin) {
        const double shift = usual[bin].estimate().value - narrow[bin].estimate().value;
        const double error = std::hypot(usual[bin].estimate().error, narrow[bin].estimate().error);
        std::cout << "G's power correction, " << names[bin] << ": " << shift << " +- " << error
                  << " pb, of " << total << " pb in all\n";
        CHECK(std::abs(shift) < 0.004 * total + 3.0 * error);
    }
}
