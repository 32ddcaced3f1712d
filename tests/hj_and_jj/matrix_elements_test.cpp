#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fstream>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"

#include "hj_and_jj/parton_points.hpp"

namespace {

using namespace mcnlo;
using support::find_subprocess;
using support::PartonPoint;
using support::value_of;

struct TabulatedJets {
    std::string name;
    AnyQcdProcess process;
    double coupling;  ///< What the tables hold beyond the process's matrix elements.
};

std::vector<TabulatedJets> tabulated_jets() {
    return {{"higgs_jet", HiggsJet{}, std::pow(0.118, 3)},
            {"dijet", Dijet{}, std::pow(4.0 * detail::pi, -2)}};
}

/// The pairs of legs that hold a tag as their colour and anticolour, all counting as outgoing.
using ColourLines = std::set<std::pair<std::size_t, std::size_t>>;

ColourLines colour_lines(const ColourFlow& flow, const std::vector<std::size_t>& names,
                         bool conjugated = false) {
    ColourLines lines;
    for (std::size_t i = 0; i < flow.size(); ++i) {
        for (std::size_t j = 0; j < flow.size(); ++j) {
            const int tag = flow[i][i < 2 ? 1 : 0];
            if (tag != 0 && tag == flow[j][j < 2 ? 0 : 1]) {
                lines.insert({names[conjugated ? j : i], names[conjugated ? i : j]});
            }
        }
    }
    return lines;
}

/// The flows of each channel, from lines such as "#   u_d_to_u_d: flow 1 = (501,0) ...".
std::map<std::string, std::vector<ColourLines>> madgraph_flows() {
    std::ifstream file{MCNLO_SOURCE_DIR "/tests/reference/amplitudes/dijet_colour.tsv"};
    std::map<std::string, std::vector<ColourLines>> flows;
    for (std::string line; std::getline(file, line);) {
        if (!line.starts_with("#   ")) {
            continue;
        }
        std::ranges::replace_if(
            line, [](char c) { return std::string{"#:=(,);."}.find(c) != std::string::npos; }, ' ');
        std::istringstream words{line};
        std::string channel;
        words >> channel;
        for (std::string word; words >> word >> word;) {
            ColourFlow flow(4);
            for (auto& [colour, anticolour] : flow) {
                words >> colour >> anticolour;
            }
            flows[channel].push_back(colour_lines(flow, {0, 1, 2, 3}));
        }
    }
    return flows;
}

/// Gives the leg `recoiler` the transverse momentum, and the beams the energies, that balance.
void rebalance(PartonPoint& point, std::size_t recoiler) {
    FourVector<> others{};
    for (std::size_t leg = 2; leg < point.p.size(); ++leg) {
        others += leg == recoiler ? FourVector<>{} : point.p[leg];
    }
    const double mass = point.ids[recoiler] == 25 ? Electroweak{}.mass_h : 0.0;
    const double z = point.p[recoiler].z;
    point.p[recoiler] = {std::sqrt(mass * mass + pt_squared(others) + z * z), -others.x, -others.y,
                         z};
    const FourVector<> total = others + point.p[recoiler];
    point.p[0] = 0.5 * (total.e + total.z) * FourVector<>{1.0, 0.0, 0.0, 1.0};
    point.p[1] = 0.5 * (total.e - total.z) * FourVector<>{1.0, 0.0, 0.0, -1.0};
}

/// A unit vector across the massless `p`, at an azimuth in turns.
FourVector<> direction_across(const FourVector<>& p, double turns) {
    const double pt = std::sqrt(pt_squared(p));
    const auto [cos, sin] = angle_of_turns(turns);
    const Angle<double> own =
        pt > 0.0 ? Angle<double>{p.x / pt, p.y / pt} : Angle<double>{1.0, 0.0};
    return rotated_about_z<double>({0.0, cos * p.z / p.e, sin, -cos * pt / p.e}, own);
}

/// A massless momentum that is `share` of `p`, with a small `kick` across it.
FourVector<> kicked(const FourVector<>& p, double share, const FourVector<>& kick) {
    FourVector<> result = share * p + kick;
    result.e = std::sqrt(pt_squared(result) + result.z * result.z);
    return result;
}

}  // namespace

TEST_CASE("Every Born subprocess of hj and jj matches MCFM or MadGraph") {
    for (const auto& [name, process, coupling] : tabulated_jets()) {
        std::set<const Subprocess*> seen;
        for (const auto& row :
             support::reference_table("amplitudes/" + name + "_born_virtual.tsv")) {
            INFO(name << " " << row.text("channel") << " " << row.text("point"));
            const double expected = row["born"];
            double deviation = 0.0;
            for (PartonPoint& point : PartonPoint::of(row).images()) {
                const Subprocess* born = find_subprocess(process.subprocesses().born, point);
                REQUIRE(born != nullptr);
                seen.insert(born);
                const double value = coupling * value_of(*born, process.born(point.packs()));
                deviation = std::hypot(std::abs(value / expected - 1.0), deviation);
            }
            CHECK(deviation < 1e-10);
        }
        CHECK(seen.size() == process.subprocesses().born.size());
    }
}

