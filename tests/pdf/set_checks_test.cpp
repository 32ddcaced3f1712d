#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "mcnlo/core/text.hpp"
#include "mcnlo/pdf/builtin_density.hpp"
#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "mcnlo/pdf/nlo_notes.hpp"
#include "pdf/scratch_set.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace set_checks_test {

using namespace mcnlo;
using namespace pdf_support;
using Lines = std::vector<std::string>;
const Lines no_lines;

void check_only(const Lines& lines, const std::string& words) {
    CAPTURE(lines, words);
    REQUIRE(lines.size() == 1);
    CHECK_THAT(lines[0], mentions(words));
}

/// The built-in densities times `factor`, as a grid that is fine enough for the sum rules.
std::string fine_grid(double factor, bool is_neutron = false, bool has_top = false) {
    std::vector<double> fractions;
    std::string grid = "---\n";
    for (int i = 40; i >= 0; --i) {
        fractions.push_back(std::pow(1e-5, i * (i + 10) / 2000.0));
        grid += text::to_text(fractions.back()) + " ";
    }
    grid += std::string{"\n2 4.92 10 100 1000\n-5 -4 -3 "} +
            (is_neutron ? "-1 -2 21 2 1" : "-2 -1 21 1 2") + " 3 4 5 6\n";
    for (const double x : fractions) {
        for (const double mu : {2.0, 4.92, 10.0, 100.0, 1000.0}) {
            const Partons<double> partons = BuiltinDensity{}.xf(x, mu);
            for (const double value : partons.values) {
                grid += text::to_text(factor * value) + " ";
            }
            grid += has_top && mu > 200.0 ? "0.1\n" : "0\n";
        }
    }
    return grid + "---\n";
}

const std::string plain_info = "AlphaS_Type: ode\nAlphaS_OrderQCD: 2\nAlphaS_MZ: 0.118\n";

TEST_CASE("Each key that contradicts the tables gets one warning") {
    struct Case {
        std::string keys;
        std::string words;
    };
    const std::string scales = "AlphaS_Qs: [1, 5, 20, 91.1876, ";
    REQUIRE(LhapdfGrid{tiny_folder}.warnings() == no_lines);
    for (const auto& [keys, words] :
         {Case{"AlphaS_MZ: 0.119", "AlphaS_MZ is 0.119, but its table of alpha_s"},
          Case{"AlphaS_Type: analytic\nAlphaS_Lambda5: 0.3", "but its running alpha_s"},
          Case{scales + "200]\nAlphaS_Vals: [0.48, 0.212, 0.153, 0.118, 0.106]", "ends at Q = 200"},
          Case{scales + "1e3]\nAlphaS_Vals: [0.48, 0.212, 0.153, 0.118, 0.87]", "rises between"},
          Case{"AlphaS_OrderQCD: 0", "does not run at that order"},
          Case{"OrderQCD: 0\nAlphaS_OrderQCD: 3", "OrderQCD is 0, but AlphaS_OrderQCD is 3"},
          Case{"Flavors: [-2, -1, 0, 1, 2, 3, 4]", "Flavors lists 3,"},
          Case{"Flavors: [-2, -1, 1, 2, 4]", "Flavors lacks 21,"},
          Case{"NumFlavors: 3", "NumFlavors is 3, but the grid has 4"},
          Case{"XMin: 1e-9", "XMin is 1e-09, but the grid starts at"},
          Case{"XMax: 0.5", "XMax is 0.5"}, Case{"QMin: 2", "QMin is 2"},
          Case{"QMax: 1e5", "but the grid ends at 1000"},
          Case{"QMin: low", "QMin: \"low\" is not a finite number"},
          Case{"MCharm: 1", "still lacks the quark 4"},
          Case{"ThresholdCharm: 10", "already has the quark 4"},
          Case{"MemType: error", "should be the central one"}}) {
        ScratchSet set;
        set.grid = keys + "\n" + set.grid;
        check_only(set.load().warnings(), words);
    }
}

TEST_CASE("A table of alpha_s that LHAPDF's default leaves unused gets a warning") {
    ScratchSet set;
    set.info = with_all(set.info, "AlphaS_Type: ipol", "AlphaS_Lambda5: 0.226");
    check_only(set.load().warnings(), "its table of alpha_s is not used");
}

