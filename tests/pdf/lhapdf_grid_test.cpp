#include "mcnlo/pdf/lhapdf_grid.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "pdf/scratch_set.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

using namespace mcnlo;
using namespace pdf_support;

namespace {

std::string as_utf16(const std::string& text) {
    std::string wide = "\xFF\xFE";
    for (const char letter : text) {
        wide += {letter, '\0'};
    }
    return wide;
}

}  // namespace

TEST_CASE("A bilinear subgrid, a threshold and all continuations agree with LHAPDF") {
    const LhapdfGrid grid{tiny_folder};
    for (const auto& row : support::reference_table("lhapdf_tiny.tsv")) {
        CAPTURE(row["x"], row["Q"]);
        const auto xf = grid.xf(Pack{row["x"]}, Pack{row["Q"]});
        for (const int id : {-2, 21, 2, 4}) {
            CHECK_THAT(xf[id][0], WithinRel(row[std::to_string(id)], 1e-10));
        }
        CHECK(xf[5][0] == 0.0);
        CHECK_THAT(grid.alpha_s(row["Q"]), WithinRel(row["alpha_s"], 1e-11));
    }
}

TEST_CASE("Couplings of type ode and analytic agree with LHAPDF") {
    for (const auto& row : support::reference_table("lhapdf_couplings.tsv")) {
        CAPTURE(row.text("type"), row["order"], row["Q"]);
        ScratchSet set;
        set.grid = "AlphaS_Type: " + row.text("type") + "\nAlphaS_OrderQCD: " + row.text("order") +
                   "\nMCharm: 1.51\nAlphaS_Lambda3: 0.339\nAlphaS_Lambda4: 0.296\n"
                   "AlphaS_Lambda5: 0.213\n" +
                   set.grid;
        // LHAPDF's own solver and its rounded four-loop coefficient limit the agreement.
        CHECK_THAT(set.load().alpha_s(row["Q"]), WithinRel(row["alpha_s"], 1e-5));
    }
}

TEST_CASE("Sets as people save them give the numbers of the clean one") {
    ScratchSet set;
    const auto change_both = [&](const std::string& from, const std::string& to) {
        set.info = with_all(set.info, from, to);
        set.grid = with_all(set.grid, from, to);
    };
    SECTION("CRLF") {
        change_both("\n", "\r\n");
    }
    SECTION("CR") {
        change_both("\n", "\r");
    }
    SECTION("indented keys and separators") {
        change_both("\n", "\n   ");
    }
    SECTION("tabs") {
        change_both(" ", "\t");
    }
    SECTION("empty lines and comments") {
        change_both("\n", " \n\n# G\xFCnther: yes\n");
    }
    SECTION("gluon 0") {
        set.grid = with_all(set.grid, " 21 ", " 0 ");
    }
    SECTION("Fortran exponents") {
        set.grid = with_all(set.grid, "E", "D");
    }
    SECTION("underflow") {
        set.grid = with_all(set.grid, "0.00000E+00", "1.5-400");
    }
    SECTION("byte-order mark") {
        set.grid = "\xEF\xBB\xBF" + set.grid;
    }
    SECTION("UTF-16") {
        set.info = as_utf16(set.info);
        set.grid = as_utf16(set.grid);
    }
    SECTION("letter case") {
        set.info = with_all(set.info, "AlphaS_Type: ipol", "ALPHAS_TYPE : IPOL");
    }
    SECTION("a description that is not YAML") {
        set.info = "---\nNote: a: \"b\n[c\n" + set.info;
    }
    SECTION("a block sequence") {
        set.info = with_all(set.info, "[1, 1.2, 1.5, 1.5, 5, 20,\n  100, 1000]",
                            "\n- 1\n- 1.2\n- 1.5\n- 1.5\n- 5\n- 20\n- 100\n- 1000");
    }
    SECTION("no last line end") {
        set.grid.pop_back();
    }
    CHECK(set.load().settings() == LhapdfGrid{tiny_folder}.settings());
}

TEST_CASE("The checksum follows the densities, the coupling and the floor") {
    ScratchSet set;
    SECTION("a value") {
        set.grid.at(set.grid.find("E-01") - 1) ^= 1;
    }
    SECTION("the coupling") {
        set.info = with_all(set.info, "0.116", "0.117");
    }
    SECTION("the floor") {
        set.info += "ForcePositive: 1\n";
    }
    CHECK(set.load().settings().at(1) != LhapdfGrid{tiny_folder}.settings().at(1));
}

