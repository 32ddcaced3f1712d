// NLO histograms of one's own observables and cuts, with a scale band, as a YODA file.

#include <cmath>
#include <exception>
#include <iostream>

#include "mcnlo/analysis/bosons.hpp"
#include "mcnlo/analysis/fixed_order_histograms.hpp"
#include "mcnlo/analysis/yoda.hpp"
#include "mcnlo/process/higgs.hpp"

int main() try {
    const auto higgs_pt = [](const mcnlo::Event& event) {
        return pt(mcnlo::bosons(event).at(0).momentum);
    };
    const auto is_central = [](const mcnlo::Event& event) {
        return std::abs(rapidity(mcnlo::bosons(event).at(0).momentum)) < 1.0;
    };
    mcnlo::Analysis analysis;
    analysis.add({"pt_central", {0, 30, 60, 120, 240}, "$p_T(H)$ [GeV]"}, higgs_pt, is_central);

    const mcnlo::FixedOrder nlo{
        mcnlo::Higgs{}, mcnlo::Collider::pp(13'600.0), {.scale_variations = true}};
    const mcnlo::Histograms histograms =
        fixed_order_histograms(nlo, analysis, {.precision = 0.01}, 100'000);
    write_yoda("higgs.yoda", histograms);

    const mcnlo::Bin bin = histograms.at("pt_central").bins[1];
    const mcnlo::Band band = histograms.band("pt_central");
    std::cout << "30 to 60 GeV: " << bin.value << " +- " << bin.error << " pb, and " << band.low[1]
              << " to " << band.high[1] << " pb over the scales\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
