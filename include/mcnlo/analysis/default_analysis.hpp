#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/bosons.hpp"
#include "mcnlo/analysis/detail/boson_observables.hpp"
#include "mcnlo/analysis/detail/lepton_observables.hpp"
#include "mcnlo/analysis/detail/top_observables.hpp"
#include "mcnlo/analysis/tops.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo {

/// The cuts on each boson behind the default histograms whose names end in _cut.
struct BosonCuts {
    double pt = 60.0;       ///< The least, in GeV.
    double rapidity = 2.0;  ///< The greatest, in magnitude.
};

/// Histograms of the tops, bosons and leptons that `examples` have. One event of a process is
/// enough. Events with another combination of bosons fill none of the bosons' histograms.
/// The tops' bins suit `top_mass`, in GeV, or else the median mass of the examples' tops.
[[nodiscard]] inline Analysis default_analysis(std::span<const Event> examples,
                                               const BosonCuts& cuts = {},
                                               std::optional<double> top_mass = {}) {
    using namespace detail::analysis;
    detail::checked("cut-pt", cuts.pt, cuts.pt >= 0.0, "zero or positive");
    detail::checked_positive("cut-y", cuts.rapidity);
    if (top_mass) {
        detail::checked_positive("mass-t", *top_mass);
    }
    struct Kind {
        std::vector<Boson> example;
        BosonObservables of_bosons;
        LeptonObservables of_leptons;
    };
    Analysis analysis;
    std::optional<TopObservables> of_tops;
    if (const std::vector<Top> all = tops_in(examples); !all.empty()) {
        of_tops.emplace(analysis, all, has_top_pair(examples), top_mass.value_or(median_mass(all)));
    }
    std::vector<Kind> kinds;
    for (const std::vector<Boson>& example : kinds_in(examples)) {
        kinds.push_back({example,
                         {analysis, example, cuts.pt, cuts.rapidity},
                         {analysis, example, has_invisible_z(examples)}});
    }
    analysis.measure([of_tops, kinds = std::move(kinds)](const Event& event, Measurements& found) {
        bool has_tops = false;
        if (of_tops) {
            const std::vector<Top> all = tops(event);
            (*of_tops)(all, found);
            has_tops = !all.empty();
        }
        const std::vector<Boson> all = bosons(event);
        for (const Kind& kind : kinds) {
            if (are_alike(all, kind.example)) {
                kind.of_bosons(all, found);
                kind.of_leptons(all, has_tops, found);
            }
        }
    });
    return analysis;
}

}  // namespace mcnlo
