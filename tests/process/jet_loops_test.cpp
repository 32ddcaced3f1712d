#include <array>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/process/detail/one_loop/boson_jet.hpp"
#include "mcnlo/process/detail/one_loop/dijet.hpp"
#include "mcnlo/process/detail/one_loop/higgs_jet.hpp"

#include "support/reference.hpp"

namespace jet_loops_test {
namespace {

using namespace mcnlo;
using namespace mcnlo::detail::one_loop;
using detail::square;

int id_in(const support::Row& row, int leg) {
    return std::stoi(row.text("id" + std::to_string(leg)));
}

/// The row's momenta, in a frame that moves along the beams.
std::vector<FourVector<Pack>> moving_momenta(const support::Row& row) {
    std::vector<FourVector<Pack>> p;
    for (std::string i = "1"; row.cells.contains("id" + i); ++i[0]) {
        p.push_back(boosted_along_z<Pack>(
            {row["E" + i], row["px" + i], row["py" + i], row["pz" + i]}, 1.5));
    }
    return p;
}

/// The poles and the running of alpha_s to this power take the table's V/Born to mu^2 = s.
double expected_ratio(const support::Row& row, int power) {
    const double l = 2.0 * std::log(2.0 * row["E1"] / row["mu"]);
    return (row["V"] + l * (row["V1"] + 0.5 * l * row["V2"])) / row["born"] +
           l * power * 23.0 / 6.0;
}

/// The share of these chiralities in the Born term of a row, up to a common factor.
double chiral_weight(const support::Row& row, bool left_quark, bool left_lepton) {
    if (id_in(row, 3) == 12) {
        return left_quark && left_lepton ? 1.0 : 0.0;
    }
    const auto p = moving_momenta(row);
    const std::size_t in = id_in(row, 1) == gluon ? 1 : 0;
    const std::size_t other = id_in(row, 5) == gluon ? 1 : 4;
    const int id = id_in(row, static_cast<int>(in) + 1);
    const std::size_t l = (id > 0) == (left_quark == left_lepton) ? 3 : 2;
    const Pack angles = square(dot(p[in], p[l])) + square(dot(p[other], p[5 - l]));

    const double mz = 91.1876;
    const double sw2 = 1.0 - square(80.385 / mz);
    const double charge = std::abs(id) == 2 ? 2.0 / 3.0 : -1.0 / 3.0;
    const double quark = (left_quark ? std::copysign(0.5, charge) : 0.0) - charge * sw2;
    const double lepton = (left_lepton ? -0.5 : 0.0) + sw2;
    const double q2 = 2.0 * dot(p[2], p[3])[0];
    const std::complex<double> pole{q2 - mz * mz, mz * 2.4952};
    return angles[0] * std::norm(-charge / q2 + quark * lepton / (sw2 * (1.0 - sw2)) / pole);
}

template <Real T>
std::map<std::string, T> dijet_channels(const DijetLoops<T>& loops) {
    return {{"u_d_to_u_d", loops.qr_to_qr()},
            {"ubar_dbar_to_ubar_dbar", loops.qr_to_qr()},
            {"u_dbar_to_u_dbar", loops.qrbar_to_qrbar()},
            {"u_u_to_u_u", loops.qq_to_qq()},
            {"ubar_ubar_to_ubar_ubar", loops.qq_to_qq()},
            {"u_ubar_to_d_dbar", loops.qqbar_to_rrbar()},
            {"u_ubar_to_u_ubar", loops.qqbar_to_qqbar()},
            {"u_ubar_to_g_g", loops.qqbar_to_gg()},
            {"ubar_u_to_g_g", loops.qqbar_to_gg()},
            {"u_g_to_u_g", loops.qg_to_qg()},
            {"ubar_g_to_ubar_g", loops.qg_to_qg()},
            {"g_u_to_u_g", loops.exchanged().qg_to_qg()},
            {"g_g_to_u_ubar", loops.gg_to_qqbar()},
            {"g_g_to_g_g", loops.gg_to_gg()}};
}

/// Every V/Born of the three processes, for a jet of this pT and exp(rapidity) against a boson of
/// this mass at zero rapidity. The lepton has this direction in the boson's rest frame.
template <Real T>
std::vector<T> all_ratios(const T& mass, const T& pt, const T& forward, const T& cos_theta,
                          const T& cos_phi) {
    const T along = 0.5 * pt * forward;
    const T against = 0.5 * pt / forward;
    const FourVector<T> jet{along + against, pt, 0.0, along - against};
    const T energy = sqrt(mass * mass + pt * pt);
    const FourVector<T> boson{energy, -pt, 0.0, 0.0};
    const auto beam = [](const T& e, double sign) { return FourVector<T>{e, 0.0, 0.0, sign * e}; };
    const auto plus = beam(0.5 * energy + along, 1.0);
    const auto minus = beam(0.5 * energy + against, -1.0);
    const T sin_theta = sqrt(1.0 - cos_theta * cos_theta);
    const T x = sin_theta * cos_phi;
    const FourVector<T> lepton{0.5 * (energy - pt * x), 0.5 * (energy * x - pt),
                               0.5 * mass * sin_theta * sqrt(1.0 - cos_phi * cos_phi),
                               0.5 * mass * cos_theta};

    const auto higgs = higgs_jet_loops_at<T>(std::array{plus, minus, boson, jet}, mass * mass);
    std::vector<T> ratios{higgs.gg, higgs.qqbar, higgs.qg, higgs.gq};
    const BosonJetLoops<T> leptons{std::array{plus, minus, lepton, boson - lepton, jet}};
    for (const auto [first, second] : {std::array{2, -2}, {2, gluon}, {gluon, 2}}) {
        for (const int chiralities : {0, 1, 2, 3}) {
            ratios.push_back(
                leptons.over_born(first, second, chiralities > 1, chiralities % 2 > 0));
        }
    }
    const FourVector<T> recoil{jet.e, -jet.x, 0.0, -jet.z};
    const DijetLoops<T> jets{std::array{beam(jet.e, 1.0), beam(jet.e, -1.0), jet, recoil}};
    for (const auto& [channel, ratio] : dijet_channels(jets)) {
        ratios.push_back(ratio);
    }
    return ratios;
}

TEST_CASE("One-loop terms of Z and W with a jet match MadLoop") {
    for (const std::string name : {"zjet", "wplusjet"}) {
        for (const auto& row :
             support::reference_table("amplitudes/" + name + "_born_virtual.tsv")) {
            INFO(name << " " << row.text("channel") << " " << row.text("point"));
            const BosonJetLoops<Pack> loops{moving_momenta(row)};
            double born = 0.0;
            double loop = 0.0;
            for (const bool quark : {true, false}) {
                for (const bool lepton : {true, false}) {
                    const double weight = chiral_weight(row, quark, lepton);
                    born += weight;
                    loop +=
                        weight * loops.over_born(id_in(row, 1), id_in(row, 2), quark, lepton)[0];
                }
            }
            CHECK_THAT(loop / born, WithinAbs(expected_ratio(row, 1), 1e-8));
        }
    }
}

TEST_CASE("One-loop terms of a Higgs boson with a jet match MCFM") {
    for (const auto& row : support::reference_table("amplitudes/higgs_jet_born_virtual.tsv")) {
        INFO(row.text("channel") << " " << row.text("point"));
        const auto loops = higgs_jet_loops<Pack>(moving_momenta(row), 125.0);
        const std::map<std::string, Pack> channels{
            {"g_g", loops.gg}, {"u_ubar", loops.qqbar}, {"u_g", loops.qg}, {"g_ubar", loops.gq}};
        CHECK_THAT(channels.at(row.text("channel"))[0], WithinAbs(row["V"] / row["born"], 1e-10));
    }
}

TEST_CASE("One-loop terms of dijets match MadLoop") {
    for (const auto& row : support::reference_table("amplitudes/dijet_born_virtual.tsv")) {
        INFO(row.text("channel") << " " << row.text("point"));
        const auto channels = dijet_channels(DijetLoops<Pack>{moving_momenta(row)});
        CHECK_THAT(channels.at(row.text("channel"))[0], WithinAbs(expected_ratio(row, 2), 1e-10));
    }
}

TEST_CASE("One-loop terms with a jet keep their digits down to a pT of 1 GeV") {
    RandomStream random{1, "soft jets"};
    for (int trial = 0; trial < 1000; ++trial) {
        // Masses from 10 GeV and pT from 1 GeV, both to 5 TeV, and jets of up to 7 TeV.
        const double mass = 10.0 * std::pow(500.0, random.uniform());
        const double pt = trial % 4 == 0 ? 1.0 : std::pow(5000.0, random.uniform());
        const double forward = std::pow(14'000.0 / pt, 2.0 * random.uniform() - 1.0);
        const double cos_theta = 2.0 * random.uniform() - 1.0;
        const double cos_phi = std::cos(detail::pi * random.uniform());
        const auto ratios = all_ratios(mass, pt, forward, cos_theta, cos_phi);
        const auto precise = all_ratios<Wide>(mass, pt, forward, cos_theta, cos_phi);
        for (std::size_t i = 0; i < ratios.size(); ++i) {
            INFO(mass << " " << pt << " " << forward << " " << i);
            // With leptons z^2 is up to s/pT^2, and F2 is a difference of squared logarithms.
            const double tolerance = i >= 4 && i < 16 ? 1e-8 + 1e-6 / square(pt) : 1e-11;
            CHECK_THAT(ratios[i], WithinAbs(static_cast<double>(precise[i]), tolerance));
        }
    }
}

}  // namespace
}  // namespace jet_loops_test
