#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/detail/booking.hpp"
#include "mcnlo/analysis/kinematics.hpp"

// The default histograms of events with a jet above a cut. With a cut of 30 GeV, or 200 for dijets,
// the bins are those of the reference results of MCFM and POWHEG BOX.
namespace mcnlo::detail::analysis {

/// The hardest comes first.
using Jets = std::span<const FourVector<double>>;

/// Round edges between `margin` and `reach` times the cut.
[[nodiscard]] inline std::vector<double> round_edges_above(double cut, double margin,
                                                           double reach) {
    constexpr std::array round{2.0,   3.0,  5.0,   7.0,   10.0,  15.0,  20.0,  30.0,  40.0,
                               50.0,  60.0, 80.0,  100.0, 125.0, 150.0, 200.0, 300.0, 500.0,
                               700.0, 1e3,  1.5e3, 2e3,   3e3,   5e3,   7e3,   1e4,   1.5e4,
                               2e4,   3e4,  5e4,   1e5,   2e5,   5e5,   1e6};
    std::vector<double> edges;
    std::ranges::copy_if(round, std::back_inserter(edges),
                         [&](double edge) { return edge > margin * cut && edge < reach * cut; });
    return edges;
}

[[nodiscard]] inline std::vector<double> jet_pt_bins(double cut) {
    std::vector<double> edges = round_edges_above(cut, 1.1, 20.0);
    edges.insert(edges.begin(), cut);
    return edges;
}

/// At fixed order the pT of what recoils is discontinuous at the cut, so one bin straddles it.
[[nodiscard]] inline std::vector<double> recoil_pt_bins(double cut) {
    std::vector<double> edges = round_edges_above(cut, 0.55, 20.0);
    std::erase_if(edges, [&](double edge) { return edge > 0.76 * cut && edge < 1.24 * cut; });
    edges.insert(edges.begin(), 0.0);
    return edges;
}

[[nodiscard]] inline std::vector<double> times(double factor, std::vector<double> edges) {
    for (double& edge : edges) {
        edge *= factor;
    }
    return edges;
}

[[nodiscard]] inline std::vector<double> jet_y_bins() {
    return equal_bins(12, -4.5, 4.5);
}

/// Of the jets that pass the cut.
class JetObservables {
public:
    JetObservables(Analysis& analysis, const std::vector<double>& pt_edges)
        : total_{analysis.book({"total_with_jet", {0.0, 1.0}})},
          first_pt_{analysis.book({"pt_jet1", pt_edges, "$p_T$ of the hardest jet [GeV]"})},
          every_pt_{analysis.book({"pt_jets", pt_edges, "$p_T$ of every jet [GeV]"})},
          every_y_{analysis.book({"y_jets", jet_y_bins(), "$y$ of every jet"})},
          count_{analysis.book({"n_jets", equal_bins(5, 0.5, 5.5), "Number of jets"})} {}

    void operator()(Jets jets, Measurements& found) const {
        found.push_back({total_, 0.5});
        found.push_back({first_pt_, pt(jets.front())});
        found.push_back({count_, static_cast<double>(jets.size())});
        for (const FourVector<double>& jet : jets) {
            found.push_back({every_pt_, pt(jet)});
            found.push_back({every_y_, rapidity(jet)});
        }
    }

private:
    std::size_t total_;
    std::size_t first_pt_;
    std::size_t every_pt_;
    std::size_t every_y_;
    std::size_t count_;
};

/// Of the two hardest jets, whether or not they pass the cut. Each is symmetric in the two, since a
/// soft gluon decides which of the Born jets is the harder.
class DijetObservables {
public:
    DijetObservables(Analysis& analysis, double cut)
        : y_{analysis.book({"y_jet12", jet_y_bins(), "$y$ of the two hardest jets, half each"},
                           0.5)},
          mass_{analysis.book(
              tag().binning("m", "M", times(cut, {1, 2.5, 3, 4, 5, 6, 8, 10, 15, 20, 30}), gev))},
          gap_{analysis.book(tag().binning("dy", "|\\Delta y|", equal_bins(12, 0.0, 6.0)))},
          angle_{analysis.book(tag().binning("dphi", "\\Delta\\phi", equal_bins(10, pi / 2, pi)))} {
    }

    [[nodiscard]] static std::vector<double> pt_bins(double cut) {
        return times(cut, {1, 1.125, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6});
    }

    void operator()(Jets all, Measurements& found) const {
        if (all.size() > 1) {
            found.push_back({y_, rapidity(all[0])});
            found.push_back({y_, rapidity(all[1])});
            found.push_back({mass_, mass(all[0] + all[1])});
            found.push_back({gap_, std::abs(rapidity(all[0]) - rapidity(all[1]))});
            found.push_back({angle_, delta_phi(all[0], all[1])});
        }
    }

private:
    [[nodiscard]] static Tag tag() { return {"jj", "j_1 j_2"}; }

    std::size_t y_;
    std::size_t mass_;
    std::size_t gap_;
    std::size_t angle_;
};

/// Of the jets that pass the cut beside one combination of bosons.
class RecoilObservables {
public:
    RecoilObservables(Analysis& analysis, Bosons example)
        : example_{example.begin(), example.end()} {
        const auto [name, latex] = Tag::of(example);
        gap_ = analysis.book(
            {"y_jet1_minus_y_" + name, equal_bins(16, -4.0, 4.0), "$y(j_1) - y(" + latex + ")$"});
        angle_ = analysis.book(
            {"dphi_jet1_" + name, equal_bins(10, 0.0, pi), "$\\Delta\\phi(j_1, " + latex + ")$"});
    }

    void operator()(Bosons all, Jets jets, Measurements& found) const {
        if (are_alike(all, example_)) {
            found.push_back({gap_, rapidity(jets.front()) - rapidity(sum_of(all))});
            found.push_back({angle_, delta_phi(jets.front(), sum_of(all))});
        }
    }

private:
    std::vector<Boson> example_;
    std::size_t gap_ = none;
    std::size_t angle_ = none;
};

}  // namespace mcnlo::detail::analysis
