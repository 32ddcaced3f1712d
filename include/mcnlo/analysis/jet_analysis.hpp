#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/detail/jet_observables.hpp"
#include "mcnlo/analysis/jets.hpp"
#include "mcnlo/process/jet_cut.hpp"

namespace mcnlo {

namespace detail::analysis {

/// Books the histograms of `others` at the same positions, and a lone boson's pT around the cut.
[[nodiscard]] inline Analysis rebooked(const Analysis& others,
                                       std::span<const std::vector<Boson>> kinds, double cut) {
    Analysis analysis;
    for (std::size_t i = 1; i < others.binnings().size(); ++i) {
        Binning binning = others.binnings()[i];
        for (const std::vector<Boson>& kind : kinds) {
            const std::string name = "pt_" + Tag::of(kind).name;
            if (binning.name == name || binning.name == name + "_cut") {
                binning.edges = recoil_pt_bins(cut);
            }
        }
        static_cast<void>(analysis.book(std::move(binning), others.shares()[i]));
    }
    return analysis;
}

}  // namespace detail::analysis

/// The histograms of `others`, such as a default_analysis, and the default ones of jets, all for
/// the events with at least one jet that passes `cut`. Only "total" counts every event, and
/// "total_with_jet" counts those. Examples without bosons or tops get the histograms of dijets.
[[nodiscard]] inline Analysis jet_analysis(Analysis others, std::span<const Event> examples,
                                           const JetCut& cut,
                                           JetAlgorithm algorithm = JetAlgorithm::anti_kt) {
    using namespace detail::analysis;
    detail::checked("the least pT of a jet", cut.min_pt, cut.min_pt >= 1.0 && cut.min_pt <= 5e5,
                    "from 1 to 5e5 GeV");
    if (!(cut.max_y > 0.0)) {
        throw InputError{"the greatest rapidity of a jet must be positive"};
    }
    const std::vector<std::vector<Boson>> kinds = kinds_in(examples);
    const bool is_dijet = kinds.empty() && tops_in(examples).empty();
    // The second of two jets may be softer than the cut.
    const JetFinder finder{{algorithm, cut.radius, (is_dijet ? 0.25 : 1.0) * cut.min_pt}};

    Analysis analysis = rebooked(others, kinds, cut.min_pt);
    const JetObservables of_jets{
        analysis, is_dijet ? DijetObservables::pt_bins(cut.min_pt) : jet_pt_bins(cut.min_pt)};
    std::optional<DijetObservables> of_dijets;
    std::size_t first_y = none;
    std::size_t second_pt = none;
    if (is_dijet) {
        of_dijets.emplace(analysis, cut.min_pt);
    } else {
        first_y = analysis.book({"y_jet1", jet_y_bins(), "$y$ of the hardest jet"});
        second_pt =
            analysis.book({"pt_jet2", jet_pt_bins(cut.min_pt), "$p_T$ of the second jet [GeV]"});
    }
    std::vector<RecoilObservables> of_recoils;
    of_recoils.reserve(kinds.size());
    for (const std::vector<Boson>& kind : kinds) {
        of_recoils.emplace_back(analysis, kind);
    }

    analysis.measure([=, others = std::move(others)](const Event& event, Measurements& found) {
        const std::vector<FourVector<double>> all = finder(event);
        std::vector<FourVector<double>> jets = all;
        std::erase_if(jets, [&](const FourVector<double>& jet) {
            return pt(jet) < cut.min_pt || !(std::abs(rapidity(jet)) < cut.max_y);
        });
        if (jets.empty()) {
            return;
        }
        // This is the first measure, so all that it overwrites is "total", which it fills again.
        others(event, found);
        if (found.empty()) {
            found.push_back({0, 0.5});
            return;
        }
        of_jets(jets, found);
        if (of_dijets) {
            (*of_dijets)(all, found);
            return;
        }
        fill(found, first_y, rapidity(jets[0]));
        if (jets.size() > 1) {
            fill(found, second_pt, pt(jets[1]));
        }
        const std::vector<Boson> beside = bosons(event);
        for (const RecoilObservables& of_recoil : of_recoils) {
            of_recoil(beside, jets, found);
        }
    });
    return analysis;
}

}  // namespace mcnlo
