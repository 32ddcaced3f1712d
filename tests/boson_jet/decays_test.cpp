#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "mcnlo/process/boson_jet.hpp"

#include "boson_jet/jet_points.hpp"
#include "support/catch.hpp"
#include "support/statistics.hpp"

namespace {

using namespace mcnlo;
using support::JetPoint;

Decays decays_named(const std::string& modes) {
    return {.first_modes = decay_modes_named(modes)};
}

std::vector<JetPoint> table_points(const std::string& table) {
    std::vector<JetPoint> points;
    for (const char* const suffix : {"_born_virtual.tsv", "_real.tsv"}) {
        for (const support::Row& row : support::reference_table("amplitudes/" + table + suffix)) {
            if (row["point"] < 3) {
                points.push_back(JetPoint::of(row));
            }
        }
    }
    return points;
}

JetPoint with_products(JetPoint point, const std::vector<int>& products) {
    point.ids[2] = products[0];
    point.ids[3] = products[1];
    return point;
}

/// The tree and, for a Born point, the one-loop term.
std::array<double, 2> terms_of(const JetPoint& point, const AnyQcdProcess& process) {
    return {point.tree(process),
            point.ids.size() == 5 ? point.pick(process, process.one_loop(point.p)) : 0.0};
}

void check_terms(const std::array<double, 2>& found, const std::array<double, 2>& expected) {
    CHECK(found[0] > 0.0);
    CHECK_THAT(found[0], WithinRel(expected[0], 1e-10));
    CHECK_THAT(found[1], WithinAbs(expected[1], 1e-8 * expected[0]));
}

TEST_CASE("Each class in a sum of a Z's decays with a jet has the matrix elements of its own run") {
    const AnyQcdProcess all = ZJet{decays_named("all+nu+quarks")};
    const std::array<AnyQcdProcess, 4> single{ZJet{}, ZJet{decays_named("nu")},
                                              ZJet{decays_named("quarks")},
                                              ZJet{decays_named("quarks")}};
    REQUIRE(all.info().flavour_sums.size() == single.size());
    for (const JetPoint& point : table_points("zjet")) {
        for (std::size_t i = 0; i < single.size(); ++i) {
            const JetPoint own = with_products(point, all.info().flavour_sums[i].ids);
            const double flavours = i == 0 ? 3.0 : 1.0;
            const auto [tree, loop] = terms_of(own, single[i]);
            CAPTURE(own.ids);
            check_terms(terms_of(own, all), {flavours * tree, flavours * loop});
        }
    }
}

TEST_CASE("Both charges of a W with a jet have the matrix elements of each alone") {
    const AnyQcdProcess both = WJet{Charge::both, decays_named("e+mu+quarks")};
    const AnyQcdProcess plus = WJet{Charge::plus};
    const AnyQcdProcess minus = WJet{Charge::minus};
    for (const JetPoint& point : table_points("wplusjet")) {
        CAPTURE(point.ids);
        const auto twice = [](const std::array<double, 2>& terms) {
            return std::array{2.0 * terms[0], 2.0 * terms[1]};
        };
        check_terms(terms_of(point, both), twice(terms_of(point, plus)));
        // In a sum the charged lepton keeps its place.
        const JetPoint image = point.conjugated();
        check_terms(terms_of(image.exchanged(2, 3), both), twice(terms_of(image, minus)));
    }
}

/// The mean helicity that `finish` gives the tau or antitau at `position`.
Estimate mean_helicity(const AnyQcdProcess& process, const JetPoint& point, std::size_t position) {
    Event event;
    for (std::size_t leg = 0; leg < point.ids.size(); ++leg) {
        event.particles.push_back({.id = point.ids[leg],
                                   .status = leg < 2 ? Status::incoming : Status::outgoing,
                                   .momentum = detail::lane_of(point.p[leg], 0)});
    }
    event.particles.insert(event.particles.begin() + 2,
                           {process.info().resonances[0].id, Status::resonance});
    RandomStream random{1, "tau helicities"};
    support::Mean mean;
    for (int draw = 0; draw < 2000; ++draw) {
        process.finish(std::array{&event}, random);
        mean.add(event.particles[position + 1].helicity);
    }
    return mean.estimate();
}

TEST_CASE("Taus beside a jet have the helicities of their tree amplitude") {
    // At the Z's pole, with a tiny width, the photon is negligible. The neutrinos' matrix element
    // is then that of left-handed taus but for the coupling.
    for (const JetPoint& point : table_points("zjet")) {
        const double mass = sqrt(mass_squared(point.p[2] + point.p[3]))[0];
        const Electroweak on_pole{
            .mass_w = 0.8 * mass, .mass_z = mass, .width_w = 1e-6 * mass, .width_z = 1e-6 * mass};
        const AnyQcdProcess taus = ZJet{{Lepton::tau}, {}, on_pole};
        const AnyQcdProcess neutrinos = ZJet{decays_named("nu"), {}, on_pole};
        const JetPoint own = with_products(point, {15, -15});
        const double left = with_products(point, {12, -12}).tree(neutrinos) / 3.0 *
                            detail::square(1.0 - 2.0 * on_pole.sin2_theta_w()) / own.tree(taus);
        const JetPoint shuffled = own.ids.size() == 6 ? own.exchanged(4, 5) : own;
        CAPTURE(own.ids);
        CHECK(support::pull(mean_helicity(taus, shuffled, 2), {1.0 - 2.0 * left, 0.0}) < 4.5);
    }
    const JetPoint point = with_products(table_points("wplusjet").back(), {16, -15});
    CHECK(mean_helicity(WJet{Charge::plus, {Lepton::tau}}, point, 3).value == 1.0);
    CHECK(mean_helicity(WJet{Charge::minus, {Lepton::tau}}, point.conjugated(), 2).value == -1.0);
}

}  // namespace
