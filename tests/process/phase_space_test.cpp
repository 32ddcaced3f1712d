#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/sampling/integrator.hpp"
#include "support/catch.hpp"

namespace {

using namespace mcnlo;
using Observable = std::function<Pack(const Pack& mass, Momenta<Pack> outgoing)>;

/// Checks the integral of `observable` over dM^2 dPhi_n, summed over the maps.
void check_integral(const AnyProcess& process, double max_mass, const Observable& observable,
                    double expected) {
    const ProcessInfo& info = process.info();
    double sum = 0.0;
    double variance = 0.0;
    for (std::size_t map = 0; map < info.maps; ++map) {
        const auto integrand = [&](std::span<const Pack> point) {
            std::array<FourVector<Pack>, max_singlet_particles> storage{};
            const auto outgoing = std::span{storage}.first(info.outgoing.size());
            const auto [mass, weight] = process.phase_space(map, point, max_mass, outgoing);
            return weight * observable(mass, outgoing);
        };
        const Estimate part =
            integrate(integrand, info.dimensions,
                      {.seed = 1 + map, .threads = 1, .absolute_precision = 1e-3 * expected})
                .integral;
        sum += part.value;
        variance += part.error * part.error;
    }
    CAPTURE(info.name, max_mass);
    CHECK_THAT(sum, WithinAbs(expected, 4.0 * std::sqrt(variance)));
}

const Observable volume_only = [](const Pack&, Momenta<Pack>) { return Pack{1.0}; };

/// The Born point with the partons in front.
struct SampledPoint {
    std::vector<FourVector<Pack>> p;
    SingletPoint<Pack> singlet;

    SampledPoint(const AnyProcess& process, std::size_t map, std::span<const Pack> point,
                 double max_mass)
        : p(2 + process.info().outgoing.size()),
          singlet{process.phase_space(map, point, max_mass, std::span{p}.subspan(2))} {
        const Pack energy = 0.5 * singlet.mass;
        p[0] = {energy, 0.0, 0.0, energy};
        p[1] = {energy, 0.0, 0.0, -energy};
    }

    [[nodiscard]] bool is_physical(const ProcessInfo& info) const {
        const Pack& mass = singlet.mass;
        FourVector<Pack> rest = p[0] + p[1];
        Mask good = singlet.weight >= 0.0 && singlet.weight < HUGE_VAL &&
                    mass >= info.min_mass * (1.0 - 1e-12);
        for (std::size_t i = 0; i < info.outgoing.size(); ++i) {
            const FourVector<Pack>& q = p[2 + i];
            const double m = info.outgoing[i].mass;
            good = good && q.e > 0.0 && abs(mass_squared(q) - m * m) <= 1e-12 * q.e * q.e;
            rest -= q;
        }
        return all(good && abs(rest.e) + abs(rest.x) + abs(rest.y) + abs(rest.z) <= 1e-12 * mass);
    }
};

/// Calls `check` with points all over each map, half of their coordinates close to an edge.
template <class Check>
void for_sampled_points(const AnyProcess& process, double max_mass, const Check& check) {
    RandomStream random{1, "phase space"};
    const auto coordinate = [&](double) {
        const double near_edge = std::pow(1e-9, random.uniform());
        const double choice = random.uniform();
        return choice < 0.5 ? random.uniform() : choice < 0.75 ? near_edge : 1.0 - near_edge;
    };
    std::vector<Pack> point(process.info().dimensions);
    for (std::size_t pack = 0; pack < 4096 / lanes; ++pack) {
        for (Pack& r : point) {
            r = lane_by_lane(coordinate, Pack{});
        }
        check(SampledPoint{process, pack % process.info().maps, point, max_mass});
    }
}

}  // namespace

TEST_CASE("two-body phase space has its closed volume") {
    constexpr double volume = 1.0 / (8.0 * std::numbers::pi);
    check_integral(program::make_process("z"), 1e4, volume_only, volume * (116 * 116 - 66 * 66));
    check_integral(program::make_process("w+"), 200.0, volume_only, volume * (200 * 200 - 1));

    const double threshold = std::pow(2.0 * Electroweak{}.mass_w, 2);
    const Observable squared_cosine = [](const Pack&, Momenta<Pack> q) {
        return q[0].z * q[0].z / (q[0].z * q[0].z + pt_squared(q[0]));
    };
    for (const double max_mass : {161.0, 500.0, 1e5}) {
        const double s = max_mass * max_mass;
        const double velocity = std::sqrt(1.0 - threshold / s);
        const double expected = volume * (s * velocity - threshold * std::atanh(velocity));
        // At 100 TeV the volume lies in the last millionth of the velocity, so weigh it with M^-4.
        const Observable falling = [](const Pack& mass, Momenta<Pack>) {
            return 1.0 / (mass * mass * mass * mass);
        };
        const AnyProcess ww = program::make_process("ww");
        check_integral(ww, max_mass, falling, volume * std::pow(velocity, 3) / (1.5 * threshold));
        if (max_mass < 1e3) {
            check_integral(ww, max_mass, volume_only, expected);
            check_integral(ww, max_mass, squared_cosine, expected / 3.0);
        }
    }
}

