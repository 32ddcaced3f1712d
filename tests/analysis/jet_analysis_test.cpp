#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <string>
#include <vector>

#include "mcnlo/analysis/default_analysis.hpp"
#include "mcnlo/analysis/histograms.hpp"
#include "mcnlo/analysis/jet_analysis.hpp"
#include "support/catch.hpp"

namespace {

using namespace mcnlo;

struct SketchedParton {
    double pt;
    double y;
    double phi;
};

/// Gluons, and if `boson` is not 0 one that balances their pT. The weight is 1.
Event event_of_partons(int boson, std::initializer_list<SketchedParton> partons) {
    Event event{.particles = {{21, Status::incoming}, {21, Status::incoming}}, .weight = 1.0};
    FourVector<double> recoil{};
    for (const auto& [size, y, phi] : partons) {
        const FourVector<double> p{size * std::cosh(y), size * std::cos(phi), size * std::sin(phi),
                                   size * std::sinh(y)};
        event.particles.push_back({21, Status::outgoing, {1, 2}, {}, p});
        recoil -= p;
    }
    if (boson != 0) {
        const double energy = std::sqrt(125.0 * 125.0 + pt_squared(recoil));
        event.particles.push_back(
            {boson, Status::outgoing, {1, 2}, {}, {energy, recoil.x, recoil.y, 0.0}});
    }
    return event;
}

Histograms jet_histograms(const Event& event, const JetCut& cut) {
    Histograms histograms{jet_analysis(default_analysis({&event, 1}), {&event, 1}, cut)};
    histograms.fill(event);
    return histograms;
}

double weight_at(const Histograms& histograms, const std::string& name, double value) {
    const Histogram histogram = histograms.at(name);
    const std::vector<double>& edges = histogram.binning.edges;
    const auto above = std::ranges::upper_bound(edges, value) - edges.begin();
    return histogram.bins.at(static_cast<std::size_t>(above - 1)).value;
}

TEST_CASE("Only events with a jet that passes the cut fill the histograms of a boson with a jet") {
    const JetCut cut{30.0, 2.5, 0.4};
    const auto counted = [&](std::initializer_list<SketchedParton> partons) {
        const Histograms histograms = jet_histograms(event_of_partons(25, partons), cut);
        CHECK(histograms.at("total").total.value == 1.0);
        CHECK(histograms.at("pt_H").total.value == histograms.at("total_with_jet").total.value);
        return histograms.at("total_with_jet").total.value;
    };
    CHECK(counted({{31.0, 0.0, 0.0}}) == 1.0);
    CHECK(counted({{29.0, 0.0, 0.0}}) == 0.0);
    CHECK(counted({{90.0, -2.6, 0.0}}) == 0.0);
    CHECK(counted({{20.0, 0.0, 0.0}, {20.0, 0.39, 0.0}}) == 1.0);
    CHECK(counted({{20.0, 0.0, 0.0}, {20.0, 0.41, 0.0}}) == 0.0);

    // The hardest jet is the hardest that passes.
    const Histograms forward = jet_histograms(
        event_of_partons(25, {{90.0, 3.0, 0.0}, {45.0, 1.0, 2.0}, {35.0, -1.0, 1.0}}), cut);
    CHECK(weight_at(forward, "pt_jet1", 45.0) == 1.0);
    CHECK(weight_at(forward, "y_jet1", 1.0) == 1.0);
    CHECK(weight_at(forward, "pt_jet2", 35.0) == 1.0);
    CHECK(weight_at(forward, "n_jets", 2.0) == 1.0);
    CHECK(weight_at(forward, "y_jet1_minus_y_H", 1.01) +
              weight_at(forward, "y_jet1_minus_y_H", 0.99) ==
          1.0);
}

TEST_CASE("The two hardest jets of a dijet event share its weight, whether or not they pass") {
    const Histograms histograms = jet_histograms(
        event_of_partons(0, {{240.0, 0.2, 0.0}, {150.0, -2.0, 2.8}, {110.0, 1.0, -2.6}}), {200.0});
    CHECK(weight_at(histograms, "y_jet12", 0.2) == 0.5);
    CHECK(weight_at(histograms, "y_jet12", -2.0) == 0.5);
    CHECK(histograms.at("y_jets").total.value == 1.0);
    CHECK(weight_at(histograms, "dy_jj", 2.2) == 1.0);
    CHECK(weight_at(histograms, "dphi_jj", 2.8) == 1.0);
    const double expected = std::sqrt(2.0 * 240.0 * 150.0 * (std::cosh(2.2) - std::cos(2.8)));
    CHECK_THAT(histograms.at("m_jj").total.first_moment, WithinRel(expected, 1e-12));
    CHECK_THROWS_WITH(histograms.at("y_jet1"), mentions("no histogram"));
}

TEST_CASE("The jets' bins start at any cut, and a bin of the boson's pT straddles it") {
    const Event event = event_of_partons(25, {{50.0, 0.0, 0.0}});
    for (double cut = 1.0; cut < 5e5; cut *= 1.37) {
        const Histograms histograms = jet_histograms(event, {cut});
        CAPTURE(cut);
        CHECK(histograms.at("pt_jet1").binning.edges.front() == cut);
        const std::vector<double> edges = histograms.at("pt_H").binning.edges;
        CHECK(std::ranges::none_of(edges, [&](double e) { return std::abs(e / cut - 1.0) < 0.2; }));
    }
    CHECK_THROWS_WITH(jet_histograms(event, {0.0}), mentions("least pT of a jet"));
    CHECK_THROWS_WITH(jet_histograms(event, {30.0, 0.0}), mentions("rapidity"));
}

}  // namespace
