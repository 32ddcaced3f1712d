#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <vector>

#include "mcnlo/process/detail/top_pair/decays.hpp"

#include "top_pair/table_point.hpp"

namespace {

using namespace mcnlo;
using namespace mcnlo::detail::top_pair;
using support::top_mass;

/// Whether the mean of the values is within four of its errors of `expected`.
void check_mean(const std::vector<double>& values, double expected) {
    const Eigen::Map<const Eigen::ArrayXd> all{values.data(), std::ssize(values)};
    const double variance = (all - all.mean()).square().mean();
    CHECK_THAT(all.mean(),
               WithinAbs(expected, 4.0 * std::sqrt(variance / static_cast<double>(all.size()))));
}

Event event_of(const std::vector<int>& ids, const std::vector<FourVector<>>& p, double mass,
               double boost) {
    Event event;
    for (std::size_t i = 0; i < p.size(); ++i) {
        event.particles.push_back({ids[i],
                                   i < 2 ? Status::incoming : Status::outgoing,
                                   i < 2 ? std::array{0, 0} : std::array{1, 2},
                                   {ids[i] == 6 ? 501 : 0, ids[i] == -6 ? 502 : 0},
                                   boosted_along_z(p[i], boost),
                                   std::abs(ids[i]) == 6 ? mass : 0});
    }
    return event;
}

Event born_event(int id, double beta, double cosine, double mass = top_mass) {
    const double e = mass / std::sqrt(1.0 - beta * beta);
    const double x = e * beta * std::sqrt(1.0 - cosine * cosine);
    const double z = e * beta * cosine;
    return event_of({id, detail::antiparton(id), 6, -6},
                    {{e, 0, 0, e}, {e, 0, 0, -e}, {e, x, 0, z}, {e, -x, 0, -z}}, mass, 2.5);
}

std::vector<Particle> decayed(const Decayer& decayer, Event event, RandomStream& random) {
    decayer(std::array{&event}, random);
    return event.particles;
}

double cosine_between(const FourVector<>& a, const FourVector<>& b) {
    const Eigen::Vector3d first{a.x, a.y, a.z};
    return first.normalized().dot(Eigen::Vector3d{b.x, b.y, b.z}.normalized());
}

FourVector<> seen_from(const FourVector<>& frame, const FourVector<>& p) {
    return boosted_to_rest(p, frame, std::sqrt(mass_squared(frame)));
}

/// The momentum and the colours of a resonance are those of its products.
void check_decay(const std::vector<Particle>& particles, std::size_t mother, double tolerance) {
    FourVector<> rest = particles[mother].momentum;
    std::map<int, int> tags;
    --tags[particles[mother].colours[0]];
    ++tags[particles[mother].colours[1]];
    for (const Particle& particle : particles) {
        if (particle.mothers[0] == static_cast<int>(mother + 1)) {
            rest -= particle.momentum;
            ++tags[particle.colours[0]];
            --tags[particle.colours[1]];
        }
    }
    CHECK(std::abs(rest.e) + std::hypot(rest.x, rest.y, rest.z) < tolerance);
    CHECK(std::ranges::all_of(tags, [](const auto& tag) { return tag.second == 0; }));
}

void check_record(const Event& before, const std::vector<Particle>& after) {
    REQUIRE(after.size() == before.particles.size() + 8);
    FourVector<> rest = after[0].momentum + after[1].momentum;
    const double energy = rest.e;
    for (std::size_t i = 0; i < after.size(); ++i) {
        const Particle& particle = after[i];
        const bool decays = std::abs(particle.id) == 6 || std::abs(particle.id) == 24;
        CHECK((particle.status == Status::resonance) == decays);
        CHECK(particle.momentum.e > 0.0);
        CHECK_THAT(mass_squared(particle.momentum),
                   WithinAbs(particle.mass * particle.mass, 1e-12 * energy * energy));
        CHECK(particle.helicity == (std::abs(particle.id) == 15 ? -particle.id / 15.0 : 9.0));
        if (decays) {
            check_decay(after, i, 1e-12 * energy);
        } else if (i < before.particles.size()) {
            CHECK(particle.momentum.z == before.particles[i].momentum.z);
        }
        if (particle.status == Status::outgoing) {
            rest -= particle.momentum;
        }
    }
    CHECK(std::abs(rest.e) + std::hypot(rest.x, rest.y, rest.z) < 1e-11 * energy);
}

}  // namespace