TEST_CASE("A member's header overrides the info file, and floors spare absent flavours") {
    ScratchSet set;
    set.info += "ForcePositive: 1\n";
    REQUIRE(LhapdfGrid{tiny_folder}.xf(0.8, 50.0)[-2] < 0.0);
    CHECK(set.load().xf(0.8, 50.0)[-2] == 0.0);
    set.grid = "ForcePositive: 2\n" + set.grid;
    const LhapdfGrid grid = set.load();
    CHECK(grid.xf(0.8, 50.0)[-2] == 1e-10);
    CHECK(grid.xf(Pack{0.8}, Pack{50.0})[-2][0] == 1e-10);
    CHECK(grid.xf(Pack{0.8}, Pack{50.0})[5][0] == 0.0);
    CHECK(grid.xf(Pack{1.0}, Pack{50.0})[-2][0] == 0.0);
}

TEST_CASE("A grid that stops short of x = 1 falls to zero there") {
    ScratchSet set;
    set.grid = with_all(set.grid, "0.6 1\n", "0.6 0.8\n");
    set.grid = with_all(set.grid, "0.00000E+00", "1");
    CHECK_THAT(set.load().xf(0.9, 50.0)[2], WithinRel(0.5, 1e-12));
}

TEST_CASE("A spoilt set is refused with its file and line") {
    struct Case {
        std::string from;
        std::string to;
        std::string message;
    };
    for (const auto& [from, to, message] :
         {Case{"0.3 0.6", "0.6 0.3", "Tiny_0000.dat:4: x: knots must rise"},
          Case{"0.3 0.6", "0,3 0,6",
               "Tiny_0000.dat:4: \"0,3\" is not a finite number (the decimal"},
          Case{"0.6 1\n", "0.6 2\n", "Tiny_0000.dat:4: x: knots must not exceed 1"},
          Case{"1\n1.5 4", "0.9\n1.5 4", "Tiny_0000.dat:22: x: the knots differ"},
          Case{"\n1.5 4", "\n3 4", "Tiny_0000.dat:23: Q: a subgrid is missing"},
          Case{" 22\n", " 0\n", "Tiny_0000.dat:6: the flavour 0 appears twice"},
          Case{" 22\n", "\n", "Tiny_0000.dat:7: expected 6 values, but found 7"},
          Case{"0.00000E+00", "NaN", "Tiny_0000.dat:7: \"NaN\" is not a finite number"},
          Case{"lhagrid1", "lhagrid2", "Tiny_0000.dat:2: Format: expected lhagrid1"}}) {
        ScratchSet set;
        set.grid = with_all(set.grid, from, to);
        CHECK_THROWS_WITH(set.load(), mentions(message));
    }
    for (const auto& [from, to, message] :
         {Case{"ipol", "spline", "Tiny.info:17: AlphaS_Type: expected ipol, ode or analytic"},
          Case{"AlphaS_Type", "Type", "Tiny.info: the key AlphaS_Type is missing"},
          Case{"0.087]", "0.087", "Tiny.info:20: AlphaS_Vals: not valid YAML"},
          Case{", 0.087", "", "Tiny.info:20: AlphaS_Vals: the table of alpha_s has 8 scales"},
          Case{"5, 20", "20, 5", "Tiny.info:18: AlphaS_Qs: knots must rise"},
          Case{"ipol", "analytic", "the key AlphaS_Lambda5 is missing"},
          Case{"MZ: 91", "NumMembers: 4\nMZ: 91", "Tiny.info:12: NumMembers: it has another value"},
          Case{"Members: 3", "Members: 1e9", "Tiny.info:4: NumMembers: expected a whole number"}}) {
        ScratchSet set;
        set.info = with_all(set.info, from, to);
        CHECK_THROWS_WITH(set.load(), mentions(message));
    }
}

TEST_CASE("A grid that is cut off anywhere is refused") {
    using detail::lhapdf::Lines;
    const ScratchSet set;
    for (std::size_t size = 0; size + 1 < set.grid.size(); ++size) {
        CAPTURE(size);
        REQUIRE_THROWS_WITH(detail::lhapdf::read_member(Lines{set.info, "info"},
                                                        Lines{set.grid.substr(0, size), "grid"}),
                            mentions("grid:"));
    }
}