TEST_CASE("Every one-loop term of hj and jj matches MCFM or MadGraph") {
    const double beta = (11.0 * qcd::c_a - 2.0 * qcd::light_flavours) / 6.0;
    for (const auto& [name, process, coupling] : tabulated_jets()) {
        for (const auto& row :
             support::reference_table("amplitudes/" + name + "_born_virtual.tsv")) {
            INFO(name << " " << row.text("channel") << " " << row.text("point"));
            // From the table's scale to mu^2 = s, by the poles and the running of the coupling.
            const double l =
                row.cells.contains("mu") ? 2.0 * std::log(2.0 * row["E1"] / row["mu"]) : 0.0;
            const double expected =
                (row["V"] + l * row["V1"] + 0.5 * l * l * row["V2"]) / row["born"] +
                process.info().alpha_s_power * beta * l;
            double deviation = 0.0;
            for (PartonPoint& point : PartonPoint::of(row).images()) {
                const Subprocess& born = *find_subprocess(process.subprocesses().born, point);
                const double ratio = value_of(born, process.one_loop(point.packs())) /
                                     value_of(born, process.born(point.packs()));
                deviation = std::hypot(ratio - expected, deviation);
            }
            CHECK(deviation < 1e-7);
        }
    }
}

TEST_CASE("Every real subprocess of hj and jj matches MCFM or MadGraph") {
    for (const auto& [name, process, coupling] : tabulated_jets()) {
        std::set<const Subprocess*> seen;
        for (const auto& row : support::reference_table("amplitudes/" + name + "_real.tsv")) {
            INFO(name << " " << row.text("channel") << " " << row.text("point"));
            const double expected = row["real"];
            double deviation = 0.0;
            for (const PartonPoint& point : PartonPoint::of(row).images()) {
                const auto [real, value] = support::real_term(process, point);
                REQUIRE(real != nullptr);
                seen.insert(real);
                deviation = std::hypot(std::abs(coupling * value / expected - 1.0), deviation);
            }
            CHECK(deviation < 1e-8);
        }
        std::size_t listed = 0;
        for (const auto& group : process.subprocesses().real) {
            listed += group.size();
        }
        CHECK(seen.size() == listed);
    }
}

TEST_CASE("The colour correlations of dijets match MadGraph") {
    const auto [name, process, coupling] = tabulated_jets().back();
    for (const auto& row : support::reference_table("amplitudes/dijet_colour.tsv")) {
        INFO(row.text("channel") << " " << row.text("point"));
        const double scale = row["born"];
        double deviation = 0.0;
        for (PartonPoint& point : PartonPoint::of(row).images()) {
            const Subprocess& born = *find_subprocess(process.subprocesses().born, point);
            for (std::size_t j = 1; j < 4; ++j) {
                for (std::size_t i = 0; i < j; ++i) {
                    const auto [a, b] = std::minmax(point.origin[i], point.origin[j]);
                    const double expected = row["B" + std::to_string(10 * a + b + 11)];
                    const double value =
                        coupling * value_of(born, process.colour_correlated(point.packs(), i, j));
                    deviation = std::hypot(std::abs(value - expected) / scale, deviation);
                }
            }
        }
        CHECK(deviation < 1e-10);
    }
}

TEST_CASE("The flows of dijets have MadGraph's shares, at leading colour") {
    const AnyQcdProcess process = Dijet{};
    const auto tabulated = madgraph_flows();
    for (const auto& row : support::reference_table("amplitudes/dijet_colour.tsv")) {
        INFO(row.text("channel") << " " << row.text("point"));
        const PartonPoint original = PartonPoint::of(row);
        const auto& flows = tabulated.at(row.text("channel"));
        std::vector<double> expected(flows.size());
        for (std::size_t flow = 0; flow < flows.size(); ++flow) {
            expected[flow] = row["flow" + std::to_string(flow + 1)];
        }
        if (std::ranges::count(original.ids, gluon) == 0) {
            // MadGraph's amplitudes hold -1/3 of the other flow's. Each exchange's square is in
            // proportion to the invariants, and belongs to the flow without a line along it.
            for (std::size_t flow = 0; flow < 2; ++flow) {
                const auto [i, j] = *flows[1 - flow].begin();
                const bool one_flavour =
                    original.ids[i] * ((i < 2) == (j < 2) ? -1 : 1) == original.ids[j];
                double squares = 0.0;
                for (std::size_t k = 0; k < 4; ++k) {
                    squares += k == j ? 0.0 : detail::square(dot(original.p[i], original.p[k]));
                }
                const double exchange = squares / detail::square(dot(original.p[i], original.p[j]));
                if (!one_flavour) {
                    CHECK_THAT(9.0 * expected[flow],
                               WithinRel(row[flow == 0 ? "flow2" : "flow1"], 1e-10));
                }
                expected[flow] = one_flavour ? exchange : 0.0;
            }
        }
        double total = 0.0;
        for (const double weight : expected) {
            total += weight;
        }

        double deviation = 0.0;
        for (PartonPoint& point : original.images()) {
            const Subprocess& born = *find_subprocess(process.subprocesses().born, point);
            bool conjugated = false;
            for (std::size_t leg = 0; leg < 4; ++leg) {
                conjugated = conjugated || point.ids[leg] * original.ids[point.origin[leg]] < 0;
            }
            std::map<ColourLines, double> weights;
            double sum = 0.0;
            for (std::size_t flow = 0; flow < born.flows.size(); ++flow) {
                sum += weights[colour_lines(born.flows[flow], point.origin, conjugated)] =
                    value_of(born, process.flow_weight(point.packs(), flow));
            }
            for (std::size_t flow = 0; flow < flows.size(); ++flow) {
                deviation = std::hypot(
                    std::abs(weights[flows[flow]] / sum - expected[flow] / total), deviation);
            }
        }
        CHECK(deviation < 1e-10);
    }
}