TEST_CASE("Spin correlations of top decays match MadGraph") {
    for (const auto* name :
         {"amplitudes/ttbar_decayed_born.tsv", "amplitudes/ttbar_decayed_real.tsv"}) {
        for (const auto& row : support::reference_table(name)) {
            INFO(name << " " << row.text("channel") << " " << row.text("point"));
            const support::TopPoint<double> point{row};
            const auto& k = point.p;
            std::vector p{k[0], k[1], k[2] + k[3] + k[4], k[5] + k[6] + k[7]};
            p.insert(p.end(), k.begin() + 8, k.end());
            const auto analyser = [&](std::size_t lepton, std::size_t top) {
                const FourVector<> at_rest = boosted_to_rest(k[lepton], p[top], top_mass);
                return Eigen::Vector3d{at_rest.x, at_rest.y, at_rest.z}.normalized();
            };
            const auto c = decay_correlation(
                point.ids[0] == gluon && point.ids[1] == gluon
                    ? matrix_of(gluon_spin_density<double>(p, top_mass))
                    : quark_spin_density(p, top_mass, point.ids[0], point.ids[1]));
            CHECK_THAT(1.0 + analyser(3, 2).dot(c * analyser(6, 3)), WithinRel(row["ratio"], 1e-9));
        }
    }
}

TEST_CASE("Decayed top pairs balance, with every particle on its shell") {
    RandomStream random{1, "records"};
    for (const double width : {0.0, 1.5, 40.0}) {
        const Decayer decayer{top_mass, {.width = width}, {.ckm = {0.9, 0.4, 0.3, 0.4, 0.9, 0.3}}};
        for (const auto& row : support::reference_table("amplitudes/ttbar_real.tsv")) {
            const support::TopPoint<double> point{row};
            const Event event = event_of(point.ids, point.p, top_mass, 0.2 + 5 * random.uniform());
            check_record(event, decayed(decayer, event, random));
        }
    }
    for (const double mass : {85.2, top_mass, 1500.0}) {
        const Decayer decayer{mass, {}, {}};
        for (const double beta : {0.0, 1e-6, 0.1, 0.99999}) {
            for (const double cosine : {-1.0, 0.3, 1.0}) {
                const Event event = born_event(cosine < 0.0 ? -3 : gluon, beta, cosine, mass);
                check_record(event, decayed(decayer, event, random));
            }
        }
    }
}

TEST_CASE("The leptons' opening angle has the tops' spin correlation") {
    // Mahlon and Parke, arXiv:1001.3422. Quarks make a pure triplet.
    RandomStream random{1, "opening"};
    const Decayer decayer{top_mass, {TopDecay::leptonic, {Lepton::electron}}, {}};
    // They are decayed together, so that a pack holds events of several kinds.
    const std::array cases{std::tuple{2, 0.7, 0.4}, std::tuple{gluon, 0.3, 0.5},
                           std::tuple{gluon, 0.9, 0.1}};
    std::array<std::vector<double>, cases.size()> d;
    for (int i = 0; i < 20000; ++i) {
        std::array<Event, cases.size()> events;
        std::ranges::transform(cases, events.begin(), [](const auto& one) {
            return born_event(std::get<0>(one), std::get<1>(one), std::get<2>(one));
        });
        decayer(std::array{&events.front(), &events[1], &events.back()}, random);
        for (std::size_t which = 0; which < cases.size(); ++which) {
            const std::vector<Particle>& particles = events[which].particles;
            const auto pair = particles[2].momentum + particles[3].momentum;
            const auto lepton = [&](std::size_t top, std::size_t place) {
                return seen_from(seen_from(pair, particles[top].momentum),
                                 seen_from(pair, particles[place].momentum));
            };
            d[which].push_back(-3.0 * cosine_between(lepton(2, 8), lepton(3, 10)));
        }
    }
    for (std::size_t which = 0; const auto& [id, beta, cosine] : cases) {
        const double b2 = beta * beta;
        const double s2 = 1.0 - cosine * cosine;
        const double all = 1.0 + 2.0 * b2 * s2 - b2 * b2 * (1.0 + s2 * s2);
        check_mean(d[which++], (id == gluon ? 1.0 - 4.0 * (1.0 - b2) / all : 1.0) / 3.0);
    }
}

