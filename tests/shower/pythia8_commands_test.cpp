#include "mcnlo/shower/pythia8_commands.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "mcnlo/shower/pythia8_shower.hpp"
#include "support/catch.hpp"

using namespace mcnlo;

namespace {

RunInfo run_for_pythia(const std::vector<std::string>& more = {}) {
    RunInfo run{.shower = "pythia8", .shower_commands = Pythia8Shower{}.commands()};
    run.shower_commands.insert(run.shower_commands.end(), more.begin(), more.end());
    return run;
}

}  // namespace

TEST_CASE("a tune goes before the run's commands for Pythia, and other commands after them") {
    // A run need not name any mass, as that of dijets does not.
    const RunInfo run = run_for_pythia({"TimeShower:weightGluonToQuark = 1"});
    std::vector<std::string> expected = run.shower_commands;
    expected.insert(expected.begin(), " tune:PP=21");
    expected.emplace_back("PartonLevel:MPI = off");
    CHECK(pythia8_commands(run, {"PartonLevel:MPI = off", " tune:PP=21"}) == expected);
    CHECK_THROWS_AS(pythia8_commands({.shower = "herwig6"}), InputError);
    CHECK_THROWS_AS(pythia8_commands({}), InputError);
}

TEST_CASE("events of release 1.0.0 keep their coupling in Pythia, and get today's decays") {
    const RunInfo run{
        .settings = {{"mass-h", "300"}, {"width-w", "2.5"}},
        .shower = "pythia8",
        .shower_commands = {"SpaceShower:alphaSvalue = 0.118", "TimeShower:alphaSvalue = 0.118",
                            "TimeShower:MEcorrections = off", "TimeShower:globalRecoil = on"}};
    CHECK(pythia8_commands(run) ==
          std::vector<std::string>{"SpaceShower:alphaSvalue = 0.118", "TimeShower:MEextended = off",
                                   "25:m0 = 300", "25:mMin = 10", "24:mWidth = 2.5",
                                   "24:doForceWidth = on"});
}

TEST_CASE("only commands for Pythia that do harm are warned of") {
    const RunInfo singlet = run_for_pythia({"23:m0 = 91.1876", "TauDecays:externalMode = 0"});
    CHECK(pythia8_warnings(singlet, {"SpaceShower:alphaSvalue = 0.13", "Tune:pp = 21",
                                     "BeamRemnants:primordialKThard = 1", "23:m0=91.18760",
                                     "spaceshower::mecorrections false", "PartonLevel:FSR = off",
                                     "TimeShower:MEextended = on"})
              .empty());
    const auto warns = [](const RunInfo& run, const std::string& command, const char* words) {
        const std::vector<std::string> lines = pythia8_warnings(run, {command});
        return lines.size() == 1 && text::contains(lines[0], command) &&
               text::contains(lines[0], words);
    };
    CHECK(warns(singlet, "SpaceShower:dipoleRecoil = on", "the matching needs"));
    CHECK(warns(singlet, "PartonLevel:ISR=off", "the matching needs"));
    CHECK(warns(singlet, "23:m0 = 90", "were made with"));
    CHECK(warns(singlet, "TauDecays:externalMode = 1", "helicities"));
    CHECK(warns(run_for_pythia({"6:m0 = 172.5"}), "PartonLevel:FSR = off", "the matching needs"));
}

TEST_CASE("the first emission of dijets does not limit Pythia's multiparton interactions") {
    const auto is_unlimited = [](const ShowerContext& context) {
        return std::ranges::count(Pythia8Shower{}.commands(context),
                                  "MultipartonInteractions:pTmaxMatch = 2") == 1;
    };
    const ProcessInfo dijets{.name = "jj", .outgoing = {{gluon}, {gluon}}};
    CHECK(is_unlimited({dijets, true, 2, 2}));
    CHECK_FALSE(is_unlimited({dijets, false, 2, 2}));
}
