#include <filesystem>
#include <initializer_list>
#include <string>

#include "mcnlo/pdf/lhapdf_grid.hpp"
#include "pdf/scratch_set.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace set_search_test {

using namespace mcnlo;
using namespace pdf_support;
namespace fs = std::filesystem;

/// Tiny's numbers under another name.
void install(const fs::path& parent, const std::string& name, int index,
             std::initializer_list<int> members = {0, 1, 2}) {
    const ScratchSet tiny;
    save_file(parent / name / (name + ".info"),
              with_all(tiny.info, "990000", std::to_string(index)));
    for (const int member : members) {
        save_file(parent / name / (name + "_000" + std::to_string(member) + ".dat"), tiny.grid);
    }
}

std::string name_of(const std::string& set) {
    return LhapdfGrid{set}.settings().at(0).value;
}

TEST_CASE("Sets are found by name, member and folder") {
    const SearchVariables variables;
    variables.set(GENERATE("LHAPDF_DATA_PATH", "LHAPATH"),
                  "/no/such/folder::" + tiny_folder.parent_path().string());
    const Settings expected = LhapdfGrid{tiny_folder}.settings();
    CHECK(expected.at(0) == Setting{"pdf", "Tiny"});
    for (const auto& name : {tiny_folder / "", tiny_folder / "0", {"Tiny"}, {"Tiny/0000"}}) {
        CHECK(LhapdfGrid{name}.settings() == expected);
    }
    CHECK_THROWS_WITH(LhapdfGrid{"Huge"},
                      mentions("no PDF set Huge in") && mentions("/no/such/folder"));
    CHECK_THROWS_WITH(LhapdfGrid{"Tiny/2"}, mentions("Tiny_0002.dat is missing"));
    CHECK_THROWS_WITH(LhapdfGrid{"Tiny/-1"}, mentions("NAME/MEMBER"));
    CHECK_THROWS_WITH(LhapdfGrid{"Tiny/99999999999"}, mentions("below 10000"));
    CHECK_THROWS_WITH(LhapdfGrid{""}, mentions("empty"));
}

TEST_CASE("Sets and members are found by number") {
    const support::Scratch sets;
    const SearchVariables variables;
    variables.set("LHAPDF_DATA_PATH", sets.path().string() + "::");
    install(sets.path(), "A", 500, {0, 1});
    install(sets.path(), "B", 510);
    save_file(sets / "Broken/Broken.info", "SetIndex: [\n");
    if (GENERATE(false, true)) {
        save_file(sets / "pdfsets.index", "# Some sets.\r\n400 Absent 1\r\n\r\n500\tA 1\r\n");
        CHECK_THROWS_WITH(name_of("403"), mentions("member 3 of Absent"));
    }
    CHECK(name_of("500") == "A");
    CHECK(name_of("501") == "A/1");
    CHECK(name_of("510/2") == "B/2");
    CHECK(LhapdfGrid{512}.lhapdf_id() == 512);
    CHECK_THROWS_WITH(name_of("502"), mentions("A_0002.dat is missing"));
    CHECK_THROWS_WITH(name_of("511/1"), mentions("member 1 of B already"));
    CHECK_THROWS_WITH(name_of("17"), mentions("has the number 17"));
    CHECK_THROWS_AS(name_of("513"), InputError);
    CHECK_THROWS_AS(name_of("99999999999"), InputError);
}

TEST_CASE("Only the index decides between two sets with one number") {
    const support::Scratch sets;
    const SearchVariables variables;
    variables.set("LHAPDF_DATA_PATH", sets.path().string() + "::");
    install(sets.path(), "Copy", 500);
    install(sets.path(), "Original", 500);
    CHECK_THROWS_WITH(name_of("500"), mentions("Copy.info") && mentions("Original.info"));
    save_file(sets / "pdfsets.index", "500 Original 1\n");
    CHECK(name_of("500") == "Original");
    save_file(sets / "pdfsets.index", "500 Original 1\nOther 600\n");
    CHECK_THROWS_WITH(name_of("500"), mentions("pdfsets.index:2"));
}

TEST_CASE("LHAPDF's own folder is searched last, unless the path ends in two colons") {
    const support::Scratch prefix;
    const SearchVariables variables;
    fs::path own = prefix / "share/LHAPDF";
    SECTION("beside lhapdf-config") {
        save_file(prefix / "bin/lhapdf-config", "");
        save_file(own / "lhapdf.conf", "");
    }
    SECTION("where lhapdf-config says") {
        own = prefix / "else where";
        save_file(prefix / "bin/lhapdf-config", "#!/bin/sh\necho '" + own.string() + "'\n");
        fs::permissions(prefix / "bin/lhapdf-config", fs::perms::owner_all);
    }
    SECTION("in a conda environment") {
        variables.set("CONDA_PREFIX", prefix.path());
    }
    variables.set("PATH", prefix / "bin");
    install(own, "A", 500);
    CHECK(LhapdfGrid{"A"}.lhapdf_id() == 500);
    CHECK(name_of("502") == "A/2");

    install(prefix / "first", "A", 600, {0});
    variables.set("LHAPDF_DATA_PATH", prefix / "first");
    CHECK(LhapdfGrid{"A"}.lhapdf_id() == 600);
    CHECK(LhapdfGrid{"A"}.members().found.size() == 3);
    variables.set("LHAPDF_DATA_PATH", prefix / "first::");
    CHECK(LhapdfGrid{"A"}.members().found.size() == 1);
}

TEST_CASE("Keys that a set leaves out have LHAPDF's defaults") {
    ScratchSet set;
    const SearchVariables variables;
    variables.set("LHAPDF_DATA_PATH", set.folder.string() + "::");
    set.info = "AlphaS_Lambda3: 0.339\nAlphaS_Lambda4: 0.296\nAlphaS_Lambda5: 0.213\n";
    // From LHAPDF 6.5.6, whose four-loop coefficient is rounded.
    CHECK_THAT(set.load().alpha_s(3.0), WithinRel(0.256357973, 1e-5));
    CHECK_THAT(set.load().alpha_s(400.0), WithinRel(0.096782998, 1e-5));
    CHECK(set.load().warnings().empty());
    REQUIRE(set.load().xf(0.8, 50.0)[-2] < 0.0);

    set.save("lhapdf.conf", "Verbosity: 1\nForcePositive: 1\nAlphaS_OrderQCD: 2\n");
    CHECK(set.load().xf(0.8, 50.0)[-2] == 0.0);
    CHECK_THAT(set.load().alpha_s(3.0), WithinRel(0.245908535, 1e-5));
    set.info += "ForcePositive: 0\n";
    CHECK(set.load().xf(0.8, 50.0)[-2] < 0.0);
}

}  // namespace set_search_test
