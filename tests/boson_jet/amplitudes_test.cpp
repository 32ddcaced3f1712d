#include <cmath>
#include <cstddef>
#include <numbers>
#include <set>
#include <string>
#include <vector>

#include "mcnlo/process/boson_jet.hpp"

#include "boson_jet/jet_points.hpp"
#include "support/catch.hpp"

namespace {

using namespace mcnlo;
using support::JetPoint;

/// The tables leave out g^2, and the library only alpha_s.
constexpr double per_table_unit = 4.0 * std::numbers::pi;
const Electroweak with_mixing{.ckm = {0.974, 0.225, 0.004, 0.221, 0.973, 0.041}};

struct TableCase {
    std::string table;
    AnyQcdProcess process;
    AnyQcdProcess image;  ///< Under CP.
};

std::vector<TableCase> table_cases() {
    return {{"amplitudes/zjet", ZJet{}, ZJet{}},
            {"amplitudes/wplusjet", WJet{Charge::plus}, WJet{Charge::minus}}};
}

/// The sum of the charges of the partons that go out less those that come in, in thirds.
int charge_of_partons(const std::vector<int>& ids) {
    int charge = 0;
    for (std::size_t leg = 0; leg < ids.size(); ++leg) {
        if (std::abs(ids[leg]) <= 5) {
            charge += (leg < 2 ? -1 : 1) * (ids[leg] > 0 ? 1 : -1) * (ids[leg] % 2 == 0 ? 2 : -1);
        }
    }
    return charge;
}

TEST_CASE("The trees of a boson with a jet agree with MadGraph, with either beam and under CP") {
    for (const auto& [table, process, image] : table_cases()) {
        for (const auto& [suffix, column] :
             {std::pair{"_born_virtual.tsv", "born"}, {"_real.tsv", "real"}}) {
            for (const support::Row& row : support::reference_table(table + suffix)) {
                CAPTURE(table, row.text("channel"), row.text("point"));
                const JetPoint point = JetPoint::of(row);
                const auto expected = WithinRel(per_table_unit * row[column], 1e-9);
                CHECK_THAT(point.tree(process), expected);
                CHECK_THAT(point.exchanged(0, 1).tree(process), expected);
                CHECK_THAT(point.conjugated().tree(image), expected);
                CHECK_THAT(point.conjugated().exchanged(0, 1).tree(image), expected);
            }
        }
    }
}

TEST_CASE("The one-loop terms of a boson with a jet agree with MadLoop, also under CP") {
    for (const auto& [table, process, image] : table_cases()) {
        for (const support::Row& row : support::reference_table(table + "_born_virtual.tsv")) {
            CAPTURE(table, row.text("channel"), row.text("point"));
            // The poles, and the running of the Born term's coupling, take V to mu^2 = s.
            const double shift = 2.0 * std::log(2.0 * row["E1"] / row["mu"]);
            const double expected =
                (row["V"] + row["V1"] * shift + 0.5 * row["V2"] * shift * shift) / row["born"] +
                23.0 / 6.0 * shift;
            const auto ratio = [](const JetPoint& point, const AnyQcdProcess& of) {
                return point.pick(of, of.one_loop(point.p)) / point.tree(of);
            };
            CHECK_THAT(ratio(JetPoint::of(row), process), WithinAbs(expected, 1e-7));
            CHECK_THAT(ratio(JetPoint::of(row).conjugated(), image), WithinAbs(expected, 1e-7));
        }
    }
}

TEST_CASE("A boson with a jet lists each subprocess once, and as many as can be counted") {
    struct Count {
        AnyQcdProcess process;
        int charge;
        std::size_t born;
        std::size_t real;
    };
    // A line has three Born crossings in two orders, and with two gluons seven crossings. A W's
    // line with another flavour has twelve, and with one of its own flavours seven.
    for (const auto& [process, charge, born, real] :
         {Count{ZJet{}, 0, 30, 5 * 7 + 100 + 40},
          Count{WJet{Charge::plus}, 3, 12, std::size_t{2} * (7 + 3 * 12 + 2 * 7)},
          Count{WJet{Charge::minus, {}, {}, with_mixing}, -3, 36,
                std::size_t{6} * (7 + 3 * 12 + 2 * 7)}}) {
        CHECK(process.subprocesses().born.size() == born);
        std::multiset<std::vector<int>> all;
        for (const auto& group : process.subprocesses().real) {
            for (Subprocess subprocess : group) {
                CHECK(charge_of_partons(subprocess.ids) == -charge);
                std::ranges::sort(std::span{subprocess.ids}.last(2));
                CHECK(all.count(*all.insert(subprocess.ids)) == 1);
            }
        }
        CHECK(all.size() == real);
    }
}

TEST_CASE("Each subprocess of a W with a jet has one element of the CKM matrix") {
    const AnyQcdProcess mixed = WJet{Charge::plus, {}, {}, with_mixing};
    for (const support::Row& row : support::reference_table("amplitudes/wplusjet_real.tsv")) {
        if (row.text("channel") == "u_ubar_to_s_cbar") {
            continue;
        }
        // u and c change places, and so do d and b.
        JetPoint point = JetPoint::of(row);
        for (int& id : point.ids) {
            const int flavour = std::abs(id);
            id = flavour > 5 ? id : (id > 0 ? 1 : -1) * (6 - flavour);
        }
        CAPTURE(row.text("channel"));
        CHECK_THAT(point.tree(mixed),
                   WithinRel(per_table_unit * row["real"] * 0.041 * 0.041, 1e-9));
    }
}

TEST_CASE("Real terms of a boson with a jet keep their digits at angles of 1e-5") {
    // A rotation about the y axis changes every rounding, and takes the beams off the z axis.
    const auto turned = [](JetPoint point) {
        for (FourVector<Pack>& p : point.p) {
            p = {p.e, 0.6 * p.x + 0.8 * p.z, p.y, 0.6 * p.z - 0.8 * p.x};
        }
        return point;
    };
    const auto massless = [](double e, double polar, double azimuth) {
        return FourVector<Pack>{e, e * std::sin(polar) * std::cos(azimuth),
                                e * std::sin(polar) * std::sin(azimuth), e * std::cos(polar)};
    };
    for (const auto& [table, process, image] : table_cases()) {
        for (const double polar : {1e-5, 1.0 + 1e-5, std::numbers::pi - 1e-5}) {
            JetPoint point{{}, std::vector<FourVector<Pack>>(6)};
            point.p[0] = massless(200.0, 0.0, 0.0);
            point.p[1] = {200.0, 0.0, 0.0, -200.0};
            point.p[4] = massless(80.0, 1.0, 0.3);
            point.p[5] = massless(50.0, polar, 0.3 + 1e-5);
            const FourVector<Pack> boson = point.p[0] + point.p[1] - point.p[4] - point.p[5];
            const Pack mass = sqrt(mass_squared(boson));
            point.p[2] = boosted_from_rest(mass * massless(0.5, 2.0, 1.0), boson, mass);
            point.p[3] = boson - point.p[2];
            for (const auto& group : process.subprocesses().real) {
                for (const Subprocess& subprocess : group) {
                    point.ids = subprocess.ids;
                    CAPTURE(polar, point.ids);
                    CHECK_THAT(turned(point).tree(process), WithinRel(point.tree(process), 1e-8));
                }
            }
        }
    }
}

}  // namespace