TEST_CASE("Sizes beyond the limits are refused") {
    ScratchSet set;
    SECTION("file") {
        CHECK_NOTHROW(set.load());
        std::filesystem::resize_file(set.folder / "Tiny_0000.dat", 300'000'000);
        CHECK_THROWS_WITH(LhapdfGrid{set.folder}, mentions("limit of 250 MB"));
    }
    SECTION("points") {
        std::string knots;
        for (int i = 1; i <= 2000; ++i) {
            knots += std::to_string(i) + "e-4 ";
        }
        set.grid = "---\n" + knots + "\n" + knots + "\n21\n";
        CHECK_THROWS_WITH(set.load(), mentions("limit of 1000000"));
    }
}

TEST_CASE("The members that are installed are loaded, and a shortfall is named") {
    const ScratchSet set;
    set.save("Tiny_0002.dat", set.grid);
    const LhapdfMembers members = set.load().members();
    REQUIRE(members.found.size() == 2);
    CHECK(members.found[1].settings().at(0) == Setting{"pdf", "Tiny/2"});
    CHECK(members.found[1].lhapdf_id() == 990002);
    CHECK_THAT(members.shortfall, mentions("announces 3 members") && mentions("only 2"));
    set.save("Tiny_0001.dat", set.grid);
    CHECK(set.load().members().shortfall.empty());
}

TEST_CASE("Subgrids that meet only within rounding still meet") {
    for (const char* start : {"\n1.5000001 4", "\n1.4999999 4"}) {
        ScratchSet set;
        set.grid = with_all(set.grid, "\n1.5 4", start);
        CHECK(set.load().xf(0.02, 1.7).values == LhapdfGrid{tiny_folder}.xf(0.02, 1.7).values);
    }
}

TEST_CASE("Blank and hyphenated keys do no harm, but another particle is refused") {
    ScratchSet set;
    set.info = with_all(set.info, "SetIndex: 990000", "SetIndex:\nParticle: 2212");
    set.info = with_all(set.info, "ipol\n", "ipol\nFit-Name: x\n");
    CHECK(set.load().lhapdf_id() == 0);
    set.info = with_all(set.info, "2212", "211");
    CHECK_THROWS_WITH(set.load(), mentions("Tiny.info:3: Particle: expected the proton"));
    set.info = with_all(set.info, "211", "1000822080");
    CHECK(set.load().warnings().empty());
    set.info = with_all(set.info, "1000822080", "1000010010");
    CHECK_NOTHROW(set.load());
}

TEST_CASE("Packs find the cells of single points, however close the knots are") {
    RandomStream random{1, "knots"};
    const auto knots = [&](double knot, bool repeats) {
        std::vector<double> all{knot};
        for (int i = 1; i < 30; ++i) {
            knot *= repeats && i % 7 == 3 ? 1.0 : 1.0 + 0.3 * std::pow(1e-3, random.uniform());
            all.push_back(knot);
        }
        return all;
    };
    // Half of them exactly on a knot.
    const auto among = [&](const std::vector<double>& all) {
        return lane_by_lane(
            [&](double /*lane*/) {
                const std::size_t cell = random.bits() % (all.size() - 1);
                return std::lerp(all[cell], all[cell + 1], max(2.0 * random.uniform() - 1.0, 0.0));
            },
            Pack{});
    };
    for (int trial = 0; trial < 20; ++trial) {
        detail::GridData data{knots(1e-4, false), knots(2.0, true), {}};
        data.xf.resize(data.x.size() * data.mu.size() * detail::parton_count);
        std::ranges::generate(data.xf, [&] { return random.uniform(); });
        const detail::DensityGrid grid{data};
        for (int point = 0; point < 400; ++point) {
            // Unrelated lanes seldom all lie in the range of the quickest path; equal ones do.
            const Pack x = point % 4 == 0 ? among(data.x) : Pack{among(data.x)[0]};
            const Pack mu = point % 4 == 0 ? among(data.mu) : Pack{among(data.mu)[0]};
            const Partons<Pack> pack = grid.xf(x, mu);
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                const Partons<double> one = grid.xf(x[lane], mu[lane]);
                for (int id = -5; id <= 5; ++id) {
                    // The logarithms differ by 1e-14, and a slope may reach 1/3e-4.
                    REQUIRE_THAT(pack[id][lane], WithinAbs(one[id], 1e-9));
                }
            }
        }
    }
}
