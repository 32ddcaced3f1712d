#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/process/detail/top_pair/born.hpp"
#include "mcnlo/process/detail/top_pair/real.hpp"

#include "top_pair/real_flows.hpp"
#include "top_pair/table_point.hpp"

namespace {

using namespace mcnlo;
using namespace mcnlo::detail::top_pair;
using support::top_mass;

template <Number T>
T real_of(const std::vector<FourVector<T>>& p, int first, int second) {
    const RealPoint<T> point{p, top_mass};
    return first == gluon && second == gluon ? gluon_real(point, top_mass)
                                             : quark_real(point, top_mass, {first, second})[0];
}

FactorisedBorn<double> born_of(const std::vector<FourVector<>>& p, int first) {
    return first == gluon ? gluon_born<double>(p, top_mass) : quark_born<double>(p, top_mass);
}

std::vector<FourVector<>> random_born_point(RandomStream& random) {
    const double energy = top_mass * (1.01 + 4.0 * random.uniform());
    const double size = std::sqrt(energy * energy - top_mass * top_mass);
    const auto polar = angle_of_turns(0.5 * random.uniform());
    const auto top = rotated_about_z<double>({energy, size * polar.sin, 0.0, size * polar.cos},
                                             angle_of_turns(random.uniform()));
    return {{energy, 0.0, 0.0, energy},
            {energy, 0.0, 0.0, -energy},
            top,
            {energy, -top.x, -top.y, -top.z}};
}

/// The tops keep their mass and take the recoil of a parton with these light-cone components.
std::vector<FourVector<>> with_emission(std::vector<FourVector<>> p, double plus, double minus,
                                        const Angle<double>& azimuth) {
    const double pt = std::sqrt(plus * minus);
    const double mass = 2.0 * p[0].e;
    const double half_mt = 0.5 * std::hypot(mass, pt);
    const FourVector<> pair{2.0 * half_mt, -pt * azimuth.cos, -pt * azimuth.sin, 0.0};
    const double forward = half_mt + 0.5 * plus;
    const double backward = half_mt + 0.5 * minus;
    return {{forward, 0.0, 0.0, forward},
            {backward, 0.0, 0.0, -backward},
            boosted_from_rest(p[2], pair, mass),
            boosted_from_rest(p[3], pair, mass),
            {0.5 * (plus + minus), -pair.x, -pair.y, 0.5 * (plus - minus)}};
}

}  // namespace

TEST_CASE("Colour sums of four gluons have their known values, and conserve colour") {
    using enum detail::Representation;
    const detail::ColourBasis basis{{octet, octet, singlet, octet, octet},
                                    {{{0, 1, 3, 4}}, {{0, 4, 3, 1}}, {{0, 1}, {3, 4}}}};
    const Eigen::MatrixXd gram = basis.gram();
    // (N^2 - 1)(N^4 - 3 N^2 + 3)/(16 N^2), (N^2 - 1)(N^2 + 3)/(16 N^2) and (N^2 - 1)^2/16.
    CHECK_THAT(gram(0, 0), WithinRel(19.0 / 6.0, 1e-14));
    CHECK_THAT(gram(0, 1), WithinRel(2.0 / 3.0, 1e-14));
    CHECK_THAT(gram(2, 2), WithinRel(4.0, 1e-14));
    for (const std::size_t i : {0U, 1U, 3U, 4U}) {
        CHECK(basis.correlation(i, i).isApprox(qcd::c_a * gram));
        Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(3, 3);
        for (std::size_t j = 0; j < 5; ++j) {
            sum += basis.correlation(i, j);
        }
        CHECK(sum.norm() < 1e-12);
    }
}

