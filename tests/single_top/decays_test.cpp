#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <string>
#include <vector>

#include "mcnlo/process/single_top.hpp"

#include "support/event_defects.hpp"
#include "support/statistics.hpp"
#include "top_pair/table_point.hpp"

namespace single_top_decays {

using namespace mcnlo;
using support::top_mass;
using Dirac = Eigen::Matrix4cd;

/// In the chiral basis.
Dirac slash(const FourVector<>& p) {
    const std::complex<double> across{p.x, p.y};
    Dirac matrix = Dirac::Zero();
    matrix.topRightCorner<2, 2>() << p.e - p.z, -conj(across), -across, p.e + p.z;
    matrix.bottomLeftCorner<2, 2>() << p.e + p.z, conj(across), across, p.e - p.z;
    return matrix;
}

/// u b -> d g and t -> bottom down up, from Dirac matrices and with all momenta outgoing. It has
/// the gluon on the light line or on the heavy one, and lacks all constants.
double decayed_square(const std::array<FourVector<>, 4>& legs,
                      const std::array<FourVector<>, 3>& products, bool is_on_heavy_line) {
    const auto& [u, b, d, g] = legs;
    const auto& [bottom, down, up] = products;
    const FourVector<> t = bottom + down + up;
    const std::array gamma{slash({1, 0, 0, 0}), slash({0, 1, 0, 0}), slash({0, 0, 1, 0}),
                           slash({0, 0, 0, 1})};
    const Dirac left = Eigen::Vector4cd{1, 1, 0, 0}.asDiagonal();
    const auto numerator = [&](const FourVector<>& p, double mass) -> Dirac {
        return slash(p) + mass * Dirac::Identity();
    };
    const auto metric = [](std::size_t i) { return i == 0 ? 1.0 : -1.0; };
    const auto bar = [&](const Dirac& m) -> Dirac { return gamma[0] * m.adjoint() * gamma[0]; };

    Dirac decay = Dirac::Zero();
    for (std::size_t i = 0; i < 16; ++i) {
        const Dirac first = gamma[i / 4] * left;
        const Dirac second = gamma[i % 4] * left;
        decay += metric(i / 4) * metric(i % 4) *
                 (slash(up) * first * slash(down) * bar(second)).trace() * bar(second) *
                 slash(bottom) * first;
    }
    const Dirac top = numerator(t, top_mass) * decay * numerator(t, top_mass);

    std::complex<double> sum = 0.0;
    for (std::size_t i = 0; i < 64; ++i) {
        const Dirac& gluon_vertex = gamma[i / 16];
        const auto line = [&](std::size_t index, bool is_heavy) -> Dirac {
            Dirac vertex = gamma[index] * left;
            if (is_heavy != is_on_heavy_line) {
                return vertex;
            }
            const FourVector<>& out = is_heavy ? t : d;
            const FourVector<>& in = is_heavy ? b : u;
            return gluon_vertex * numerator(out + g, is_heavy ? top_mass : 0.0) * vertex /
                       dot(out, g) -
                   vertex * slash(in + g) * gluon_vertex / dot(in, g);
        };
        const std::size_t mu = i / 4 % 4;
        const std::size_t nu = i % 4;
        sum += metric(i / 16) * metric(mu) * metric(nu) *
               (slash(d) * line(mu, false) * slash(u) * bar(line(nu, false))).trace() *
               (top * line(mu, true) * slash(b) * bar(line(nu, true))).trace();
    }
    const double q2 = mass_squared(is_on_heavy_line ? u + d : t + b);
    const Electroweak w;
    return std::abs(sum) / (detail::square(q2 - w.mass_w * w.mass_w) +
                            (q2 > 0.0 ? detail::square(w.mass_w * w.width_w) : 0.0));
}

Event event_at(const support::TopPoint<double>& point, double boost) {
    Event event;
    for (std::size_t i = 0; i < point.p.size(); ++i) {
        const int id = point.ids[i];
        event.particles.push_back({id,
                                   i < 2 ? Status::incoming : Status::outgoing,
                                   i < 2 ? std::array{0, 0} : std::array{1, 2},
                                   {id == 6 ? 501 : 0, id == -6 ? 501 : 0},
                                   boosted_along_z(point.p[i], boost),
                                   i == 2 ? top_mass : 0.0});
    }
    return event;
}

std::vector<Particle> decayed(const SingleTop& process, Event event, RandomStream& random) {
    process.finish(std::array{&event}, random);
    return event.particles;
}

std::vector<support::Row> rows_of(SingleTopChannel channel, const std::string& kind) {
    return support::reference_table(std::string{"amplitudes/singletop_"} +
                                    (channel == SingleTopChannel::t ? "t_" : "s_") + kind + ".tsv");
}

Eigen::Vector3d direction_in(const Particle& top, const FourVector<>& p) {
    const FourVector<> at_rest = boosted_to_rest(p, top.momentum, top.mass);
    return Eigen::Vector3d{at_rest.x, at_rest.y, at_rest.z}.normalized();
}

detail::single_top::Exchange exchange_of(SingleTopChannel channel) {
    const Electroweak w;
    return {top_mass, w.mass_w, w.width_w, 1.0, channel == SingleTopChannel::s};
}

TEST_CASE("A single top's polarisation is that of the whole amplitude with its decay") {
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    RandomStream random{1, "dirac"};
    for (const auto& row : rows_of(channel, "real")) {
        // The traces lose their digits in the soft and collinear limits, and at high energy.
        if (row["point"] > 4) {
            continue;
        }
        INFO(row.text("channel") << " " << row.text("point"));
        const support::TopPoint<double> point{row};
        const auto x = detail::single_top::crossing_of(event_at(point, 1.0).particles);
        const auto out = [&](std::size_t leg) { return leg < 2 ? -point.p[leg] : point.p[leg]; };
        const bool has_b_beam = channel == SingleTopChannel::t && x.b < 2;
        const bool emits_light = x.g > 2 || channel == SingleTopChannel::s || has_b_beam;
        const bool emits_heavy = x.g > 2 || !emits_light;

        detail::top_decay::UniformPacks numbers{RandomStream{random.bits(), "turns"}};
        const auto turned = turned_at_random(
            detail::top_decay::DecayPoint{0.0, {60, 36, 0, 48}, {60, -36, 0, 48}, {}}, numbers);
        const FourVector<> bottom = detail::lane_of(turned.bottom, 0);
        const FourVector<> down = detail::lane_of(turned.down, 0);
        // The two decays are mirror images, so their sum does not depend on the top's spin.
        std::array<double, 2> squares{};
        for (const std::size_t i : {0U, 1U}) {
            const auto moved = [&](FourVector<> p) {
                p = (top_mass / 216.0) * (i == 0 ? p : FourVector<>{p.e, -p.x, -p.y, -p.z});
                return boosted_from_rest(p, point.p[2], top_mass);
            };
            const std::array products{moved(bottom), moved(down),
                                      moved(FourVector<>{216, 0, 0, 0} - bottom - down)};
            const std::array legs{out(x.u), out(x.b), out(x.d), out(x.g)};
            squares[i] = (emits_light ? decayed_square(legs, products, false) : 0.0) +
                         (emits_heavy ? decayed_square(legs, products, true) : 0.0);
        }
        CHECK_THAT(polarisation(exchange_of(channel), point.p, x).dot(turned.analyser(0)),
                   WithinAbs((squares[0] - squares[1]) / (squares[0] + squares[1]), 1e-9));
    }
}

TEST_CASE("Without an emission, a single top is fully polarised along the down-type quark") {
    // Mahlon and Parke, hep-ph/9611367: the lepton has the density (1 + cos)/2 about that axis.
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const SingleTop process{channel, TopCharge::both, top_mass, {.width = 0.0}};
    RandomStream random{1, "down"};
    for (const auto& row : rows_of(channel, "born_virtual")) {
        if (row["point"] != 3) {
            continue;
        }
        INFO(row.text("channel"));
        const Event event = event_at(support::TopPoint<double>{row}, 2.0);
        const auto down = std::ranges::find(event.particles, 1,
                                            [](const Particle& one) { return std::abs(one.id); });
        std::array<support::Mean, 2> moments;
        for (int i = 0; i < 5000; ++i) {
            const auto particles = decayed(process, event, random);
            const double cosine = direction_in(particles[2], down->momentum)
                                      .dot(direction_in(particles[2], particles[6].momentum));
            moments[0].add(cosine);
            moments[1].add(cosine * cosine);
        }
        for (const support::Mean& moment : moments) {
            CHECK(support::pull(moment.estimate(), {1.0 / 3.0, 0.0}) < 4.0);
        }
    }
}

TEST_CASE("With an emission, the lepton follows the polarisation, in either order of the partons") {
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const SingleTop process{channel, TopCharge::both, top_mass, {.width = 0.0}};
    RandomStream random{1, "emission"};
    support::Mean excess;
    for (const auto& row : rows_of(channel, "real")) {
        const support::TopPoint<double> point{row};
        Event event = event_at(point, 1.0);
        const Eigen::Vector3d spin = polarisation(exchange_of(channel), point.p,
                                                  detail::single_top::crossing_of(event.particles));
        CHECK(spin.norm() < 1.0 + 1e-6);
        for (int i = 0; i < 100; ++i) {
            std::swap(event.particles[3], event.particles[4]);
            const auto particles = decayed(process, event, random);
            excess.add(3.0 * spin.dot(direction_in(particles[2], particles[7].momentum)) -
                       spin.squaredNorm());
        }
    }
    CHECK(support::pull(excess.estimate(), {0.0, 0.0}) < 4.0);
}

TEST_CASE("Decayed single tops balance, with every particle on its shell") {
    const auto channel = GENERATE(SingleTopChannel::t, SingleTopChannel::s);
    const double width = GENERATE(0.0, 1.5, 40.0);
    const SingleTop process{channel, TopCharge::both, top_mass, {.width = width}};
    RandomStream random{1, "single records"};
    for (const char* const kind : {"born_virtual", "real"}) {
        for (const auto& row : rows_of(channel, kind)) {
            INFO(row.text("channel") << " " << row.text("point"));
            const Event event =
                event_at(support::TopPoint<double>{row}, 0.2 + 5 * random.uniform());
            const auto particles = decayed(process, event, random);
            const std::size_t w = event.particles.size();
            REQUIRE(particles.size() == w + 4);
            FourVector<> rest = particles[0].momentum + particles[1].momentum;
            const double energy = rest.e;
            int charge = support::three_times_charge(particles[0].id) +
                         support::three_times_charge(particles[1].id);
            for (std::size_t i = 2; i < particles.size(); ++i) {
                const Particle& particle = particles[i];
                CHECK(particle.status == (i == 2 || i == w ? Status::resonance : Status::outgoing));
                CHECK(particle.momentum.e > 0.0);
                CHECK_THAT(mass_squared(particle.momentum),
                           WithinAbs(particle.mass * particle.mass, 1e-12 * energy * energy));
                if (particle.status == Status::outgoing) {
                    rest -= particle.momentum;
                    charge -= support::three_times_charge(particle.id);
                }
            }
            CHECK(support::size_of(rest) < 1e-11 * energy);
            CHECK(charge == 0);
            CHECK(particles[w].mothers[0] == 3);
            CHECK(particles[w + 1].colours == particles[2].colours);
            CHECK(particles[w + 3].mothers[0] == static_cast<int>(w + 1));
            CHECK((particles[2].mass == top_mass) == (width == 0.0));
        }
    }
}

TEST_CASE("A single top has its line shape, flavours and branching fractions") {
    using enum TopDecay;
    const auto with = [](const TopDecays& decays) {
        return SingleTop{SingleTopChannel::t, TopCharge::both, top_mass, decays};
    };
    const auto fraction = [&](const TopDecays& decays) {
        const Subprocesses lists = with(decays).subprocesses();
        CHECK(lists.real[1][0].factor == lists.born[0].factor);
        return lists.born[0].factor;
    };
    CHECK(fraction({none}) == 1.0);
    CHECK_THAT(fraction({all}), WithinRel(1.0, 1e-15));
    CHECK_THAT(fraction({leptonic}), WithinRel(1.0 / 3.0, 1e-15));
    CHECK_THAT(fraction({leptonic, {Lepton::muon}}), WithinRel(1.0 / 9.0, 1e-15));
    CHECK_THAT(fraction({hadronic}), WithinRel(2.0 / 3.0, 1e-15));
    CHECK_THROWS_WITH(with({semileptonic}), mentions("semileptonic is for pairs"));

    RandomStream random{1, "single flavours"};
    const Event event =
        event_at(support::TopPoint<double>{rows_of(SingleTopChannel::t, "real").at(3)}, 1.0);
    CHECK(decayed(with({none}), event, random).size() == 5);
    const SingleTop process = with({all, {Lepton::tau}, 0.1});
    std::array<support::Mean, 3> shares;
    for (int i = 0; i < 10000; ++i) {
        const auto particles = decayed(process, event, random);
        shares[0].add(std::abs(particles[2].mass - top_mass) < 0.05 ? 1.0 : 0.0);
        shares[1].add(particles[2].mass < top_mass ? 1.0 : 0.0);
        shares[2].add(particles[7].id == -15 && particles[7].helicity == 1.0 ? 3.5 : 0.0);
    }
    for (const support::Mean& share : shares) {
        CHECK(support::pull(share.estimate(), {0.5, 0.0}) < 4.0);
    }
    CHECK_THROWS_AS(decayed(process, Event{decayed(process, event, random)}, random), InputError);
}

}  // namespace single_top_decays
