#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "mcnlo/process/top_pair.hpp"
#include "support/event_defects.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"
#include "top_pair/real_flows.hpp"

using namespace mcnlo;

namespace {

Matched stable_top_model(const MatchingOptions& matching, const Options& options = {},
                         const Collider& collider = Collider::pp(13'600.0)) {
    return {TopPair{172.5, {.mode = TopDecay::none}}, collider, Pythia8Shower{}, options, matching};
}

/// The legs of a g g -> t tbar g event, in the order in which colour runs from the top.
std::array<std::size_t, 3> gluon_order_of(const Event& event) {
    std::array<std::size_t, 3> order{};
    int tag = event.particles[2].colours[0];
    for (std::size_t& next : order) {
        for (const std::size_t leg : {0U, 1U, 4U}) {
            next = event.particles[leg].colours[leg < 2 ? 0 : 1] == tag ? leg : next;
        }
        tag = event.particles[next].colours[next < 2 ? 1 : 0];
    }
    return order;
}

}  // namespace

TEST_CASE("top-pair events conserve momentum, charge and colour") {
    const MatchingOptions matching = GENERATE(MatchingOptions{}, support::positive_matching());
    const Collider collider = GENERATE(Collider::pp(13'600.0), Collider::ppbar(400.0));
    // A scale that is called point by point refuses any lane that is no number.
    const Options options{.scale = [](const Singlet<double>& tops) {
        return 0.25 * tops.mass + std::sqrt(pt_squared(tops.particles[0]));
    }};
    auto generator = support::generator_of(stable_top_model(matching, options, collider), 1e-2);
    for (const Event& event : generator.events(5000)) {
        const std::string defect =
            support::defect_of(event, generator.integration().absolute.value);
        CAPTURE(defect);
        REQUIRE(defect.empty());
    }
}

TEST_CASE("S and H of top pairs are finite at the corners and faces of the unit cube") {
    const double energy = GENERATE(345.1, 13'600.0, 100'000.0);
    const MatchingOptions matching = GENERATE(MatchingOptions{}, support::positive_matching());
    RandomStream random{1, "top corners"};
    constexpr std::array edges{0x1p-53, 1e-9, 1e-4, 0.5, 1.0 - 1e-4, 1.0 - 1e-9, 1.0 - 0x1p-53};
    for (const auto& events :
         stable_top_model(matching, {}, Collider::pp(energy)).event_classes()) {
        std::vector<Pack> u(events.dimensions());
        for (std::size_t trial = 0; trial < 4000 / lanes; ++trial) {
            for (Pack& coordinate : u) {
                coordinate = lane_by_lane(
                    [&](double) { return edges[random.bits() % edges.size()]; }, Pack{});
            }
            CAPTURE(energy, matching.matching, events.name(), trial);
            REQUIRE(all(events.evaluate(u).magnitude < HUGE_VAL));
        }
    }
}

TEST_CASE("the colour flows of g g -> t tbar have their leading-colour shares") {
    auto generator = support::generator_of(stable_top_model({}, {.order = Order::lo}), 1e-2);
    // By whether the top flies forward: how often it has the first gluon's colour, less the share.
    std::array<support::Mean, 2> excess;
    for (const Event& event : generator.events(50'000)) {
        const std::vector<Particle>& p = event.particles;
        if (p[0].id == gluon) {
            const double with_antitop = detail::square(dot(p[0].momentum, p[3].momentum));
            const double share =
                with_antitop / (with_antitop + detail::square(dot(p[0].momentum, p[2].momentum)));
            excess[share > 0.5 ? 1 : 0].add((p[2].colours[0] == p[0].colours[0] ? 1.0 : 0.0) -
                                            share);
        }
    }
    for (const support::Mean& mean : excess) {
        CHECK(support::pull(mean.estimate(), {0.0, 0.0}) < 4.0);
    }
}

TEST_CASE("soft gluons in H events get the flows of the real amplitude") {
    auto generator =
        support::generator_of(stable_top_model({.g_width = 1e-3, .h_sudakov = false}), 2e-2);
    // How often the gluon is next to the top, between the beams, or next to the antitop.
    std::array<support::Mean, 3> excess;
    for (const Event& event : generator.events(300'000)) {
        const std::vector<Particle>& p = event.particles;
        const FourVector<double> total = p[0].momentum + p[1].momentum;
        if (p.size() < 5 || p[0].id != gluon || p[1].id != gluon ||
            dot(total, p[4].momentum) > 0.01 * mass_squared(total)) {
            continue;
        }
        std::array<FourVector<double>, 5> momenta{};
        std::ranges::transform(p, momenta.begin(), &Particle::momentum);
        const auto weights = support::gluon_flows(momenta, 172.5).weights;
        for (std::size_t place = 0; place < excess.size(); ++place) {
            double share = 0.0;
            double sum = 0.0;
            for (std::size_t flow = 0; flow < weights.size(); ++flow) {
                share += detail::top_pair::gluon_orders[flow][place] == 4 ? weights[flow] : 0.0;
                sum += weights[flow];
            }
            excess[place].add((gluon_order_of(event)[place] == 4 ? 1.0 : 0.0) - share / sum);
        }
    }
    for (const support::Mean& mean : excess) {
        CHECK(mean.estimate().error < 0.002);
        CHECK(support::pull(mean.estimate(), {0.0, 0.0}) < 4.0);
    }
}

TEST_CASE("the mean of each scale weight of top pairs is the total of a run at that scale") {
    const MatchingOptions matching = GENERATE(MatchingOptions{}, support::positive_matching());
    auto generator =
        support::generator_of(stable_top_model(matching, {.scale_variations = true}), 1e-3);
    const RunInfo run = generator.run_info();
    std::vector<support::Mean> shifts(run.variations.size());
    for (const Event& event : generator.events(20'000)) {
        for (std::size_t index = 0; index < shifts.size(); ++index) {
            shifts[index].add(event.variations[index] - event.weight);
        }
    }
    for (std::size_t index = 1; index < shifts.size(); ++index) {
        const Variation& variation = run.variations[index];
        const Estimate shift = shifts[index].estimate();
        const Matched direct = stable_top_model({}, {.mur = variation.mur, .muf = variation.muf});
        CAPTURE(variation.name, matching.matching);
        CHECK(support::pull({run.cross_section + shift.value,
                             std::hypot(shift.error, run.cross_section_error)},
                            support::integrated(direct, 2e-3, 1 + index).integral) < 4.0);
    }
}

TEST_CASE("the leptons of top pairs have POWHEG's spin correlation") {
    // D = -3 <cos phi>, with each lepton taken to the pair's rest frame and then to its top's.
    const MatchingOptions matching = GENERATE(MatchingOptions{}, support::positive_matching());
    auto generator = support::generator_of({TopPair{172.5, {.mode = TopDecay::leptonic}},
                                            Collider::pp(13'000.0),
                                            Pythia8Shower{},
                                            {},
                                            matching},
                                           5e-3);
    const double total = generator.integration().integral.value;
    support::Mean d;
    for (const Event& event : generator.events(100'000)) {
        const auto sum_of = [&](std::initializer_list<int> ids) {
            FourVector<double> sum{};
            for (const Particle& particle : event.particles) {
                sum += std::ranges::count(ids, particle.id) > 0 ? particle.momentum
                                                                : FourVector<double>{};
            }
            return sum;
        };
        const auto to_rest = [](const FourVector<double>& p, const FourVector<double>& frame) {
            return boosted_to_rest(p, frame, std::sqrt(mass_squared(frame)));
        };
        const FourVector<double> pair = sum_of({6, -6});
        const auto lepton = [&](int sign) {
            return to_rest(to_rest(sum_of({-11 * sign, -13 * sign, -15 * sign}), pair),
                           to_rest(sum_of({6 * sign}), pair));
        };
        const FourVector<double> a = lepton(1);
        const FourVector<double> b = lepton(-1);
        const double cosine = (a.x * b.x + a.y * b.y + a.z * b.z) /
                              (std::hypot(a.x, a.y, a.z) * std::hypot(b.x, b.y, b.z));
        d.add(-3.0 * cosine * event.weight / total);
    }
    CHECK(support::pull(d.estimate(), {-0.223, 0.005}) < 3.5);
}
