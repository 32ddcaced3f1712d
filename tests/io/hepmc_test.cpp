#include <HepMC3/GenEvent.h>
#include <HepMC3/ReaderAscii.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/io/hepmc_merge.hpp"
#include "mcnlo/io/hepmc_reader.hpp"
#include "mcnlo/io/hepmc_writer.hpp"
#include "support/catch.hpp"
#include "support/hard_events.hpp"
#include "support/scratch.hpp"

namespace hepmc_test {

using namespace mcnlo;

RunInfo some_run() {
    RunInfo run = support::herwig6_run(1960.0, -2212);
    run.pdf_id = 11000;
    run.cross_section = 1.0 / 3.0;
    run.cross_section_error = 1e-4;
    run.unit_weight = 0.4;
    run.settings.push_back({"pdf", R"(a "set" <&> \| \)"});
    run.shower_commands = {"A:b = off", "C = 1"};
    run.variations = {{"MUR2_MUF0.5", "scale", 2.0, 0.5, 0, 11000},
                      {"PDF3", "pdf", 1, 1, 3, 11003, "symmhessian+as", 90.0}};
    return run;
}

std::vector<Event> some_events() {
    RandomStream random{1, "hepmc"};
    std::vector<Event> events(200);
    std::uint64_t number = (std::uint64_t{1} << 31U) - 100;
    for (Event& event : events) {
        event = support::any_hard_event(1960.0, random);
        event.number = number++;
        event.weight = random.uniform() - 0.5;
        event.variations = {random.uniform(), -1e-30 * random.uniform()};
        event.alpha_s = random.uniform();
        event.mu_f = random.uniform();
        event.pdf = {{21, -1}, {random.uniform(), 0.5}, {2.0, random.uniform()}, event.mu_f};
        event.particles.back().helicity = -1.0;
    }
    return events;
}

bool same(const Event& a, const Event& b) {
    const auto same_particle = [](const Particle& p, const Particle& q) {
        const FourVector<double> d = p.momentum - q.momentum;
        return p.id == q.id && p.status == q.status && p.mothers == q.mothers &&
               p.colours == q.colours && p.mass == q.mass && p.helicity == q.helicity &&
               d.e == 0.0 && d.x == 0.0 && d.y == 0.0 && d.z == 0.0;
    };
    return std::ranges::equal(a.particles, b.particles, same_particle) && a.weight == b.weight &&
           a.variations == b.variations && a.number == b.number && a.process == b.process &&
           a.shower_scale == b.shower_scale && a.alpha_s == b.alpha_s && a.mu_f == b.mu_f &&
           a.pdf.ids == b.pdf.ids && a.pdf.x == b.pdf.x && a.pdf.xf == b.pdf.xf &&
           a.pdf.scale == b.pdf.scale;
}

std::vector<Event> read_all(HepMCReader& reader) {
    std::vector<Event> events;
    for (Event event; reader.read(event);) {
        events.push_back(event);
    }
    return events;
}

TEST_CASE("HepMC3 files give back the run and the events", "[hepmc]") {
    const support::Scratch folder;
    const std::filesystem::path path = folder / GENERATE("a.hepmc", "a.hepmc.gz");
    const RunInfo run = some_run();
    const std::vector<Event> events = some_events();
    const Provenance provenance{{{"events", "400"}}, {{1, 200, 200, 1, 2}}};

    HepMCWriter writer{path, run, provenance};
    writer.write(writer.format(std::span{events}.first(198)));
    writer.write(events[198]);
    writer.write(writer.format({}));
    writer.write(events.back());
    CHECK_FALSE(std::filesystem::exists(path));
    writer.close();

    CHECK(is_hepmc_file(path));
    HepMCReader reader{path};
    const RunInfo& found = reader.run_info();
    CHECK(found.beams == run.beams);
    CHECK(found.beam_energies == run.beam_energies);
    CHECK(found.pdf_id == run.pdf_id);
    CHECK(found.cross_section == run.cross_section);
    CHECK(found.unit_weight == run.unit_weight);
    CHECK(found.settings == run.settings);
    CHECK(found.shower == run.shower);
    CHECK(found.shower_commands == run.shower_commands);
    CHECK(found.variations == run.variations);
    CHECK(reader.provenance().parts == provenance.parts);
    CHECK(std::ranges::equal(read_all(reader), events, same));
    CHECK(reader.cross_section().value_or(Estimate{}).value == run.cross_section);
}

TEST_CASE("HepMC3's own reader finds the vertices, also after a header of many runs", "[hepmc]") {
    const support::Scratch folder;
    Provenance provenance;
    for (std::uint64_t seed = 0; seed < 5000; ++seed) {
        provenance.parts.push_back({~seed, 0, 100});
    }
    const std::vector<Event> events = some_events();
    HepMCWriter writer{folder / "a.hepmc", some_run(), provenance};
    writer.write(writer.format(events));
    writer.close();
    CHECK((HepMCReader{folder / "a.hepmc"}.provenance().parts == provenance.parts));

    HepMC3::ReaderAscii reader{(folder / "a.hepmc").string()};
    for (const Event& event : events) {
        HepMC3::GenEvent record;
        REQUIRE(reader.read_event(record));
        const auto pdf = record.pdf_info();
        REQUIRE((pdf && pdf->parton_id[1] == -1 && pdf->x[0] == event.pdf.x[0] &&
                 pdf->scale == event.mu_f && pdf->xf[1] == event.pdf.xf[1] &&
                 pdf->pdf_id[1] == 11000));
        REQUIRE(record.weight("PDF3") == event.variations[1]);
        REQUIRE(record.particles().at(2)->end_vertex() == record.particles().at(3)->end_vertex());
        const auto decays =
            std::ranges::count(event.particles, Status::resonance, &Particle::status);
        REQUIRE(std::ssize(record.vertices()) == 3 + decays);
    }
}

TEST_CASE("GenPdfInfo falls back on the incoming partons", "[hepmc]") {
    const support::Scratch folder;
    Event event = some_events().front();
    event.pdf = {};
    HepMCWriter writer{folder / "a.hepmc", some_run()};
    writer.write(event);
    writer.close();
    HepMCReader reader{folder / "a.hepmc"};
    const PdfInfo found = read_all(reader).at(0).pdf;
    CHECK(found.ids == std::array{event.particles[0].id, event.particles[1].id});
    CHECK_THAT(found.x[1], WithinRel(event.particles[1].momentum.e / 980.0, 1e-12));
    CHECK(found.scale == event.mu_f);
}

TEST_CASE("merged HepMC3 files of several seeds never repeat an event's number", "[hepmc]") {
    const support::Scratch folder;
    const auto file = [&](const char* name, const RunPart& part) {
        RunInfo run = some_run();
        run.seed = part.seed;
        HepMCWriter writer{folder / name, run, {{}, {part}}};
        Event event = some_events().front();
        event.number = part.first;
        writer.write(event);
        writer.close();
        return folder / name;
    };
    merge_hepmc({file("a", {1, 0, 1, 0, 2}), file("b", {2, 0, 1})}, folder / "ab");
    merge_hepmc({folder / "ab", file("c", {1, 1, 1, 1, 2})}, folder / "abc");
    HepMCReader reader{folder / "abc"};
    CHECK(std::ranges::equal(read_all(reader), std::array{0U, 1U, 2U}, {}, &Event::number));
}

TEST_CASE("the HepMC3 writer refuses what a file cannot hold", "[hepmc]") {
    const support::Scratch folder;
    RunInfo run = some_run();
    HepMCWriter writer{folder / "a.hepmc", run};
    Event event = some_events().front();
    event.variations[1] = std::nan("");
    CHECK_THROWS_AS(writer.write(event), NumericalError);
    event.variations[1] = 1.0;
    event.mu_r = std::nan("");
    CHECK_THROWS_AS(writer.write(event), NumericalError);
    event.mu_r = 1.0;
    event.variations.pop_back();
    CHECK_THROWS_AS(writer.write(event), InputError);
    writer.close();
    HepMCReader reader{folder / "a.hepmc"};
    CHECK(read_all(reader).empty());

    run.variations[0].name = "two words";
    CHECK_THROWS_AS(HepMCWriter(folder / "b.hepmc", run), InputError);
    run.variations.resize(10'001);
    CHECK_THROWS_WITH(HepMCWriter(folder / "b.hepmc", run), mentions("at most 10000"));
}

// A W that is copied once and decays, beside a pion. The momenta need not add up.
constexpr std::string_view foreign = R"(HepMC::Version 3.02.06
HepMC::Asciiv3-START_EVENT_LISTING
W Weight\|up
E 7 4 8
U MEV CM
W 2.5 -1
A 0 GenCrossSection 1.5e+01 2e-01 -1 -1
P 1 0 2212 0 0 7e6 7e6 938 4
P 2 0 2212 0 0 -7e6 7e6 938 4
V -1 0 [1,2]
P 3 -1 24 0 0 0 8e4 8e4 22
P 4 -1 -211 1e3 0 0 1e3 0 1
P 5 3 24 0 0 0 8e4 8e4 62
P 6 5 -15 4e4 0 0 4e4 0 2
P 7 5 16 -4e4 0 0 4e4 0 1
P 8 6 211 4e4 0 0 4e4 0 1
HepMC::Asciiv3-END_EVENT_LISTING
)";

std::vector<Event> read_text(const support::Scratch& folder, std::string_view text) {
    std::ofstream{folder / "in.hepmc"} << text;
    HepMCReader reader{folder / "in.hepmc"};
    return read_all(reader);
}

TEST_CASE("other programs' HepMC3 events keep their bosons and final particles", "[hepmc]") {
    const support::Scratch folder;
    const std::vector<Event> events = read_text(folder, foreign);
    REQUIRE(events.size() == 1);
    const Event& event = events.front();
    std::vector<std::array<int, 3>> found;
    found.reserve(event.particles.size());
    for (const Particle& particle : event.particles) {
        found.push_back({particle.id, static_cast<int>(particle.status), particle.mothers[1]});
    }
    CHECK(found ==
          std::vector<std::array<int, 3>>{
              {2212, -1, 0}, {2212, -1, 0}, {-211, 1, 2}, {24, 2, 2}, {16, 1, 4}, {211, 1, 4}});
    CHECK(std::abs(event.particles[3].mass - 80.0) < 1e-12);
    CHECK(std::abs(event.particles[5].momentum.x - 40.0) < 1e-12);
    CHECK(event.weight == 2.5);
    CHECK(event.variations == std::vector{-1.0});

    const HepMCReader reader{folder / "in.hepmc"};
    CHECK(reader.run_info().variations.at(0).name == "up");
    CHECK(reader.cross_section().value_or(Estimate{}).value == 15.0);
}

TEST_CASE("a truncated or damaged HepMC3 file is an error with its line", "[hepmc]") {
    const support::Scratch folder;
    for (std::size_t size = 0; size + 1 < foreign.size(); ++size) {
        CAPTURE(size);
        REQUIRE_THROWS_AS(read_text(folder, foreign.substr(0, size)), InputError);
    }
    CHECK_THROWS_WITH(read_text(folder, "HepMC::Version 3.02.06\rE 0 0 0\r"), mentions("CR alone"));
    const auto message_after = [&](std::string_view from, std::string_view to) -> std::string {
        std::string text{foreign};
        try {
            read_text(folder, text.replace(text.find(from), from.size(), to));
        } catch (const InputError& error) {
            return std::filesystem::path{error.what()}.filename().string().substr(0, 12);
        }
        return "";
    };
    CHECK(message_after("8e4 62", "8x4 62") == "in.hepmc:13:");
    CHECK(message_after("P 6 5", "P 6 55") == "in.hepmc:14:");
    CHECK(message_after("[1,2]", "[1,20]") == "in.hepmc:10:");
    CHECK(message_after("W 2.5 -1", "W nan -1") == "in.hepmc:6: ");
    CHECK(message_after("W 2.5 -1", "W 2.5") == "in.hepmc:6: ");
    CHECK(message_after("|up", "|up\\") == "in.hepmc:3: ");
    CHECK(message_after("|up", {"\0up", 3}) == "in.hepmc:3: ");
    CHECK(message_after("W Weight", "P Weight") == "in.hepmc:3: ");
    CHECK(message_after("P 6 5", "P6 5") == "in.hepmc:14:");
    CHECK(message_after("A 0", "A 99") == "in.hepmc:7: ");
    CHECK(message_after("E 7 4 8", "E 7 4 9") == "in.hepmc:16:");
}

}  // namespace hepmc_test