TEST_CASE("Born terms of top pairs, their colour correlations and flows match MadGraph") {
    for (const auto& row : support::reference_table("amplitudes/ttbar_colour.tsv")) {
        INFO(row.text("channel") << " " << row.text("point"));
        support::TopPoint<Pack> point{row};
        const bool swapped = point.ids[0] < 0;
        const bool gluons = point.ids[0] == gluon;
        point.put_quark_first();
        const auto born =
            gluons ? gluon_born<Pack>(point.p, top_mass) : quark_born<Pack>(point.p, top_mass);
        CHECK_THAT(born.born()[0], WithinRel(row["born"], 1e-11));
        const auto names = swapped ? std::array{"B12", "B23", "B24", "B13", "B14", "B34"}
                                   : std::array{"B12", "B13", "B14", "B23", "B24", "B34"};
        for (std::size_t k = 0; k < names.size(); ++k) {
            CHECK_THAT(born.colour_correlated()[k][0], WithinRel(row[names[k]], 1e-10));
        }
        CHECK_THAT(born.flow_weights()[gluons ? 0 : 1][0], WithinRel(row["flow1"], 1e-10));
        CHECK_THAT(born.flow_weights()[gluons ? 1 : 0][0], WithinRel(row["flow2"], 1e-10));
    }
}

TEST_CASE("Real emission off top pairs matches MadGraph, in any frame along the beams") {
    for (const auto& row : support::reference_table("amplitudes/ttbar_real.tsv")) {
        INFO(row.text("channel") << " " << row.text("point"));
        support::TopPoint<Pack> point{row};
        for (const double boost : {1.0, 7.0}) {
            for (auto& momentum : point.p) {
                momentum = boosted_along_z(momentum, Pack{boost});
            }
            CHECK_THAT(real_of(point.p, point.ids[0], point.ids[1])[0],
                       WithinRel(row["real"], 1e-9));
        }
    }
}

TEST_CASE("A very soft gluon off a top pair has the eikonal factor") {
    RandomStream random{1, "soft"};
    for (int trial = 0; trial < 50; ++trial) {
        const auto born = random_born_point(random);
        const double soft = 1e-10 * born[0].e;
        const auto p = with_emission(born, soft * random.uniform(), soft * random.uniform(),
                                     angle_of_turns(random.uniform()));
        for (const int id : {gluon, 2}) {
            const auto terms = born_of(born, id);
            double eikonal = 0.0;
            for (std::size_t k = 0; k < leg_pairs.size(); ++k) {
                const auto& [i, j] = leg_pairs[k];
                const auto current =
                    (1.0 / dot(p[i], p[4])) * p[i] - (1.0 / dot(p[j], p[4])) * p[j];
                eikonal += terms.colour_correlated()[k] * dot(current, current);
            }
            CHECK_THAT(real_of(p, id, detail::antiparton(id)), WithinRel(eikonal, 1e-8));
        }
    }
}

TEST_CASE("Very collinear partons off a top pair have the splitting kernels, with the azimuth") {
    RandomStream random{1, "collinear"};
    for (int trial = 0; trial < 50; ++trial) {
        const auto born = random_born_point(random);
        const double z = 0.05 + 0.9 * random.uniform();
        const auto azimuth = angle_of_turns(random.uniform());
        const double plus = 2.0 * born[0].e * (1.0 - z) / z;
        const double minus = 1e-15 * plus;
        const auto p = with_emission(born, plus, minus, azimuth);
        const auto limit = [&](int first, int second) {
            return real_of(p, first, second) * z * p[0].e * minus;
        };
        const double gluons = born_of(born, gluon).born();
        const double quarks = born_of(born, 2).born();
        const double spin =
            2.0 * (1.0 - z) / z * polarised<double>(born, top_mass, 0, azimuth).born();
        const double from_gluon = 2.0 * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z));
        const double from_quark = (1.0 + (1.0 - z) * (1.0 - z)) / z;
        CHECK_THAT(limit(gluon, gluon), WithinRel(qcd::c_a * (from_gluon * gluons + spin), 1e-5));
        CHECK_THAT(limit(-1, gluon), WithinRel(qcd::c_f * (from_quark * gluons + spin), 1e-5));
        CHECK_THAT(limit(2, -2), WithinRel(qcd::c_f * (1.0 + z * z) / (1.0 - z) * quarks, 1e-5));
        CHECK_THAT(limit(gluon, -2),
                   WithinRel(qcd::t_f * (1.0 - 2.0 * z * (1.0 - z)) * quarks, 1e-5));
    }
}