TEST_CASE("Top decays have the W's helicity fractions and both line shapes") {
    RandomStream random{1, "shapes"};
    // The W is narrow, so that the closed formulas hold.
    const Electroweak weak{.width_w = 0.02};
    const Decayer decayer{top_mass, {TopDecay::leptonic, {Lepton::electron}, 0.05}, weak};
    const Event event = born_event(gluon, 0.6, 0.2);
    std::array<std::vector<double>, 6> samples;
    for (int i = 0; i < 40000; ++i) {
        const auto particles = decayed(decayer, event, random);
        const std::size_t side = static_cast<std::size_t>(i) % 2;
        const Particle& top = particles[2 + side];
        const Particle& w = particles[4 + 2 * side];
        const double c = -cosine_between(seen_from(w.momentum, top.momentum),
                                         seen_from(w.momentum, particles[8 + 2 * side].momentum));
        const std::array<bool, 4> inside{std::abs(top.mass - top_mass) < 0.025, top.mass < top_mass,
                                         std::abs(w.mass - weak.mass_w) < 0.01,
                                         std::abs(w.mass - weak.mass_w) < 0.1};
        samples[0].push_back(2.0 - 5.0 * c * c);
        samples[1].push_back(2.0 * c);
        for (std::size_t k = 0; k < inside.size(); ++k) {
            samples[2 + k].push_back(inside[k] ? 1.0 : 0.0);
        }
    }
    // Fischer, Groote, Koerner and Mauser, hep-ph/0101322: F0, and F+ - F-.
    const double x = detail::square(weak.mass_w / top_mass);
    const double y = detail::square(4.8 / top_mass);
    const double longitudinal = (1.0 - y) * (1.0 - y) - x * (1.0 + y);
    const double total = longitudinal + 2.0 * x * (1.0 - x + y);
    check_mean(samples[0], longitudinal / total);
    check_mean(samples[1], -2.0 * x * std::sqrt(detail::square(1.0 - x - y) - 4 * x * y) / total);
    check_mean(samples[2], 0.5);
    check_mean(samples[3], 0.5);
    check_mean(samples[4], 0.5);
    check_mean(samples[5], std::atan(10.0) * 2.0 / detail::pi);
}

TEST_CASE("Top decays have their flavours' shares and branching fractions") {
    using enum TopDecay;
    const auto fraction = [](TopDecay mode) {
        return Decayer{top_mass, {mode}, {}}.branching_fraction();
    };
    CHECK(fraction(none) == 1.0);
    CHECK_THAT(fraction(all), WithinRel(1.0, 1e-15));
    CHECK_THAT(fraction(leptonic), WithinRel(1.0 / 9.0, 1e-15));
    CHECK_THAT(fraction(semileptonic), WithinRel(4.0 / 9.0, 1e-15));
    CHECK_THAT(fraction(hadronic), WithinRel(4.0 / 9.0, 1e-15));
    CHECK_THAT(Decayer(top_mass, {}, {}).model().width(), WithinAbs(1.476, 1e-3));

    RandomStream random{1, "flavours"};
    const Event event = born_event(1, 0.5, 0.5);
    const std::vector chosen{Lepton::tau, Lepton::electron, Lepton::tau};
    CHECK_THAT(Decayer(top_mass, {all, chosen}, {}).branching_fraction(), WithinRel(64.0 / 81.0));
    CHECK(decayed({top_mass, {none}, {}}, event, random).size() == 4);
    for (const auto& [mode, leptons] :
         {std::pair{all, 0.25}, {leptonic, 1.0}, {semileptonic, 0.5}, {hadronic, 0.0}}) {
        const Decayer decayer{top_mass, {mode, chosen}, {}};
        std::map<int, std::vector<double>> counts{{1, {}}, {3, {}}, {11, {}}, {13, {}}, {15, {}}};
        std::vector<double> both;
        for (int i = 0; i < 4000; ++i) {
            const auto particles = decayed(decayer, event, random);
            for (auto& [id, count] : counts) {
                count.push_back(particles[8].id == -id ? 1.0 : 0.0);
            }
            both.push_back(particles[9].id > 10 && particles[10].id > 10 ? 1.0 : 0.0);
        }
        for (const auto& [id, count] : counts) {
            check_mean(count, id == 13 ? 0.0 : 0.5 * (id > 10 ? leptons : 1.0 - leptons));
        }
        check_mean(both, mode == semileptonic ? 0.0 : leptons * leptons);
    }
}

TEST_CASE("Impossible top decays are refused by name") {
    CHECK_THROWS_WITH(Decayer(85.0, {}, {}), mentions("W + b"));
    CHECK(Decayer(4.0, {TopDecay::none}, {}).branching_fraction() == 1.0);
    CHECK_THROWS_WITH(Decayer(-1.0, {TopDecay::none}, {}), mentions("mass-t"));
    for (const double width : {-1.0, 200.0, std::numeric_limits<double>::quiet_NaN()}) {
        CHECK_THROWS_WITH(Decayer(top_mass, {.width = width}, {}), mentions("width-t"));
    }
    CHECK_THROWS_WITH(Decayer(top_mass, {.leptons = {}}, {}), mentions("leptons"));
    CHECK_THROWS_WITH(Decayer(top_mass, {}, {.mass_w = 1.0, .width_w = 0.1}), mentions("mass-w"));
    CHECK_THROWS_WITH(top_decay_named("dilepton"), mentions("semileptonic"));
    CHECK(top_decay_named("hadronic") == TopDecay::hadronic);

    RandomStream random{1, "twice"};
    const Decayer decayer{top_mass, {}, {}};
    const Event event{decayed(decayer, born_event(1, 0.5, 0.5), random)};
    CHECK_THROWS_AS(decayed(decayer, event, random), InputError);
}
