#include <array>
#include <memory>
#include <string>
#include <vector>

#include "mcnlo/io/integration_record.hpp"
#include "mcnlo/pdf/lhapdf_adaptor.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/subtraction/detail/weightings.hpp"
#include "pdf/scratch_set.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace checksum_test {

using namespace mcnlo;
using namespace pdf_support;

/// Has the interface of LHAPDF::PDF, and Tiny's numbers.
struct TinyObject {
    struct Set {
        [[nodiscard]] std::string name() const { return "Tiny"; }
    };
    // NOLINTBEGIN(readability-identifier-naming): these are LHAPDF's names.
    [[nodiscard]] double xfxQ(int id, double x, double mu) const { return grid.xf(x, mu)[id]; }
    [[nodiscard]] double alphasQ(double mu) const { return factor * grid.alpha_s(mu); }
    [[nodiscard]] int memberID() const { return 0; }
    [[nodiscard]] int lhapdfID() const { return 990000; }
    // NOLINTEND(readability-identifier-naming)
    [[nodiscard]] Set set() const { return {}; }

    LhapdfGrid grid{tiny_folder};
    double factor = 1.0;
};

std::string differing_key(const Settings& first, const Settings& second) {
    return first_difference(first, second).value_or(SettingsDifference{}).key;
}

Settings released(const std::string& checksum) {
    return {{"pdf", "Released"}, {"pdf-checksum", checksum}};
}

// The checksums in this file are from release 1.0.0: of its LhapdfGrid, and of its LhapdfAdaptor
// with LHAPDF 6.5.6.
TEST_CASE("The grid and the adaptor have one checksum, and take both released ones") {
    const SearchVariables variables;
    variables.set("LHAPDF_DATA_PATH", tiny_folder.parent_path());
    const auto object = std::make_shared<TinyObject>();
    const LhapdfAdaptor adaptor{object};
    const Settings settings = LhapdfGrid{"Tiny"}.settings();
    CHECK(adaptor.settings() == settings);
    CHECK(find_setting(settings, "pdf-checksum") == "d3de91f4da2de3d6");
    for (const char* checksum : {"d3de91f4da2de3d6", "5555589a2716fc98"}) {
        const IntegrationRecord record{released(checksum)};
        CHECK_NOTHROW(record.state_for(settings));
        CHECK(!first_difference(settings, released(checksum)));
    }
    CHECK(first_difference(released("5555589a2716fc99"), settings));

    object->factor = 1.001;
    CHECK(!same_density(adaptor.settings(), settings));
}

TEST_CASE("An adaptor without its files is still known to be the same set") {
    const SearchVariables variables;
    const Settings settings = LhapdfAdaptor{std::make_shared<TinyObject>()}.settings();
    CHECK(find_setting(settings, "pdf-checksum") == "5555589a2716fc98");
    CHECK(!first_difference(settings, LhapdfGrid{tiny_folder}.settings()));
}

TEST_CASE("Grids that differ only away from the sample are told apart") {
    ScratchSet set;
    set.grid = with_all(set.grid, "7.79280E-01", "7.79281E-01");
    const Settings changed = set.load().settings();
    const Settings original = LhapdfGrid{tiny_folder}.settings();
    REQUIRE(changed.at(2) == original.at(2));
    CHECK(differing_key(changed, original) == "pdf-checksum");
}

TEST_CASE("Public sets keep their released checksums") {
    if (const auto folder = support::external_data("lhapdf")) {
        for (const auto& [set, of_grid, of_adaptor] :
             {std::array{"CT10nlo/3", "f053a8b01a91b152", "bc0cfcd3a694b882"},
              std::array{"myCT14llo_NF3", "71b132461b5c97f9", "59ed33f19e21b659"},
              std::array{"NNPDF40_nnlo_as_01180", "eb339c4cece08a13", "21ac420f23029e12"}}) {
            CHECK(LhapdfGrid{*folder / set}.settings() ==
                  Settings{{"pdf", set},
                           {"pdf-checksum", of_grid},
                           {"pdf-sample-checksum", of_adaptor}});
        }
    }
}

TEST_CASE("PDF weights record their members and how those combine") {
    ScratchSet set;
    const auto variations = [&] {
        const std::vector<LhapdfGrid> members = set.load().members().found;
        return detail::Variations{Options{.pdf_variations = {members.begin(), members.end()}}};
    };
    set.save("Tiny_0001.dat", set.grid);
    const auto plain = variations();
    CHECK(plain.descriptions.at(1).error_type.empty());
    CHECK(plain.descriptions.at(1).confidence_level == 0.0);

    set.info += "ErrorType: SymmHessian+as\nErrorConfLevel: 90\n";
    CHECK(variations().descriptions.at(1).error_type == "symmhessian+as");
    CHECK(variations().descriptions.at(1).confidence_level == 90.0);
    CHECK(!first_difference(variations().settings, plain.settings));

    set.save("Tiny_0001.dat", with_all(set.grid, "7.79280E-01", "7.79281E-01"));
    CHECK(differing_key(variations().settings, plain.settings) == "pdf-members-checksum");
    CHECK(!first_difference({}, plain.settings));
}

}  // namespace checksum_test
