#include <benchmark/benchmark.h>

#include <array>
#include <cstdint>
#include <vector>

#include "mcnlo/process/detail/one_loop/boson_jet.hpp"
#include "mcnlo/process/detail/one_loop/dijet.hpp"
#include "mcnlo/process/detail/one_loop/higgs_jet.hpp"

namespace jet_loops_benchmark {
namespace {

using namespace mcnlo;
using namespace mcnlo::detail::one_loop;
using Point = std::vector<FourVector<Pack>>;

/// Items are points, each with all its channels.
template <class Loops>
void jet_loops(benchmark::State& state, Point p, Loops (*loops)(Momenta<Pack>)) {
    p.insert(p.begin(), {{120.0, 0.0, 0.0, 120.0}, {120.0, 0.0, 0.0, -120.0}});
    for ([[maybe_unused]] const auto iteration : state) {
        benchmark::DoNotOptimize(p);
        Loops values = loops(p);
        benchmark::DoNotOptimize(values);
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(lanes));
}

BosonJetLoops<Pack> of_boson(Momenta<Pack> p) {
    return BosonJetLoops<Pack>{p};
}

HiggsJetLoops<Pack> of_higgs(Momenta<Pack> p) {
    return higgs_jet_loops_at(p, mass_squared(p[2]));
}

std::array<Pack, 8> of_dijet(Momenta<Pack> p) {
    const DijetLoops<Pack> x{p};
    return {x.qr_to_qr(),       x.qrbar_to_qrbar(), x.qq_to_qq(), x.qqbar_to_rrbar(),
            x.qqbar_to_qqbar(), x.qqbar_to_gg(),    x.qg_to_qg(), x.gg_to_gg()};
}

BENCHMARK_CAPTURE(
    jet_loops, boson,
    Point{{60.0, -48.0, 0.0, 36.0}, {80.0, -48.0, 0.0, -64.0}, {100.0, 96.0, 0.0, 28.0}}, of_boson);
BENCHMARK_CAPTURE(jet_loops, higgs, Point{{140.0, -60.0, 0.0, -80.0}, {100.0, 60.0, 0.0, 80.0}},
                  of_higgs);
BENCHMARK_CAPTURE(jet_loops, dijet, Point{{120.0, 72.0, 0.0, 96.0}, {120.0, -72.0, 0.0, -96.0}},
                  of_dijet);

}  // namespace
}  // namespace jet_loops_benchmark
