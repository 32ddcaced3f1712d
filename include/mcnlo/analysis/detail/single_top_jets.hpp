#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/detail/booking.hpp"
#include "mcnlo/analysis/detail/top_observables.hpp"
#include "mcnlo/analysis/kinematics.hpp"
#include "mcnlo/analysis/tops.hpp"

namespace mcnlo::detail::analysis {

/// The default histograms of the jets beside a single top. The cuts, and the bins of the hardest
/// jet, are those of the reference results of MCFM.
class SingleTopJets {
public:
    SingleTopJets(Analysis& analysis, Tops examples) {
        const std::string cuts = ", for $p_T > 30$ GeV and $|y| < 4.5$";
        const std::vector<double> edges{30, 40, 50, 60, 80, 100, 125, 150, 200, 250, 300, 500};
        first_pt_ = analysis.book({"pt_jet1", edges, "$p_T$ of the hardest jet [GeV]"});
        any_pt_ = analysis.book({"pt_jet_inclusive", edges, "$p_T$ of every jet [GeV]"});
        count_ = analysis.book({"n_jets", equal_bins(6, -0.5, 5.5), "Number of jets" + cuts});
        first_y_ = analysis.book({"y_jet1", equal_bins(18, -max_y, max_y), "$y(j_1)$" + cuts});
        recoil_ = analysis.book({"pt_top_jet1", pt_bins(), "$p_T(t j_1)$ [GeV]"});
        if (std::ranges::any_of(examples, &Top::has_decayed)) {
            angle_ = analysis.book({"cos_theta_jet", cosine_bins(),
                                    R"($\cos\theta$ of the lepton to $j_1$, in the top)"});
        }
    }

    /// `jets` has the hardest first.
    void operator()(Tops all, std::vector<FourVector<double>> jets, Measurements& found) const {
        std::erase_if(jets, [](const FourVector<double>& jet) {
            return !(pt(jet) > min_pt && std::abs(rapidity(jet)) < max_y);
        });
        fill(found, count_, static_cast<double>(jets.size()));
        for (const FourVector<double>& jet : jets) {
            fill(found, any_pt_, pt(jet));
        }
        if (jets.empty()) {
            return;
        }
        fill(found, first_pt_, pt(jets[0]));
        fill(found, first_y_, rapidity(jets[0]));
        if (all.size() == 1) {
            fill(found, recoil_, pt(all[0].momentum + jets[0]));
            if (const auto cosine = lepton_cosine(all[0], jets[0])) {
                fill(found, angle_, *cosine);
            }
        }
    }

private:
    static constexpr double min_pt = 30.0;
    static constexpr double max_y = 4.5;

    std::size_t first_pt_ = none;
    std::size_t any_pt_ = none;
    std::size_t count_ = none;
    std::size_t first_y_ = none;
    std::size_t recoil_ = none;
    std::size_t angle_ = none;
};

}  // namespace mcnlo::detail::analysis
