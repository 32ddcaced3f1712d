#pragma once

#include <fastjet/ClusterSequence.hh>
#include <fastjet/JetDefinition.hh>
#include <fastjet/PseudoJet.hh>

#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/bosons.hpp"
#include "mcnlo/analysis/detail/booking.hpp"
#include "mcnlo/analysis/detail/single_top_jets.hpp"
#include "mcnlo/analysis/detail/top_observables.hpp"
#include "mcnlo/analysis/kinematics.hpp"
#include "mcnlo/analysis/tops.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo {

/// The sequential recombination algorithms, by the power of pT in their distance.
enum class JetAlgorithm {
    kt,         ///< Soft particles are joined first.
    anti_kt,    ///< Hard particles gather their neighbours (arXiv:0802.1189).
    cambridge,  ///< Cambridge/Aachen, which goes by angles alone.
};

/// What counts as a jet.
struct JetOptions {
    JetAlgorithm algorithm = JetAlgorithm::kt;  ///< How particles are joined.
    double radius = 1.0;                        ///< R, in rapidity and azimuth.
    double min_pt = 10.0;                       ///< GeV.
};

/// Inclusive jets in the E scheme, from FastJet (arXiv:1111.6097). Link with fastjet.
class JetFinder {
public:
    /// FastJet prints its banner when the first one is made, unless
    /// fastjet::ClusterSequence::set_fastjet_banner_stream has sent that elsewhere.
    explicit JetFinder(const JetOptions& options = {})
        : definition_{options.algorithm == JetAlgorithm::kt        ? fastjet::kt_algorithm
                      : options.algorithm == JetAlgorithm::anti_kt ? fastjet::antikt_algorithm
                                                                   : fastjet::cambridge_algorithm,
                      detail::checked("jet-radius", options.radius,
                                      options.radius >= 0.01 && options.radius <= 6.0,
                                      "from 0.01 to 6")},
          min_pt_{detail::checked_positive("the least pT of a jet", options.min_pt)} {
        // This sets the one static flag that clustering would otherwise write from any thread.
        fastjet::ClusterSequence::print_banner();
    }

    /// The jets of jet_inputs(event), the hardest first. Any number of threads may call it.
    [[nodiscard]] std::vector<FourVector<double>> operator()(const Event& event) const {
        std::vector<FourVector<double>> jets = jet_inputs(event);
        if (jets.size() <= 1) {
            std::erase_if(jets, [&](const FourVector<double>& p) { return pt(p) < min_pt_; });
            return jets;
        }
        std::vector<fastjet::PseudoJet> inputs;
        inputs.reserve(jets.size());
        for (const FourVector<double>& p : jets) {
            // FastJet looks up tiles by rapidity, and does not check for NaN.
            if (!std::isfinite(p.e * p.e + p.x * p.x + p.y * p.y + p.z * p.z)) {
                throw NumericalError{"event " + std::to_string(event.number) +
                                     " has a momentum that is not finite"};
            }
            inputs.emplace_back(p.x, p.y, p.z, p.e);
        }
        jets.clear();
        try {
            const fastjet::ClusterSequence sequence{inputs, definition_};
            for (const auto& jet : fastjet::sorted_by_pt(sequence.inclusive_jets(min_pt_))) {
                jets.push_back({jet.e(), jet.px(), jet.py(), jet.pz()});
            }
        } catch (const fastjet::Error& error) {
            throw NumericalError{"FastJet failed on event " + std::to_string(event.number) + ": " +
                                 error.message()};
        }
        return jets;
    }

private:
    fastjet::JetDefinition definition_;
    double min_pt_;
};

/// Adds the default histograms of jets, for the tops and the combinations of bosons that `examples`
/// have.
inline void add_jet_observables(Analysis& analysis, std::span<const Event> examples,
                                const JetFinder& finder = JetFinder{}) {
    using namespace detail::analysis;
    if (has_single_top(examples)) {
        analysis.measure([finder, observables = SingleTopJets{analysis, tops_in(examples)}](
                             const Event& event, Measurements& found) {
            observables(tops(event), finder(event), found);
        });
        return;
    }
    constexpr double hard = 30.0;
    const std::string for_hard = ", for $p_T > 30$ GeV";
    const std::vector<double> edges{10, 15, 20, 30, 40, 60, 80, 100, 150, 200, 300, 500};
    const std::size_t first_pt =
        analysis.book({"pt_jet1", edges, "$p_T$ of the hardest jet [GeV]"});
    const std::size_t any_pt =
        analysis.book({"pt_jet_inclusive", edges, "$p_T$ of every jet [GeV]"});
    const std::size_t count =
        analysis.book({"n_jets", equal_bins(6, -0.5, 5.5), "Number of jets" + for_hard});
    const std::size_t first_y = analysis.book({"y_jet1", rapidity_bins(), "$y(j_1)$" + for_hard});
    const auto book_gap = [&](const Tag& tag) {
        return analysis.book({"y_jet1_minus_y_" + tag.name, equal_bins(16, -4.0, 4.0),
                              "$y(j_1) - y(" + tag.latex + ")$" + for_hard});
    };
    const std::size_t gap_to_tops = has_top_pair(examples) ? book_gap(Tag::of_top_pair()) : none;
    std::vector<std::pair<std::vector<Boson>, std::size_t>> gaps;
    for (const std::vector<Boson>& example : kinds_in(examples)) {
        gaps.emplace_back(example, book_gap(Tag::of(example)));
    }
    analysis.measure([=](const Event& event, Measurements& found) {
        const std::vector<FourVector<double>> jets = finder(event);
        double hard_jets = 0.0;
        for (const FourVector<double>& jet : jets) {
            found.push_back({any_pt, pt(jet)});
            hard_jets += pt(jet) > hard ? 1.0 : 0.0;
        }
        found.push_back({count, hard_jets});
        if (!jets.empty()) {
            found.push_back({first_pt, pt(jets[0])});
        }
        if (hard_jets > 0.0) {
            const double y = rapidity(jets[0]);
            found.push_back({first_y, y});
            if (const std::vector<Top> pair = tops(event); is_top_pair(pair)) {
                fill(found, gap_to_tops, y - rapidity(pair[0].momentum + pair[1].momentum));
            }
            const std::vector<Boson> all = bosons(event);
            for (const auto& [example, gap] : gaps) {
                if (are_alike(all, example)) {
                    found.push_back({gap, y - rapidity(sum_of(all))});
                }
            }
        }
    });
}

}  // namespace mcnlo
