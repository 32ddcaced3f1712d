#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <string>
#include <vector>

#include "mcnlo/process/single_top.hpp"

#include "support/statistics.hpp"
#include "top_pair/table_point.hpp"

namespace {

using namespace mcnlo;
using support::top_mass;

std::string single_top_table(SingleTopChannel channel, const std::string& kind) {
    return std::string{"amplitudes/singletop_"} + (channel == SingleTopChannel::t ? "t_" : "s_") +
           kind + ".tsv";
}

double term_of(const Subprocess& subprocess, std::span<const Pack> amplitudes) {
    return subprocess.factor * amplitudes[subprocess.amplitude][0];
}

}  // namespace

TEST_CASE("Born and one-loop terms of single top match MadLoop") {
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const AnyQcdProcess process{SingleTop{channel}};
    const auto& all = process.subprocesses().born;
    for (const auto& row : support::reference_table(single_top_table(channel, "born_virtual"))) {
        INFO(row.text("channel") << " " << row.text("point"));
        support::TopPoint<Pack> point{row};
        const auto found = std::ranges::find(all, point.ids, &Subprocess::ids);
        REQUIRE(found != all.end());
        // The poles take the table to mu^2 = s.
        const double l = 2.0 * std::log(2.0 * row["E1"] / row["mu"]);
        const double expected = row["V"] + l * (row["V1"] + 0.5 * l * row["V2"]);
        for (const double boost : {1.0, 3.0}) {
            for (auto& momentum : point.p) {
                momentum = boosted_along_z(momentum, Pack{boost});
            }
            CHECK_THAT(term_of(*found, process.born(point.p)), WithinRel(row["born"], 1e-10));
            CHECK_THAT(term_of(*found, process.one_loop(point.p)),
                       WithinAbs(expected, 1e-8 * row["born"]));
        }
    }
}

TEST_CASE("Real terms of single top match MadGraph, and no channel is missing or extra") {
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const AnyQcdProcess process{SingleTop{channel}};
    const auto& groups = process.subprocesses().real;
    std::set<std::vector<int>> seen;
    for (const auto& row : support::reference_table(single_top_table(channel, "real"))) {
        INFO(row.text("channel") << " " << row.text("point"));
        support::TopPoint<Pack> point{row};
        std::vector<double> values;
        for (int order = 0; order < 2; ++order) {
            for (std::size_t group = 0; group < groups.size(); ++group) {
                for (const Subprocess& subprocess : groups[group]) {
                    if (subprocess.ids == point.ids) {
                        values.push_back(term_of(subprocess, process.real(point.p, group)));
                        seen.insert(point.ids);
                    }
                }
            }
            std::swap(point.ids[3], point.ids[4]);
            std::swap(point.p[3], point.p[4]);
        }
        REQUIRE(values.size() == 1);
        CHECK_THAT(values[0], WithinRel(row["real"], 1e-9));
    }
    // The tables have the first of the two generations.
    CHECK(groups[0].size() + groups[1].size() + groups[2].size() == 2 * seen.size());
}

TEST_CASE("The CKM matrix weights the light line of single top, and the charge can be chosen") {
    const Electroweak mixed{.ckm = {0.9, 0.4, 0.1, 0.3, 0.8, 0.0}};
    const auto factor = [&](TopCharge charge, const std::vector<int>& ids) {
        const auto all = SingleTop{SingleTopChannel::t, charge, top_mass, {}, mixed}.subprocesses();
        const auto found = std::ranges::find(all.born, ids, &Subprocess::ids);
        return found == all.born.end() ? 0.0 : found->factor;
    };
    CHECK_THAT(factor(TopCharge::top, {2, 5, 6, 3}), WithinRel(0.16, 1e-14));
    CHECK_THAT(factor(TopCharge::both, {-5, 1, -6, 4}), WithinRel(0.09, 1e-14));
    CHECK_THAT(factor(TopCharge::antitop, {5, -5, -6, 2}), WithinRel(0.01, 1e-14));
    CHECK(factor(TopCharge::both, {4, 5, 6, 5}) == 0.0);
    CHECK(factor(TopCharge::antitop, {2, 5, 6, 1}) == 0.0);
    CHECK(factor(TopCharge::top, {1, -5, -6, 2}) == 0.0);
    CHECK(top_charge_named("tbar") == TopCharge::antitop);
    CHECK_THROWS_WITH(top_charge_named("antitop"), mentions("both, t or tbar"));
}

TEST_CASE("The phase space of single top balances, has its volume, and gives finite terms") {
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const AnyQcdProcess process{SingleTop{channel}};
    const auto weight_at = [&](const std::vector<Pack>& point, double max_mass) {
        std::vector<FourVector<Pack>> p(4);
        const auto [mass, weight] = process.phase_space(0, point, max_mass, std::span{p}.last(2));
        p[0] = {0.5 * mass, 0.0, 0.0, 0.5 * mass};
        p[1] = {0.5 * mass, 0.0, 0.0, -0.5 * mass};
        const auto rest = p[0] + p[1] - p[2] - p[3];
        CHECK(all(abs(rest.e) + abs(rest.x) + abs(rest.z) < 1e-14 * mass));
        CHECK(all(abs(mass_squared(p[2]) - top_mass * top_mass) < 1e-14 * mass * mass));
        CHECK(all(abs(mass_squared(p[3])) < 1e-14 * mass * mass));
        const auto loops = process.one_loop(p);
        for (const Pack& value : std::span<const Pack>{loops}) {
            CHECK(all(abs(value) < 1e300));
        }
        return weight[0];
    };
    for (const double first : {0.0, 1e-9, 1.0}) {
        for (const double second : {0.0, 1e-15, 0.5, 1.0}) {
            CHECK(weight_at({first, second}, 1e5) >= 0.0);
        }
    }
    RandomStream random{1, "single top volume"};
    support::Mean volume;
    for (int i = 0; i < 20000; ++i) {
        volume.add(weight_at(support::uniform_point(2, random), 2.0 * top_mass * 3.0));
    }
    // The integral of (1 - m^2/s)/(8 pi) over s.
    const double expected =
        top_mass * top_mass * (35.0 - std::log(36.0)) / (8.0 * std::numbers::pi);
    CHECK(support::pull(volume.estimate(), {expected, 0.0}) < 4.0);
}
