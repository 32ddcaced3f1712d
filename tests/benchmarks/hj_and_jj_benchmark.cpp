#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"

namespace {

using namespace mcnlo;

/// One or two partons, and before them what recoils against them.
std::vector<FourVector<Pack>> recoil_point(const AnyQcdProcess& process, bool has_emission) {
    std::vector<FourVector<Pack>> p(3);
    p.push_back({130.0, 30.0, 40.0, 120.0});
    if (has_emission) {
        p.push_back({70.0, 60.0, -20.0, -30.0});
    }
    const FourVector<Pack> partons = has_emission ? p[3] + p[4] : p[3];
    const double mass = process.info().outgoing[0].mass;
    p[2] = {sqrt(mass * mass + pt_squared(partons) + partons.z * partons.z), -partons.x, -partons.y,
            -partons.z};
    const Pack energy = 0.5 * (p[2].e + partons.e);
    p[0] = {energy, 0.0, 0.0, energy};
    p[1] = {energy, 0.0, 0.0, -energy};
    return p;
}

/// Items are points.
template <class Term>
void time_jet_term(benchmark::State& state, std::vector<FourVector<Pack>> p, const Term& term) {
    for ([[maybe_unused]] const auto iteration : state) {
        benchmark::DoNotOptimize(p);
        auto values = term(p);
        benchmark::DoNotOptimize(values);
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(lanes));
}

void jets_born(benchmark::State& state, const AnyQcdProcess& process) {
    time_jet_term(state, recoil_point(process, false),
                  [&](Momenta<Pack> p) { return process.born(p); });
}

void jets_one_loop(benchmark::State& state, const AnyQcdProcess& process) {
    time_jet_term(state, recoil_point(process, false),
                  [&](Momenta<Pack> p) { return process.one_loop(p); });
}

/// The argument is the group.
void jets_real(benchmark::State& state, const AnyQcdProcess& process) {
    const auto group = static_cast<std::size_t>(state.range(0));
    time_jet_term(state, recoil_point(process, true),
                  [&](Momenta<Pack> p) { return process.real(p, group); });
}

BENCHMARK_CAPTURE(jets_born, hj, HiggsJet{});
BENCHMARK_CAPTURE(jets_born, jj, Dijet{});
BENCHMARK_CAPTURE(jets_one_loop, hj, HiggsJet{});
BENCHMARK_CAPTURE(jets_one_loop, jj, Dijet{});
BENCHMARK_CAPTURE(jets_real, hj, HiggsJet{})->DenseRange(0, 5);
BENCHMARK_CAPTURE(jets_real, jj, Dijet{})->DenseRange(0, 5);

}  // namespace
