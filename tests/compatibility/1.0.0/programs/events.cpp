// Bundled physics: events through files, a saved integration, the built-in shower and an analysis.

#include <iostream>
#include <mcnlo/analysis/default_analysis.hpp>
#include <mcnlo/analysis/histograms.hpp>
#include <mcnlo/analysis/jets.hpp>
#include <mcnlo/analysis/yoda.hpp>
#include <mcnlo/io/hepmc_merge.hpp>
#include <mcnlo/io/hepmc_writer.hpp>
#include <mcnlo/io/lhe_merge.hpp>
#include <mcnlo/io/lhe_reader.hpp>
#include <mcnlo/io/saved_integration.hpp>
#include <mcnlo/mcnlo.hpp>
#include <mcnlo/process/higgs.hpp>
#include <mcnlo/process/w.hpp>
#include <mcnlo/process/wh.hpp>
#include <mcnlo/process/ww_leptonic.hpp>
#include <mcnlo/process/wz.hpp>
#include <mcnlo/process/z.hpp>
#include <mcnlo/process/zh.hpp>
#include <mcnlo/process/zz.hpp>
#include <mcnlo/shower/builtin_shower.hpp>

#include "expect.hpp"

using namespace mcnlo;

void expect_process(const Process auto& process, const std::string& name, std::size_t particles) {
    const ProcessInfo info = process.info();
    expect(info.name == name && info.outgoing.size() == particles, "the process " + name);
}

int main() {
    const Decays decays{.first = Lepton::muon,
                        .second = Lepton::tau,
                        .mll = {70.0, 110.0},
                        .mlnu = {},
                        .diagrams = Diagrams::doubly_resonant};
    const Electroweak parameters{.mass_w = 80.4, .mass_h = 126.0};
    expect_process(WWLeptonic{decays, parameters}, "ww-leptonic", 4);
    expect_process(WZ{Charge::minus, decays, parameters}, "w-z", 4);
    expect_process(ZZ{decays}, "zz", 4);
    expect_process(Z{decays, parameters}, "z", 2);
    expect_process(W{Charge::plus}, "w+", 2);
    expect_process(WH{Charge::plus, decays}, "w+h", 3);
    expect_process(ZH{}, "zh", 3);
    expect_process(Higgs{parameters}, "higgs", 1);
    expect(Pythia8Shower{{.factor = 0.5, .falloff = 0.1}, 0.13}.alpha_s() == 0.13, "alpha_s");
    expect(!Pythia8Shower{}.commands().empty(), "commands for Pythia");

    const Matched ww{WW{},
                     Collider::pp(13'600.0),
                     Herwig6Shower{{.alpha = 1.0, .beta = 0.1}, RapidityProjection{}},
                     {.pdf = BuiltinDensity{},
                      .scale = TransverseMassScale{},
                      .subtraction = ZetaSubtraction{0.2},
                      .scale_variations = true}};
    const SamplingOptions sampling{
        .seed = 2, .threads = 2, .precision = 0.05, .overweight_share = 0.02};
    Generator first{ww, sampling};
    expect(agree(first.integration().integral, {112.59, 0.11}), "the cross section of 1.0.0");
    save_integration("ww.json", {ww.settings(), first.state()});
    const IntegrationRecord record = load_integration("ww.json");
    Generator second{ww, record.state_for(ww.settings()), sampling};
    const RunInfo run = second.run_info();

    std::vector<Event> events;
    LheWriter plain{std::string{"0.lhe"}, run, {.parts = {{2, 0, 50, 0, 2}}}};
    for (const Event& event : first.events(shard(100, 0, 2))) {
        plain.write(event);
        events.push_back(event);
    }
    plain.close();
    LheWriter packed{OutputFile{"1.lhe.gz"}, run, {.parts = {{2, 50, 50, 1, 2}}}};
    second.for_each_block(
        EventRange{50, 100}, [&](std::span<const Event> block) { return packed.format(block); },
        [&](const LheWriter::Block& block) { packed.write(block); });
    packed.close();
    expect(second.statistics().total.events == 50, "counted events");
    const MergeReport merged = merge_lhe({"0.lhe", "1.lhe.gz"}, "all.lhe");
    expect(merged.events == 100 && merged.missing_shards.empty(), "a whole run");

    const BuiltinShower shower{run, BuiltinDensity{}, {.seed = 3, .gluon_cutoff = 0.2}};
    const BuiltinShower damped{
        run, BuiltinDensity{}, {.retry = Retry::forced, .damping = damping_of(ww)}};
    Analysis analysis = default_analysis(events, {.pt = 50.0});
    add_jet_observables(analysis, events, JetFinder{{.algorithm = JetAlgorithm::anti_kt}});
    Histograms histograms{analysis, run.variations};
    HepMCWriter hepmc{"showered.hepmc", shower.run_info()};
    LheReader reader{"all.lhe"};
    std::size_t particles = 0;
    for (Event event; reader.read(event);) {
        histograms.fill(event);
        if (const std::optional<Event> showered = shower(event)) {
            expect(bosons(*showered).size() == 2, "two bosons");
            particles += showered->particles.size();
            hepmc.write(*showered);
        }
    }
    hepmc.close();
    expect(particles > 1000 && damped(events.front()).has_value(), "showers");
    expect(std::abs(histograms.at("total").total.value - reader.cross_section().value) < 1e-6,
           "the file's cross section");
    const Band band = histograms.band("total", "scale", BandRule::envelope);
    expect(band.low[0] < band.high[0], "a scale band");
    write_yoda("ww.yoda", histograms, run.settings);
    expect(merge_hepmc({"showered.hepmc"}, "merged.hepmc.gz").events > 90, "showered events");

    try {
        LheReader{"absent.lhe"};
        expect(false, "an exception");
    } catch (const FileError& error) {
        std::cout << error.what() << '\n';
    }
}