TEST_CASE("Densities that are not the proton's get a warning") {
    ScratchSet set;
    set.info = plain_info + "NumFlavors: 5\nMBottom: 4.92\nMCharm: 1.51\n";
    set.grid = fine_grid(1.0);
    CHECK(set.load().warnings() == no_lines);
    set.grid = fine_grid(1.14);  // As in the modified leading-order fits.
    CHECK(set.load().warnings() == no_lines);
    set.grid = fine_grid(2.0);
    check_only(set.load().warnings(), "times the proton's momentum");
    set.grid = fine_grid(1.0, true);
    check_only(set.load().warnings(), "nuclear set");
    set.grid = "MBottom: 20\n" + fine_grid(1.0);
    check_only(set.load().warnings(), "already has the quark 5");
}

TEST_CASE("What spoils only a band is said once, with the members") {
    ScratchSet set;
    std::string member = with_all(set.grid, "central", "error");
    std::string words;
    SECTION("no fault") {
        set.info += GENERATE("ErrorType: hessian\n", "ErrorType: symmhessian+as\n");
    }
    SECTION("half a pair") {
        set.info = with_all(set.info, "Members: 3", "Members: 4\nErrorType: hessian+as");
        words = "NumMembers is 4, which does not fit";
    }
    SECTION("an unknown type") {
        set.info += "ErrorType: hesian\n";
        words = "make no band";
    }
    SECTION("a share for a percentage") {
        set.info += "ErrorConfLevel: 0.9\n";
        words = "not a percentage";
    }
    SECTION("eigenvectors for replicas") {
        set.info += "ErrorType: replicas\n";
        words = "Tiny/1 contradicts itself: PdfType is error";
    }
    SECTION("a fault of other members") {
        member = "QMin: 2\n" + member;
        words = "Tiny/1 contradicts itself: QMin";
    }
    SECTION("too many files") {
        set.save("Tiny_0003.dat", member);
        words = "Tiny_0003.dat and any later members are left out";
    }
    set.save("Tiny_0001.dat", member);
    set.save("Tiny_0002.dat", member);
    CHECK(set.load().warnings() == no_lines);
    if (words.empty()) {
        CHECK(set.load().members().warnings == no_lines);
    } else {
        check_only(set.load().members().warnings, words);
    }
}

TEST_CASE("A member beyond NumMembers gets a warning") {
    const ScratchSet set;
    set.save("Tiny.info", set.info);
    set.save("Tiny_0003.dat", set.grid);
    check_only(LhapdfGrid{set.folder / "3"}.warnings(), "should have no member 3");
}

TEST_CASE("Sets that do not fit an NLO run with five flavours get a note") {
    CHECK(nlo_notes(BuiltinDensity{}) == no_lines);
    check_only(nlo_notes(LhapdfGrid{tiny_folder}), "Tiny has 4 quark flavours");
    ScratchSet set;
    set.grid = fine_grid(1.0);
    set.info = plain_info + "OrderQCD: 2\n";
    CHECK(nlo_notes(set.load()) == no_lines);
    set.info = plain_info + "OrderQCD: 0\n";
    check_only(nlo_notes(set.load()), "leading-order");
    set.info = plain_info;
    set.grid = fine_grid(1.0, false, true);
    check_only(nlo_notes(set.load()), "top quarks are left out");
}

TEST_CASE("Public sets get no false alarm") {
    if (const auto folder = support::external_data("lhapdf")) {
        for (const auto& entry : std::filesystem::directory_iterator{*folder}) {
            const std::string name = entry.path().filename();
            CAPTURE(name);
            const LhapdfGrid grid{entry.path()};
            if (name.starts_with("nCTEQ")) {  // It is for lead, but says "Particle: 2212".
                check_only(grid.warnings(), "nuclear set");
            } else {
                CHECK(grid.warnings() == no_lines);
            }
            if (name.starts_with("myMSTW")) {  // It was cut down to two members.
                check_only(grid.members().warnings, "NumMembers is 2");
            } else {
                CHECK(grid.members().warnings == no_lines);
            }
            CHECK(nlo_notes(grid).size() == (name == "myCT14llo_NF3" ? 2 : 0));
        }
    }
}

}  // namespace set_checks_test