// The mean of opposite azimuths leaves corrections of the order of 1 - cos, so this also shows that
// the real terms keep their digits. Dijets have no spin correlations, and must not need them.
TEST_CASE("A splitting gluon of hj or jj has its spin correlation at each azimuth") {
    const double angle = std::sqrt(2e-9);
    RandomStream random{1, "splitting gluons"};
    for (const auto& [name, process, coupling] : tabulated_jets()) {
        for (const Subprocess& born : process.subprocesses().born) {
            PartonPoint point{born.ids, std::vector<FourVector<>>(4)};
            const double pt = 30.0 + 200.0 * random.uniform();
            const double y = 3.0 * random.uniform() - 1.5;
            point.p[2].z = 400.0 * random.uniform() - 200.0;
            point.p[3] = rotated_about_z<double>({pt * std::cosh(y), pt, 0.0, pt * std::sinh(y)},
                                                 angle_of_turns(random.uniform()));
            rebalance(point, 2);
            const double unpolarised = value_of(born, process.born(point.packs()));

            for (std::size_t leg = 0; leg < 4; ++leg) {
                if (born.ids[leg] != gluon) {
                    continue;
                }
                for (const int emitted : {gluon, 1, -1, 2, -2}) {
                    INFO(name << " " << born.ids[0] << " " << born.ids[1] << " " << born.ids[3]
                              << ", leg " << leg << " emits " << emitted);
                    const double z = 0.1 + 0.8 * random.uniform();
                    const FourVector<>& parent = point.p[leg];
                    const FourVector<> across = direction_across(parent, random.uniform());
                    const double polarised =
                        process.has_spin_correlations()
                            ? value_of(born,
                                       process.spin_correlated(point.packs(), leg,
                                                               {0.0, across.x, across.y, across.z}))
                            : 0.0;

                    const bool incoming = leg < 2;
                    const double gluons =
                        2.0 * qcd::c_a * (z / (1 - z) + (1 - z) / z + z * (1 - z));
                    const double quarks = incoming ? qcd::c_f * (1 + (1 - z) * (1 - z)) / z
                                                   : qcd::t_f * (z * z + (1 - z) * (1 - z));
                    const double colour = emitted == gluon ? qcd::c_a
                                          : incoming       ? qcd::c_f
                                                           : -qcd::t_f;
                    const double expected =
                        (emitted == gluon ? gluons : quarks) * unpolarised +
                        2.0 * colour * (1 - z) * (incoming ? 1 / z : z) * polarised;

                    const double kt = angle * parent.e * (1 - z) * (incoming ? 1 / z : z);
                    double limit = 0.0;
                    for (const double sign : {1.0, -1.0}) {
                        PartonPoint split = point;
                        split.ids[leg] = incoming ? emitted : detail::antiparton(emitted);
                        split.ids.push_back(emitted);
                        split.p.push_back(
                            kicked(parent, incoming ? (1 - z) / z : 1 - z, sign * kt * across));
                        if (!incoming) {
                            split.p[leg] = kicked(parent, z, -sign * kt * across);
                        }
                        rebalance(split, leg == 2 ? 3 : 2);
                        const double product = 1e-9 * split.p[leg].e * split.p[4].e;
                        limit += 0.5 * support::real_term(process, split).second * product *
                                 (incoming ? z : 1.0);
                    }
                    CHECK_THAT(limit, WithinRel(expected, 2e-5));
                }
            }
        }
    }
}

TEST_CASE("hj and jj refuse a cut of zero, and record their cuts") {
    CHECK_THROWS_WITH(HiggsJet{JetCut{.min_pt = 0.0}}, mentions("min-jet-pt"));
    CHECK_THROWS_WITH(Dijet{JetCut{.min_pt = 0.0}}, mentions("min-jet-pt"));
    CHECK(HiggsJet{}.info().jet_cut.value_or(JetCut{0.0}).min_pt == 20.0);
    CHECK(Dijet{}.info().jet_cut.value_or(JetCut{0.0}).min_pt == 100.0);
}