TEST_CASE("In each real colour flow of top pairs a soft gluon sees its two neighbours") {
    RandomStream random{1, "flows"};
    const auto born = random_born_point(random);
    const auto p = with_emission(born, 3e-8, 1e-8, angle_of_turns(0.3));
    const auto dipole = [&p](std::size_t i, std::size_t j) {
        const auto current = (1.0 / dot(p[i], p[4])) * p[i] - (1.0 / dot(p[j], p[4])) * p[j];
        return -dot(current, current);
    };
    const auto gluons = support::gluon_flows(p, top_mass).weights;
    for (std::size_t k = 0; k < gluon_orders.size(); ++k) {
        const auto& [a, b, c] = gluon_orders[k];
        const double factor = a == 4 ? dipole(2, b) : b == 4 ? dipole(a, c) : dipole(b, 3);
        const double flow = born_of(born, gluon).flow_weights()[a == 4 ? b : a];
        CHECK_THAT(gluons[k], WithinRel(factor * flow, 1e-7));
    }
    const auto quarks = support::quark_flows(p, top_mass, 2, -2).weights;
    CHECK_THAT(quarks[0], WithinRel(dipole(2, 0) * born_of(born, 2).flow_weights()[0], 1e-7));
    CHECK_THAT(quarks[1], WithinRel(dipole(1, 3) * born_of(born, 2).flow_weights()[0], 1e-7));
}

TEST_CASE("The real terms of top pairs are the squares of their amplitudes, up to 10 TeV") {
    RandomStream random{1, "squares"};
    const auto log_uniform = [&](double least) { return std::pow(least, random.uniform()); };
    for (int trial = 0; trial < 2000; ++trial) {
        // From threshold to 10 TeV, and from the centre to a pT of a few GeV.
        const double momentum = 5000.0 * log_uniform(1e-4);
        const double energy = std::hypot(momentum, top_mass);
        const double pt = momentum * log_uniform(1e-3);
        const double z = std::sqrt(momentum * momentum - pt * pt);
        const auto p =
            with_emission({{energy, 0, 0, energy},
                           {energy, 0, 0, -energy},
                           {energy, pt, 0, z},
                           {energy, -pt, 0, -z}},
                          4.0 * energy * log_uniform(1e-5), 4.0 * energy * log_uniform(1e-5),
                          angle_of_turns(random.uniform()));
        CHECK_THAT(real_of(p, gluon, gluon),
                   WithinRel(support::gluon_flows(p, top_mass).real, 1e-9));
        for (const auto& [first, second] : {std::pair{2, -2}, {2, gluon}, {gluon, 2}}) {
            const auto both = quark_real<double>({p, top_mass}, top_mass, {first, second});
            const auto conjugate = support::quark_flows(p, top_mass, detail::antiparton(first),
                                                        detail::antiparton(second));
            CHECK_THAT(both[0],
                       WithinRel(support::quark_flows(p, top_mass, first, second).real, 1e-9));
            CHECK_THAT(both[1], WithinRel(conjugate.real, 1e-9));
        }
    }
}

TEST_CASE("Real emission off top pairs keeps its digits deep in its limits") {
    RandomStream random{1, "rounding"};
    for (int trial = 0; trial < 300; ++trial) {
        // From soft to collinear, at pT = 1e-6 M. Turning the point changes only the rounding.
        const auto born = random_born_point(random);
        const double pt = 2e-6 * born[0].e;
        const double ratio = std::pow(1e6, 2.0 * random.uniform() - 1.0);
        const auto p =
            with_emission(born, pt * ratio, pt / ratio, angle_of_turns(random.uniform()));
        auto turned = p;
        for (auto& momentum : turned) {
            momentum = rotated_about_z(momentum, angle_of_turns(0.1));
        }
        for (const auto& [first, second] :
             {std::pair{gluon, gluon}, {2, -2}, {2, gluon}, {gluon, -2}}) {
            // The error is some roundings over the angle to the beam.
            CHECK_THAT(real_of(turned, first, second), WithinRel(real_of(p, first, second), 3e-9));
        }
    }
}
