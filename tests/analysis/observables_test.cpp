#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "mcnlo/analysis/bosons.hpp"
#include "mcnlo/analysis/default_analysis.hpp"
#include "mcnlo/analysis/histograms.hpp"
#include "mcnlo/analysis/jets.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

using namespace mcnlo;

namespace {

FourVector<double> massless(double transverse, double eta, double phi) {
    return {transverse * std::cosh(eta), transverse * std::cos(phi), transverse * std::sin(phi),
            transverse * std::sinh(eta)};
}

/// Builds an event of weight 1 behind two incoming partons.
struct Sketch {
    Event event{.particles = {{2, Status::incoming}, {-2, Status::incoming}}, .weight = 1.0};

    Sketch& outgoing(int id, const FourVector<double>& momentum, int mother = 1) {
        event.particles.push_back({id, Status::outgoing, {mother, mother}, {}, momentum});
        return *this;
    }
    Sketch& decay(int id, const std::vector<std::pair<int, FourVector<double>>>& products) {
        event.particles.push_back({id, Status::resonance, {1, 2}});
        const std::size_t position = event.particles.size();
        for (const auto& [product, momentum] : products) {
            outgoing(product, momentum, static_cast<int>(position));
            event.particles[position - 1].momentum += momentum;
        }
        return *this;
    }
};

Histograms default_histograms(const std::vector<Event>& events) {
    Analysis analysis = default_analysis(events);
    add_jet_observables(analysis, events);
    Histograms histograms{analysis};
    for (const Event& event : events) {
        histograms.fill(event);
    }
    return histograms;
}

/// Of the only entry.
double value_in(const Histograms& histograms, const std::string& name) {
    const Bin total = histograms.at(name).total;
    REQUIRE(total.entries == 1);
    return total.first_moment / total.value;
}

Sketch leptonic_ww() {
    Sketch sketch;
    sketch.decay(-24, {{13, massless(30, 0, 2.0)}, {-14, massless(50, 1, 3.0)}})
        .decay(24, {{12, massless(40, -1, 0.0)}, {-11, massless(45, 0, 0.5)}});
    return sketch;
}

}  // namespace

TEST_CASE("The default histograms of W+W- have the bins of the reference tables") {
    const Histograms histograms = default_histograms({leptonic_ww().event});
    for (const char* table : {"nlo/hist_ww_13tev_nlo.tsv", "nlo/hist_ww_leptonic_inclusive_nlo.tsv",
                              "herwig/hist_born_parton.tsv"}) {
        for (const auto& row : support::reference_table(table)) {
            CAPTURE(row.text("observable"), row["low"]);
            const auto edges = histograms.at(row.text("observable")).binning.edges;
            const auto low = std::ranges::lower_bound(edges, row["low"] - 1e-6);
            REQUIRE(edges.end() - low > 1);
            CHECK_THAT(low[0], WithinAbs(row["low"], 1e-6));
            CHECK_THAT(low[1], WithinAbs(row["high"], 1e-6));
        }
    }
}

TEST_CASE("Default observables have their textbook values") {
    const Histograms ww =
        default_histograms({leptonic_ww().outgoing(21, massless(35, 2, 1)).event});
    CHECK_THAT(value_in(ww, "dphi_ll"), WithinRel(1.5, 1e-12));
    CHECK_THAT(value_in(ww, "m_ll"), WithinRel(std::sqrt(2700.0 * (1.0 - std::cos(1.5))), 1e-12));
    CHECK_THAT(value_in(ww, "pt_lplus"), WithinRel(45.0, 1e-12));
    CHECK_THAT(value_in(ww, "pt_miss"),
               WithinRel(std::sqrt(4100.0 + 4000.0 * std::cos(3.0)), 1e-12));
    CHECK_THAT(value_in(ww, "pt_jet_inclusive"), WithinRel(35.0, 1e-12));
    CHECK_THAT(value_in(ww, "y_jet1_minus_y_WW"), WithinRel(2.0 - value_in(ww, "y_WW"), 1e-12));
    CHECK(value_in(ww, "pt_WW_cut") == value_in(ww, "pt_WW"));

    const Histograms w = default_histograms(
        {Sketch{}
             .decay(24, {{12, massless(40, 3, 0)}, {-11, massless(40, 2, std::numbers::pi)}})
             .event});
    CHECK_THAT(value_in(w, "mt_lnu"), WithinRel(80.0, 1e-12));
    CHECK_THAT(value_in(w, "y_Wplus"), WithinRel(2.5, 1e-12));
    CHECK(w.at("y_Wplus_cut").total.entries == 0);
    CHECK(w.at("pt_Wplus_cut").total.entries == 0);
}

