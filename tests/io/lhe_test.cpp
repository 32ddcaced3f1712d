#include <array>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "io/io_support.hpp"
#include "mcnlo/io/lhe_reader.hpp"
#include "mcnlo/io/lhe_writer.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace lhe_test {

using namespace io_support;

TEST_CASE("a Les Houches file gives back its run and its events") {
    const Scratch scratch;
    const auto path = scratch / GENERATE("events.lhe", "events.lhe.gz");
    mcnlo::RunInfo run = sample_run(std::numeric_limits<std::uint64_t>::max());
    run.settings.push_back({"pdf", "</header> & \"<init>\" <!-- ]]>"});
    run.shower_commands.emplace_back("Note = '<event>'");
    run.variations.back().error_type = "hessian+$as";
    run.variations.back().confidence_level = 90.0;
    run.variations.push_back({"a \"<b>\"", "mine & yours"});
    const mcnlo::Provenance provenance{{{"events", "10000000000"}},
                                       {{run.seed, 5'000'000'000, 1500, 1, 2}}};
    std::vector<mcnlo::Event> events;
    events.reserve(1500);
    for (std::uint64_t index = 0; index < 1500; ++index) {
        events.push_back(sample_event(run, 5'000'000'000 + index));
    }
    mcnlo::LheWriter file{path, run, provenance};
    file.write(events[0]);
    file.write(file.format({}));
    file.write(file.format(std::span{events}.subspan(1)));
    CHECK_FALSE(std::filesystem::exists(path));
    file.close();

    mcnlo::LheReader reader{path};
    const mcnlo::RunInfo& back = reader.run_info();
    CHECK(back.beams == run.beams);
    CHECK(back.beam_energies == run.beam_energies);
    CHECK(back.pdf_id == run.pdf_id);
    CHECK(back.cross_section == run.cross_section);
    CHECK(back.cross_section_error == run.cross_section_error);
    CHECK(back.unit_weight == run.unit_weight);
    CHECK(back.seed == run.seed);
    CHECK(back.settings == run.settings);
    CHECK(back.shower == run.shower);
    CHECK(back.shower_commands == run.shower_commands);
    CHECK(back.variations == run.variations);
    CHECK(reader.provenance().options == provenance.options);
    CHECK(reader.provenance().parts == provenance.parts);

    const auto read = events_of(reader);
    REQUIRE(read.size() == events.size());
    const auto close = [](double a, double b) { return std::abs(a - b) <= 5.1e-13 * std::abs(b); };
    for (std::size_t index = 0; index < read.size(); ++index) {
        const mcnlo::Event& a = read[index];
        const mcnlo::Event& b = events[index];
        REQUIRE((a.number == b.number && a.process == b.process && a.weight == b.weight &&
                 close(a.shower_scale, b.shower_scale) && a.alpha_s == b.alpha_s &&
                 a.alpha_qed == b.alpha_qed));
        REQUIRE(std::ranges::equal(a.variations, b.variations, close));
        REQUIRE(std::ranges::equal(a.particles, b.particles, [&](const auto& p, const auto& q) {
            return p.id == q.id && p.status == q.status && p.mothers == q.mothers &&
                   p.colours == q.colours && p.mass == q.mass && p.helicity == q.helicity &&
                   close(p.momentum.e, q.momentum.e) && close(p.momentum.x, q.momentum.x) &&
                   close(p.momentum.y, q.momentum.y) && close(p.momentum.z, q.momentum.z);
        }));
    }
    CHECK(reader.fraction_read() == 1.0);
}

TEST_CASE("the partons of the hard process outlast a shower's change of the incoming ones") {
    const Scratch scratch;
    const mcnlo::RunInfo run = sample_run();
    mcnlo::Event event = sample_event(run, 0);
    event.particles[0].momentum = {490.0, 0.0, 0.0, 490.0};
    event.particles[1].momentum = {98.0, 0.0, 0.0, -98.0};
    mcnlo::LheWriter file{scratch / "events.lhe", run};
    file.write(event);
    event.process = mcnlo::h_event;
    event.pdf = {{21, -2}, {0.25, 0.0625}, {1.5, 0.5}, 91.0};
    file.write(event);
    file.close();

    const auto events = events_of(scratch / "events.lhe");
    CHECK(events.at(0).pdf.ids == std::array{2, -2});
    CHECK(events.at(0).pdf.x == std::array{0.5, 0.1});
    const auto& [ids, x, xf, scale] = events.at(1).pdf;
    CHECK((ids == event.pdf.ids && x == event.pdf.x && xf == event.pdf.xf && scale == 91.0));
    CHECK(events.at(1).process == mcnlo::h_event);
}

TEST_CASE("honest weights are hardly ever taken for a contradiction") {
    mcnlo::RandomStream random{1, "honest weights"};
    int alarms = 0;
    int found = 0;
    constexpr int files = 20'000;
    for (int file = 0; file < files; ++file) {
        const double negative = 0.45 * random.uniform() * random.uniform();
        const double size = 1.0 / (1.0 - 2.0 * negative);
        mcnlo::detail::WeightSums sums;
        for (auto left = std::lround(std::pow(300.0, random.uniform())); left > 0; --left) {
            sums.add(random.uniform() < negative ? -size : size);
        }
        alarms += contradicts(sums, {1.0, 0.0}, {true, size, true}) ? 1 : 0;
        found += contradicts(sums, {1.1 * size, 0.0}, {true, size, true}) ? 1 : 0;
    }
    CHECK(alarms <= 3);  // The bound of 2e-5 a file allows 0.4.
    CHECK(found == files);
}

TEST_CASE("the writer refuses what readers would get wrong") {
    const Scratch scratch;
    mcnlo::RunInfo run = sample_run();
    mcnlo::LheWriter file{scratch / "events.lhe", run};
    mcnlo::Event event = sample_event(run, 12);
    event.variations[1] = std::nan("");
    CHECK_THROWS_WITH(file.write(event), mentions("event 12 holds a number that is not finite"));
    event.variations.clear();
    CHECK_THROWS_WITH(file.write(event), mentions("has 0 variation weights"));
    for (const char* name : {"1003", "MUR2", "MUR2_MUF0.5", "", "two\nlines"}) {
        run.variations[1].name = name;
        CHECK_THROWS_WITH((mcnlo::LheWriter{scratch / "other.lhe", run}), mentions("weight name"));
    }
    CHECK_FALSE(std::filesystem::exists(scratch / "other.lhe"));
}

TEST_CASE("a file that is cut off anywhere is an error") {
    const Scratch scratch;
    const std::string name = GENERATE("whole.lhe", "whole.lhe.gz");
    const std::string bytes = bytes_of(write_sample(scratch / name, sample_run(), {7, 0, 2}));
    // A plain file needs neither its last line end, nor any byte after it.
    for (std::size_t size = 0; size < bytes.size() - (name.ends_with(".gz") ? 0 : 1); ++size) {
        REQUIRE_THROWS_AS(events_of(scratch.file("cut", bytes.substr(0, size))), mcnlo::InputError);
    }
}

TEST_CASE("a damaged file is refused with its line") {
    const Scratch scratch;
    const std::string good = foreign_file(-4, "10 0.1", {"10.5", "11.5"});
    const auto read = [&](const std::string& text) {
        return events_of(scratch.file("x.lhe", text));
    };
    CHECK_THROWS_WITH(read(replaced(good, "11.5", "11,5")),
                      mentions("x.lhe:13: XWGTUP must be a finite number, not \"11,5\""));
    CHECK_THROWS_WITH(read(replaced(good, "11.5", "NaN")), mentions("x.lhe:13: XWGTUP"));
    CHECK_THROWS_WITH(read(replaced(good, "2 81 10.5", "3 81 10.5")),
                      mentions("x.lhe:11: IDUP is missing"));
    CHECK_THROWS_WITH(read(replaced(good, "2 81 10.5", "2000000000 81 10.5")),
                      mentions("limit of 100000"));
    CHECK_THROWS_WITH(read(replaced(good, "21 -1 0 0", "21 -1 3 0")), mentions("x.lhe:9: MOTHUP"));
    CHECK_THROWS_WITH(read(replaced(good, "</event>", "")),
                      mentions("x.lhe:12: <event> within an event"));
    CHECK_THROWS_WITH(read(replaced(good, "<event>", "")),
                      mentions("x.lhe:11: </event> without <event>"));
    CHECK_THROWS_WITH(read(replaced(good, "<event>", "<eventgroup><event>")),
                      mentions("<eventgroup>"));
    CHECK_THROWS_WITH(read(good + good), mentions("x.lhe:18: more events follow"));
    CHECK_THROWS_WITH(read("BZh91AY&SY"), mentions("compressed with bzip2"));
    CHECK_THROWS_WITH(read("E 1 2 3\n"), mentions("not a Les Houches file"));
    CHECK_THROWS_WITH(events_of(scratch / "absent.lhe"), mentions("absent.lhe: No such file"));
    CHECK_THROWS_WITH(events_of(scratch / ""), mentions("Is a directory"));

    const std::string ours = bytes_of(write_sample(scratch / "ours.lhe", sample_run(), {7, 0, 2}));
    CHECK_THROWS_WITH(read(replaced(ours, "format=\"1\"", "format=\"2\"")),
                      mentions("reads format 1"));
    CHECK_THROWS_WITH(read(replaced(ours, "<wgt ", "<other ")),
                      mentions("lacks the weight \"MUR2_MUF0.5\""));

    std::string zipped = bytes_of(write_sample(scratch / "ours.lhe.gz", sample_run(), {7, 0, 2}));
    zipped[zipped.size() - 6] ^= 1;
    CHECK_THROWS_WITH(read(zipped), mentions("the gzip stream is damaged"));
}

TEST_CASE("an endless line is refused at the limit") {
    const Scratch scratch;
    const auto path = scratch.file("endless.lhe", "<LesHouchesEvents version=\"3.0\">\n");
    std::filesystem::resize_file(path, std::uintmax_t{1} << 32U);
    CHECK_THROWS_WITH(events_of(path), mentions("limit of 64 MiB"));
}

TEST_CASE("the forms in which other programs write give the same events") {
    const Scratch scratch;
    const std::string clean = foreign_file(-4, "10 0.1", {"10.5", "-11.5"});
    const auto with_line_ends = [&](const std::string& end) {
        std::string text;
        for (const char letter : clean) {
            text += letter == '\n' ? end : std::string{letter};
        }
        return text;
    };
    for (const std::string& text :
         {"\xEF\xBB\xBF<?xml version=\"1.0\"?>\n" + clean, with_line_ends("\r\n"),
          with_line_ends("\r"), with_line_ends(" \n\n\t"),
          clean + "#Random number generator exit values: 1 < 2\n",
          replaced(clean, "10.5", "+0.105D+02"),
          replaced(clean, "<event>", "<!-- <event> --><event npLO=' -1 '>"),
          replaced(clean, "<init>",
                   "a < b & c \xE9 <!-- <init> --> <![CDATA[ <init> ]]>\n<init >")}) {
        const auto events = events_of(scratch.file("x.lhe", text));
        REQUIRE(events.size() == 2);
        CHECK(events[0].weight == 10.5);
        CHECK(events[1].weight == -11.5);
        CHECK(events[1].particles.at(0).momentum.z == 2.0);
    }
}

TEST_CASE("the cross section follows IDWTUP") {
    const Scratch scratch;
    const auto of = [&](int strategy, const std::string& xsecup, const std::string& header = "") {
        mcnlo::LheReader reader{
            scratch.file("x.lhe", foreign_file(strategy, xsecup, {"3", "3", "3", "-1"}, header))};
        events_of(reader);
        return reader.cross_section();
    };
    for (const int strategy : {1, -1, 4, -4}) {
        CHECK_THAT(of(strategy, "10 0.1").value, WithinRel(2.0));
        CHECK_THAT(of(strategy, "10 0.1").error, WithinRel(1.0));
    }
    for (const int strategy : {2, -2, 3, -3}) {
        CHECK(of(strategy, "10 0.1").value == 10.0);
        CHECK_THAT(of(strategy, "10 0.1").weight_factor, WithinRel(5.0));
    }
    CHECK_THAT(of(-4, "10 0.1", " sum = event_norm ! average/sum").value, WithinRel(8.0));
    CHECK(of(-4, "10 0.1", " 'unity' = event_norm").value == 10.0);
    CHECK_THAT(of(3, "-1 -1").missing, mentions("placeholder"));
    CHECK_THAT(of(7, "10 0.1").missing, mentions("IDWTUP is 7"));
}

TEST_CASE("public files of other programs are read") {
    struct Expected {
        const char* name;
        std::size_t events;
        std::size_t variations;
        double cross_section;  // The mean of XWGTUP by awk, or the sum of XSECUP. 0 for none.
    };
    const std::vector<Expected> files{
        {"madgraph-2.0.0-wbj.lhe", 50, 9, 50.109093},
        {"madgraph-2.2.1-Z-fxfx.lhe.gz", 50, 0, 2589.32664},
        {"madgraph5-3.5.8-pp_to_jj.lhe.gz", 50, 145, 699670670},
        {"mg5amc-ttbar_nlo.lhe.gz", 50, 27, 786.864584},
        {"powheg-box-v2-W.lhe", 50, 1, 5011.86},
        {"powheg-box-v2-Z.lhe", 50, 0, 1223.55},
        {"powheg-box-v2-Zj.lhe", 50, 0, 141.997},
        {"powheg-v1-dijets.lhe", 50, 0, 3590630000},
        {"pr180.lhe", 10, 0, 2.8947316e-19},
        {"pr29.lhe", 50, 0, 0},
        {"pythia-6.413-ttbar.lhe", 50, 0, 5.4803624},
        {"pythia-8.3.14-weakbosons.lhe", 50, 0, 48.76776},
        {"sherpa-3.0.1-eejjj.lhe", 50, 0, 0},
        {"testlhef3.lhe", 50, 9, 50.109093},
    };
    for (const Expected& expected : files) {
        const auto path = support::external_data(std::string{"lhe/"} + expected.name);
        if (!path) {
            return;
        }
        INFO(expected.name);
        mcnlo::LheReader reader{*path};
        CHECK(events_of(reader).size() == expected.events);
        CHECK(reader.run_info().variations.size() == expected.variations);
        if (expected.cross_section == 0.0) {
            CHECK_THAT(reader.cross_section().missing, mentions("IDWTUP"));
        } else {
            CHECK_THAT(reader.cross_section().value, WithinRel(expected.cross_section, 1e-8));
        }
    }
}

}  // namespace lhe_test
