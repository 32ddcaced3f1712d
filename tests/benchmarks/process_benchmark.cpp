#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/processes.hpp"

namespace {

using namespace mcnlo;

enum class ProcessPiece { phase_space, born, one_loop, real };

/// Items are points. The momenta are random Born points, with a parton added for the real term.
void time_process(benchmark::State& state, std::string_view name, ProcessPiece piece) {
    const AnyProcess process = program::make_process(name);
    RandomStream random{1, "process benchmark"};
    std::vector<Pack> point(process.info().dimensions);
    for (Pack& r : point) {
        r = lane_by_lane([&](double) { return 0.1 + 0.8 * random.uniform(); }, Pack{});
    }
    std::vector<FourVector<Pack>> p(2 + process.info().outgoing.size());
    const Pack mass = process.phase_space(0, point, 13'600.0, std::span{p}.subspan(2)).mass;
    Pack energy = 0.5 * mass;
    if (piece == ProcessPiece::real) {
        const FourVector<Pack> parton{0.75 * mass, 0.0, 0.6 * mass, 0.45 * mass};
        const FourVector<Pack> singlet{1.25 * mass, 0.0, -parton.y, -parton.z};
        for (FourVector<Pack>& q : std::span{p}.subspan(2)) {
            q = boosted_from_rest(q, singlet, mass);
        }
        p.push_back(parton);
        energy = mass;
    }
    p[0] = {energy, 0.0, 0.0, energy};
    p[1] = {energy, 0.0, 0.0, -energy};

    for ([[maybe_unused]] const auto iteration : state) {
        if (piece == ProcessPiece::phase_space) {
            auto singlet = process.phase_space(0, point, 13'600.0, std::span{p}.subspan(2));
            benchmark::DoNotOptimize(singlet);
        } else {
            auto values = piece == ProcessPiece::born       ? process.born(p)
                          : piece == ProcessPiece::one_loop ? process.one_loop(p)
                                                            : process.real(p, Initial::quark_gluon);
            benchmark::DoNotOptimize(values);
        }
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(lanes));
}

[[maybe_unused]] const bool process_benchmarks_registered = [] {
    for (const std::string name : {"ww", "ww-leptonic", "z", "w+", "higgs", "w+z", "zz", "zh"}) {
        for (const auto& [label, piece] : {std::pair{"/phase_space", ProcessPiece::phase_space},
                                           {"/born", ProcessPiece::born},
                                           {"/one_loop", ProcessPiece::one_loop},
                                           {"/real", ProcessPiece::real}}) {
            benchmark::RegisterBenchmark(("process/" + name + label).c_str(), time_process, name,
                                         piece);
        }
    }
    return true;
}();

}  // namespace