TEST_CASE("A back-to-back pair counts in the last bin of the angle") {
    const Histograms histograms = default_histograms(
        {Sketch{}.outgoing(24, {100, 30, 0, 10}).outgoing(-24, {100, -30, 0, -10}).event});
    CHECK(histograms.at("dphi_WW").bins.back().value == 1.0);
    CHECK(histograms.at("log10_pi_minus_dphi_over_pi").underflow.value == 1.0);
    CHECK_THROWS_AS(histograms.at("m_ll"), InputError);
}

TEST_CASE("Bosons are found whatever became of them") {
    const auto a = massless(40, 0, 0);
    const auto b = massless(30, 1, 3);
    SECTION("photons dress a lepton only if they are near") {
        const auto found = bosons(
            Sketch{}
                .decay(23,
                       {{11, a}, {-11, b}, {22, massless(5, 0.05, 0)}, {22, massless(7, 0.5, 0)}})
                .event);
        const auto leptons = found.at(0).leptons.value_or(std::array<Particle, 2>{});
        CHECK_THAT(pt(leptons[0].momentum), WithinRel(45.0, 1e-12));
    }
    SECTION("leptons from hadrons or from a tau are not the boson's") {
        CHECK_FALSE(bosons(Sketch{}.decay(24, {{12, a}, {-11, b}, {211, a}}).event).at(0).leptons);
        CHECK_FALSE(
            bosons(Sketch{}.decay(24, {{16, a}, {-16, a}, {12, a}, {-11, b}}).event).at(0).leptons);
        CHECK(bosons(Sketch{}.outgoing(12, a).outgoing(-11, b).outgoing(211, a).event).empty());
    }
    SECTION("the W bosons of a Higgs decay do not count, nor make jets") {
        const Event event = Sketch{}.decay(25, {{24, a}, {-24, b}}).outgoing(21, b).event;
        CHECK(bosons(event).size() == 1);
        CHECK(jet_inputs(event).size() == 1);
    }
    SECTION("a pair without a resonance") {
        const Event event = Sketch{}.outgoing(-14, a).outgoing(21, a).outgoing(13, b).event;
        CHECK(bosons(event).at(0).id == -24);
        CHECK(jet_inputs(event).size() == 1);
    }
    SECTION("mothers that make no sense") {
        CHECK(bosons(Sketch{}.outgoing(23, a, 3).outgoing(25, a, 99).outgoing(21, a, -5).event)
                  .size() == 2);
    }
}

TEST_CASE("A sample with several combinations of bosons gets histograms for each") {
    const FourVector<double> p{200, 30, 0, 10};
    const Histograms histograms =
        default_histograms({Sketch{}.outgoing(24, p).event, Sketch{}.outgoing(-24, p).event,
                            Sketch{}.outgoing(23, p).outgoing(24, p).event, Sketch{}.event});
    CHECK(histograms.at("pt_Wplus").total.value == 0.5);
    CHECK(histograms.at("pt_Wminus").total.value == 0.25);
    CHECK(histograms.at("m_WZ").total.value == 0.25);
    CHECK(histograms.at("total").total.value == 1.0);
}

TEST_CASE("Jets follow their algorithm and radius") {
    // A soft particle between two hard ones is nearer to the second, but the first is harder.
    const Event event = Sketch{}
                            .outgoing(21, massless(100, 0, 0))
                            .outgoing(21, massless(20, 0, 1.2))
                            .outgoing(21, massless(1, 0, 0.7))
                            .outgoing(21, massless(5, 3, 3))
                            .outgoing(2101, {900, 0, 0, 900})
                            .event;
    const auto kt = JetFinder{}(event);
    REQUIRE(kt.size() == 2);
    CHECK_THAT(kt[1].e, WithinRel(21.0));
    CHECK_THAT(JetFinder{{.algorithm = JetAlgorithm::anti_kt}}(event).at(0).e, WithinRel(101.0));
    CHECK(JetFinder{{.radius = 1.5}}(event).size() == 1);
    CHECK(JetFinder{{.min_pt = 2.0}}(event).size() == 3);
    CHECK_THROWS_WITH(JetFinder{{.radius = 0.0}}, mentions("jet-radius"));
}
