#include "mcnlo/analysis/tops.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "mcnlo/analysis/default_analysis.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

using namespace mcnlo;

namespace {

/// Builds an event from its final particles, whose momenta are added to all their ancestors.
struct DecayTree {
    Event event{.particles = {{21, Status::incoming}, {21, Status::incoming}}, .weight = 1.0};

    /// Returns the position, counted from 1.
    int resonance(int id, int mother = 1) {
        event.particles.push_back({id, Status::resonance, {mother, mother}});
        return static_cast<int>(event.particles.size());
    }
    void final(int id, const FourVector<double>& momentum, int mother = 1) {
        event.particles.push_back({id, Status::outgoing, {mother, mother}, {}, momentum});
        while (mother > 2) {
            Particle& ancestor = event.particles[static_cast<std::size_t>(mother - 1)];
            ancestor.momentum += momentum;
            mother = ancestor.mothers[0];
        }
    }
    /// To b e nu, with or without the W in the record.
    void top(int sign, int mother, bool has_w) {
        const int parent = resonance(6 * sign, mother);
        const int w = has_w ? resonance(24 * sign, parent) : parent;
        final(5 * sign, {70, 0, 70.0 * sign, 0}, parent);
        final(-11 * sign, {50, 30, -40.0 * sign, 0}, w);
        final(12 * sign, {50, -40, -30.0 * sign, 0}, w);
    }
};

Event stable_top_pair(double top_mass) {
    DecayTree tree;
    tree.final(6, {std::hypot(top_mass, 50.0), 30, 0, 40});
    tree.final(-6, {std::hypot(top_mass, 30.0), -30, 0, 0});
    return tree.event;
}

std::vector<double> edges_in(const Analysis& analysis, const std::string& name) {
    const auto found = std::ranges::find(analysis.binnings(), name, &Binning::name);
    REQUIRE(found != analysis.binnings().end());
    return found->edges;
}

}  // namespace

TEST_CASE("Tops come before antitops, each with its own W, even if the record omits that") {
    const bool has_w = GENERATE(true, false);
    DecayTree tree;
    tree.top(-1, 1, has_w);
    tree.top(1, 1, has_w);
    tree.final(21, {20, 0, 20, 0});
    const std::vector<Top> found = tops(tree.event);
    REQUIRE(found.size() == 2);
    for (const int sign : {1, -1}) {
        const Top& top = found[sign > 0 ? 0 : 1];
        const Boson w = top.w.value_or(Boson{});
        CHECK(top.id == 6 * sign);
        CHECK(top.has_decayed);
        CHECK(top.momentum.e == 170.0);
        CHECK(w.id == 24 * sign);
        CHECK(w.momentum.y == -70.0 * sign);
        CHECK(w.leptons.has_value());
    }
    REQUIRE(jet_inputs(tree.event).size() == 1);
    CHECK(jet_inputs(tree.event)[0].e == 20.0);
}

TEST_CASE("Stable tops are no jets, and those of a Higgs boson's decay are only its products") {
    const Event stable = stable_top_pair(172.5);
    CHECK(tops(stable).size() == 2);
    CHECK(std::ranges::none_of(tops(stable), &Top::has_decayed));
    CHECK(jet_inputs(stable).empty());

    DecayTree tree;
    const int higgs = tree.resonance(25);
    tree.top(1, higgs, true);
    tree.top(-1, higgs, true);
    CHECK(tops(tree.event).empty());
    CHECK(bosons(tree.event).size() == 1);
    CHECK(jet_inputs(tree.event).empty());
}

TEST_CASE("Tops of the usual masses get the bins of the reference table") {
    const std::vector events{stable_top_pair(GENERATE(168.0, 172.5, 175.0, 200.0))};
    const Analysis analysis = default_analysis(events);
    const auto rows = support::reference_table("nlo/hist_tt_13tev_nlo.tsv");
    for (const std::string name : {"pt_top", "y_top", "m_tt", "pt_tt", "dy_tt"}) {
        std::vector<double> edges;
        for (const support::Row& row : rows) {
            if (row.text("observable") == name) {
                edges.resize(std::max<std::size_t>(edges.size(), 1), row["low"]);
                edges.push_back(row["high"]);
            }
        }
        CHECK(edges_in(analysis, name) == edges);
    }
}

TEST_CASE("The bins follow the top's mass, which may also be given") {
    const std::vector usual{stable_top_pair(172.5)};
    for (int step = 0; step < 100; ++step) {
        const double top_mass = 10.0 * std::pow(1.07, step);
        CAPTURE(top_mass);
        const std::vector events{stable_top_pair(top_mass)};
        const std::vector<double> edges = edges_in(default_analysis(events), "m_tt");
        CHECK(edges[0] < 1.031 * 2.0 * top_mass);
        CHECK(edges[4] > 2.0 * top_mass);
        CHECK(edges == edges_in(default_analysis(usual, {}, top_mass), "m_tt"));
    }
    CHECK_THROWS_AS(default_analysis(usual, {}, 0.0), InputError);
}
