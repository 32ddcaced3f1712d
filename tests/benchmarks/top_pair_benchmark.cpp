#include <benchmark/benchmark.h>

#include <array>
#include <cstdint>
#include <vector>

#include "mcnlo/process/detail/top_pair/decays.hpp"
#include "mcnlo/process/detail/top_pair/one_loop.hpp"
#include "mcnlo/process/detail/top_pair/real.hpp"

namespace {

using namespace mcnlo;
namespace tops = detail::top_pair;

constexpr double benchmark_top_mass = 172.5;

template <Number T>
std::vector<FourVector<T>> top_pair_point(bool has_parton) {
    const double mass = 2.5 * benchmark_top_mass;
    const FourVector<T> top{0.5 * mass, 0.18 * mass, 0.0, 0.24 * mass};
    const T energy = has_parton ? mass : top.e;
    std::vector<FourVector<T>> p{
        {energy, 0.0, 0.0, energy}, {energy, 0.0, 0.0, -energy}, top, {top.e, -top.x, 0.0, -top.z}};
    if (has_parton) {
        p.push_back({0.75 * mass, 0.0, 0.6 * mass, 0.45 * mass});
        const FourVector<T> pair = p[0] + p[1] - p[4];
        p[2] = boosted_from_rest(p[2], pair, T{mass});
        p[3] = pair - p[2];
    }
    return p;
}

/// Items are points.
void top_pair_term(benchmark::State& state, bool has_parton, Pack (*term)(Momenta<Pack>, double)) {
    auto p = top_pair_point<Pack>(has_parton);
    for ([[maybe_unused]] const auto iteration : state) {
        benchmark::DoNotOptimize(p);
        Pack value = term(p, benchmark_top_mass);
        benchmark::DoNotOptimize(value);
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(lanes));
}

Pack real_of_gluons(Momenta<Pack> p, double mass) {
    return tops::gluon_real<Pack>({p, mass}, mass);
}

Pack real_of_quarks(Momenta<Pack> p, double mass) {
    return tops::quark_real<Pack>({p, mass}, mass, {2, gluon})[0];
}

/// Items are events from two gluons.
void top_pair_decay(benchmark::State& state, bool has_parton) {
    const tops::Decayer decayer{benchmark_top_mass, {}, {}};
    RandomStream random{1, "decay benchmark"};
    constexpr std::array ids{gluon, gluon, 6, -6, gluon};
    std::vector<Particle> undecayed;
    for (const auto& momentum : top_pair_point<double>(has_parton)) {
        undecayed.push_back({.id = ids[undecayed.size()], .momentum = momentum});
    }
    std::array<Event, lanes> events;
    std::array<Event*, lanes> pack{};
    for ([[maybe_unused]] const auto iteration : state) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            events[lane].particles = undecayed;
            pack[lane] = &events[lane];
        }
        decayer(pack, random);
        benchmark::DoNotOptimize(events);
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(lanes));
}

BENCHMARK_CAPTURE(top_pair_term, gluon_loop, false, tops::gluon_one_loop<Pack>);
BENCHMARK_CAPTURE(top_pair_term, quark_loop, false, tops::quark_one_loop<Pack>);
BENCHMARK_CAPTURE(top_pair_term, gluon_real, true, real_of_gluons);
BENCHMARK_CAPTURE(top_pair_term, quark_real, true, real_of_quarks);
BENCHMARK_CAPTURE(top_pair_decay, born, false);
BENCHMARK_CAPTURE(top_pair_decay, real, true);

}  // namespace