TEST_CASE("three-body phase space has its closed volume") {
    const double s = 300.0 * 300.0;
    for (const double mass_h : {125.0, 20.0}) {
        const double m2 = mass_h * mass_h;
        const double logarithm = std::log(s / m2);
        const double expected =
            (0.25 * (s * s - m2 * m2) - m2 * ((s + 0.5 * m2) * logarithm - s + m2)) /
            (128.0 * std::pow(std::numbers::pi, 3));
        for (const char* name : {"w-h", "zh"}) {
            check_integral(program::make_process(name, {.mll = {}}, {.mass_h = mass_h}), 300.0,
                           volume_only, expected);
        }
    }
}

TEST_CASE("four-body phase space is flat, and has its closed volume") {
    const double max_mass = 200.0;
    const double expected = std::pow(max_mass, 6) / (3.0 * 24576.0 * std::pow(std::numbers::pi, 5));
    // Six pairs share M^2 alike, although the maps treat them differently.
    const Observable crossed_pair = [](const Pack& mass, Momenta<Pack> q) {
        return 2.0 * dot(q[0], q[3]) / (mass * mass);
    };
    for (const char* name : {"ww-leptonic", "w+z", "zz"}) {
        const AnyProcess process = program::make_process(name, {.mll = {.low = 0.22}});
        CHECK(process.info().maps > 1);
        check_integral(process, max_mass, volume_only, expected);
        check_integral(process, max_mass, crossed_pair, expected / 6.0);
    }
}

TEST_CASE("a lone Higgs boson weighs 2 pi within reach, and nothing beyond") {
    const AnyProcess higgs = program::make_process("higgs");
    CHECK(SampledPoint{higgs, 0, {}, 126.0}.singlet.weight[0] == 2.0 * std::numbers::pi);
    CHECK(SampledPoint{higgs, 0, {}, 124.0}.singlet.weight[0] == 0.0);
}

TEST_CASE("momenta are physical and matrix elements finite up to the edges of every map") {
    for (const auto& name : program::process_names) {
        for (const double max_mass : {200.0, 13600.0, 1e5}) {
            for (const MassWindow& mll : {MassWindow{66.0, 116.0}, MassWindow{.low = 1.0}}) {
                CAPTURE(name, max_mass, mll.low);
                const AnyProcess process = program::make_process(name, {.mll = mll});
                int unphysical = 0;
                int not_finite = 0;
                std::size_t packs = 0;
                for_sampled_points(process, max_mass, [&](const SampledPoint& point) {
                    const Mask unused = point.singlet.weight == 0.0;
                    const bool in_reach = all(point.singlet.mass <= max_mass * (1.0 + 1e-9));
                    unphysical += point.is_physical(process.info()) && in_reach ? 0 : 1;
                    const Channel& channel = process.info().born_channels.front();
                    const Pack born = process.born(point.p).of(channel);
                    // At the edges the loops fall back on slow arithmetic of higher precision.
                    const bool with_loop = packs++ < 64 / lanes;
                    const Pack loop = with_loop ? process.one_loop(point.p).of(channel) : born;
                    not_finite += all(unused || abs(born) + abs(loop) < HUGE_VAL) ? 0 : 1;
                });
                CHECK(unphysical == 0);
                CHECK(not_finite == 0);
            }
        }
    }
}

TEST_CASE("lepton pairs stay in their windows") {
    const Decays decays{.mll = {20.0, 95.0}, .mlnu = {50.0, 300.0}};
    for (const auto& name : program::process_names) {
        const AnyProcess process = program::make_process(name, decays);
        for (const Resonance& resonance : process.info().resonances) {
            CAPTURE(name, resonance.id);
            const MassWindow& window = resonance.id == 23 ? decays.mll : decays.mlnu;
            int outside = 0;
            for_sampled_points(process, 1000.0, [&](const SampledPoint& point) {
                const Pack mass = sqrt(mass_squared(point.p[2 + resonance.products[0]] +
                                                    point.p[2 + resonance.products[1]]));
                outside += all(mass > window.low - 1e-8 && mass < window.high + 1e-8) ? 0 : 1;
            });
            CHECK(outside == 0);
        }
    }
}

TEST_CASE("a singlet out of reach has no weight, and physical momenta") {
    for (const auto& name : program::process_names) {
        CAPTURE(name);
        const AnyProcess process = program::make_process(name, {.mlnu = {.low = 60.0}});
        int bad = 0;
        for_sampled_points(process, 50.0, [&](const SampledPoint& point) {
            bad += all(point.singlet.weight == 0.0) && point.is_physical(process.info()) ? 0 : 1;
        });
        CHECK(bad == 0);
    }
}
