// usage: lhapdf_client SET
// Prints what mcnlo and the real LHAPDF make of a set, as lines of a key and their two results.

#include <LHAPDF/LHAPDF.h>

#include <cmath>
#include <cstddef>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "mcnlo/analysis/histograms.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/pdf/lhapdf_adaptor.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"

namespace {

void print(const char* key, const auto& ours, const auto& theirs) {
    std::cout << key << ' ' << ours << ' ' << theirs << '\n';
}

void compare_densities(const mcnlo::LhapdfGrid& grid, const std::string& set) {
    const mcnlo::LhapdfAdaptor adaptor{
        std::shared_ptr<LHAPDF::PDF>{LHAPDF::mkPDF(set, grid.member_index())}};
    for (const char* const key : {"pdf", "pdf-checksum"}) {
        print(key, *find_setting(grid.settings(), key), *find_setting(adaptor.settings(), key));
    }
    print("error-type", grid.error_type(), adaptor.error_type());
    print("number", grid.confidence_level(), adaptor.confidence_level());
    print("number", grid.lhapdf_id(), adaptor.lhapdf_id());
    mcnlo::RandomStream random{1, "points"};
    for (int point = 0; point < 20; ++point) {
        const double x = std::pow(1e-6, random.uniform());
        const double mu = 2.0 * std::pow(1e3, random.uniform());
        print("number", grid.alpha_s(mu), adaptor.alpha_s(mu));
        for (int id = -5; id <= 5; ++id) {
            print("number", grid.xf(x, mu)[id], adaptor.xf(x, mu)[id]);
        }
    }
}

void compare_bands(const std::vector<mcnlo::LhapdfGrid>& members, const std::string& set) {
    std::vector<mcnlo::Variation> variations;
    for (const mcnlo::LhapdfGrid& member : members) {
        variations.push_back({std::to_string(member.member_index()), "pdf", 1.0, 1.0,
                              member.member_index(), member.lhapdf_id(), member.error_type(),
                              member.confidence_level()});
    }
    mcnlo::Analysis analysis;
    analysis.add({"one", {0.0, 1.0}}, [](const mcnlo::Event&) { return 0.5; });
    mcnlo::RandomStream random{1, "bands"};
    for (int trial = 0; trial < 20; ++trial) {
        mcnlo::Event event{.weight = 10.0, .variations = {10.0}};
        while (event.variations.size() < members.size()) {
            event.variations.push_back(9.0 + 2.0 * random.uniform());
        }
        mcnlo::Histograms histograms{analysis, variations};
        histograms.fill(event);
        const mcnlo::Band band = histograms.band("one", "pdf");
        const LHAPDF::PDFUncertainty theirs = LHAPDF::getPDFSet(set).uncertainty(event.variations);
        print("band", band.low[0], theirs.central - theirs.errminus);
        print("band", band.high[0], theirs.central + theirs.errplus);
    }
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 2) {
        return 2;
    }
    LHAPDF::setVerbosity(0);
    std::cout.precision(17);
    const std::string set = arguments[1];
    const std::vector<mcnlo::LhapdfGrid> members = mcnlo::LhapdfGrid{set}.members().found;
    compare_densities(members.front(), set);
    compare_densities(members.back(), set);
    compare_bands(members, set);
}
