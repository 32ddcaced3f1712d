#include <array>
#include <cmath>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/matching/detail/emission.hpp"
#include "mcnlo/matching/detail/h_points.hpp"
#include "mcnlo/process/boson_jet.hpp"
#include "mcnlo/process/dijet.hpp"
#include "mcnlo/process/higgs_jet.hpp"
#include "mcnlo/process/single_top.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// Integrates a function of the real terms over one emitter's share of the FKS partition. No
/// counterterm takes part, so the function must vanish in the soft and collinear limits.
struct RealIntegrand {
    using Function = std::function<Pack(const detail::RealPoint&, const detail::RealChannel&,
                                        const detail::ChannelTerms&)>;

    const detail::MatchedSetup* setup;
    detail::Emitter emitter;
    Function function;

    [[nodiscard]] std::size_t dimensions() const { return detail::born_dimensions(*setup) + 3; }

    [[nodiscard]] Pack evaluate(std::span<const Pack> u) const {
        using namespace detail;
        const RealPoint point = sample_h_point(*setup, 0, 0, emitter, u);
        const EmissionTerms emission{*setup, point, setup->topology.groups()};
        const Luminosity luminosity = emission.luminosities(setup->nominal).real;
        Pack sum = 0.0;
        for (const std::size_t group : setup->topology.groups()) {
            for (const RealKind& kind : setup->topology.real_kinds(group)) {
                const ChannelTerms terms = emission.of(kind.example);
                const Pack value = times_measure(terms.shares[emitter] / all_shares(*setup, terms),
                                                 function(point, kind.example, terms));
                for (const Flavours& flavours : kind.members) {
                    sum += flavours.factor * luminosity.of(flavours) * value;
                }
            }
        }
        return times_measure(point.measure, sum);
    }

    static Pack all_shares(const detail::MatchedSetup& of, const detail::ChannelTerms& terms) {
        Pack sum = 0.0;
        for (const detail::Region region : of.topology.regions()) {
            sum += detail::share_of_region(terms.shares, region);
        }
        return sum;
    }
};

Estimate real_integral(const detail::MatchedSetup& setup, const RealIntegrand::Function& function,
                       double error) {
    std::vector<RealIntegrand> terms;
    for (const detail::Emitter emitter : setup.topology.emitters()) {
        terms.push_back({&setup, emitter, function});
    }
    return integrate(terms, {.threads = 1, .precision = 1e-6, .absolute_precision = error})
        .integral;
}

/// A matched total is the fixed-order one plus the real emission that only the generation cut
/// keeps.
void check_against_fixed_order(const AnyQcdProcess& process, double precision) {
    const Collider collider = Collider::pp(13'000.0);
    const Estimate fixed = support::integrated(FixedOrder{process, collider}, precision).integral;
    CHECK(support::pull(
              fixed, support::integrated(FixedOrder{process,
                                                    collider,
                                                    {.subtraction = StandardSubtraction{0.9, 0.2},
                                                     .partition_power = 1.0}},
                                         precision, 2)
                         .integral) < 4.0);

    const detail::MatchedSetup setup{process, collider, Pythia8Shower{}, {}, {}};
    const Estimate extra = real_integral(
        setup,
        [&](const auto& point, const auto& /*channel*/, const auto& terms) {
            const Pack exact = select(detail::passes_jet_cut(setup, point),
                                      terms.whole * RealIntegrand::all_shares(setup, terms), 0.0);
            return terms.real - exact;
        },
        precision * fixed.value);
    const Estimate expected{fixed.value + extra.value, std::hypot(fixed.error, extra.error)};
    for (const Matched& model :
         {Matched{process, collider, Pythia8Shower{}},
          Matched{process,
                  collider,
                  Pythia8Shower{{2.0, 0.5}},
                  {},
                  {.g_width = 0.3, .h_sudakov = false}},
          Matched{process, collider, Pythia8Shower{}, {}, support::positive_matching()}}) {
        CAPTURE(process.info().name);
        CHECK(support::pull(expected, support::integrated(model, precision).integral) < 4.0);
    }
}

/// PDFs that do not evolve, and a coupling so weak that nothing beyond first order shows.
struct WeakCoupling {
    static constexpr double value = 0.002;

    BuiltinDensity frozen;

    template <Number T>
    [[nodiscard]] Partons<T> xf(const T& x, const T& /*mu*/) const {
        return frozen.xf(x, T{100.0});
    }
    template <Number T>
    [[nodiscard]] static T alpha_s(const T& /*mu*/) {
        return value;
    }
};

/// Sorts a point with two resolved partons by their distance and by the gluons among them, and
/// gives -1 for any other.
int resolved_bin(const FourVector<double>& a, const FourVector<double>& b, int gluons) {
    const double softer = std::min(pt_squared(a), pt_squared(b));
    const double distance = 2.0 * dot(a, b) / std::sqrt(pt_squared(a) * pt_squared(b));
    if (softer * std::min(distance, 1.0) < 40.0 * 40.0) {
        return -1;
    }
    return (distance < 1.5 ? 0 : 3) + gluons;
}

void check_first_emission(const AnyQcdProcess& process, std::uint64_t events) {
    const Options options{.pdf = WeakCoupling{}};
    const Collider collider = Collider::pp(13'000.0);
    const Pythia8Shower shower{{}, WeakCoupling::value};
    auto generator = support::generator_of(
        {process, collider, shower, options, {.matching = Matching::positive, .folds = 1}}, 3e-3);
    std::array<support::Mean, 6> bins;
    for (const Event& event : generator.events(events)) {
        const auto last = std::span{event.particles}.last(2);
        const int bin =
            detail::is_light_parton(last[0].id)
                ? resolved_bin(last[0].momentum, last[1].momentum,
                               static_cast<int>(std::ranges::count(last, gluon, &Particle::id)))
                : -1;
        for (std::size_t index = 0; index < bins.size(); ++index) {
            bins[index].add(std::cmp_equal(index, bin) ? event.weight : 0.0);
        }
    }
    const detail::MatchedSetup setup{process, collider, shower, options, {}};
    for (std::size_t index = 0; index < bins.size(); ++index) {
        const Estimate found = bins[index].estimate();
        const double one_event =
            generator.integration().absolute.value / static_cast<double>(events);
        const Estimate expected = real_integral(
            setup,
            [&](const auto& point, const auto& channel, const auto& terms) {
                const auto gluons = std::ranges::count(std::span{channel.ids}.last(2), gluon);
                Pack inside = 0.0;
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    const int bin = resolved_bin(detail::lane_of(point.outgoing().back(), lane),
                                                 detail::lane_of(point.parton(), lane),
                                                 static_cast<int>(gluons));
                    inside.set(lane, std::cmp_equal(index, bin) ? 1.0 : 0.0);
                }
                return detail::times_measure(inside, terms.real);
            },
            0.5 * std::max(found.error, one_event));
        CAPTURE(process.info().name, index);
        CHECK(
            support::pull({found.value, std::sqrt(one_event * std::max(expected.value, one_event))},
                          expected) < 4.0);
    }
}

}  // namespace

TEST_CASE("with light partons, S and H are finite at the corners and faces of the unit cube") {
    const AnyQcdProcess process = GENERATE(AnyQcdProcess{SingleTop{}}, AnyQcdProcess{ZJet{}},
                                           AnyQcdProcess{HiggsJet{}}, AnyQcdProcess{Dijet{}});
    RandomStream random{1, "corners"};
    constexpr std::array edges{0x1p-53, 1e-9, 1e-4, 0.5, 1.0 - 1e-4, 1.0 - 1e-9, 1.0 - 0x1p-53};
    for (const double energy : {210.0, 100'000.0}) {
        for (const Matching matching : {Matching::additive, Matching::positive}) {
            const Matched model{
                process, Collider::pp(energy), Pythia8Shower{}, {}, {.matching = matching}};
            for (const auto& events : model.event_classes()) {
                std::vector<Pack> u(events.dimensions());
                for (std::size_t trial = 0; trial < 1000 / lanes; ++trial) {
                    for (Pack& coordinate : u) {
                        coordinate = lane_by_lane(
                            [&](double) { return edges[random.bits() % edges.size()]; }, Pack{});
                    }
                    CAPTURE(process.info().name, energy, events.name(), trial);
                    REQUIRE(all(events.evaluate(u).magnitude < HUGE_VAL));
                }
            }
        }
    }
}

TEST_CASE("two partons merge into a jet if they are within the radius") {
    RandomStream random{2, "jets"};
    for (int trial = 0; trial < 2000; ++trial) {
        const double radius = 0.01 + 1.49 * random.uniform();
        const auto parton = [&](double y, double azimuth) {
            const double pt = std::exp(7.0 * random.uniform());
            return FourVector<Pack>{pt * std::cosh(y), pt * std::cos(azimuth),
                                    pt * std::sin(azimuth), pt * std::sinh(y)};
        };
        const double y = 16.0 * random.uniform() - 8.0;
        const double azimuth = 7.0 * random.uniform();
        const double dy = radius * (3.0 * random.uniform() - 1.5);
        const double d_azimuth = radius * (3.0 * random.uniform() - 1.5);
        REQUIRE(detail::are_within(radius, parton(y, azimuth),
                                   parton(y + dy, azimuth + d_azimuth))[0] ==
                (std::hypot(dy, d_azimuth) < radius));
    }
}

TEST_CASE("with a jet cut, matched totals follow from the fixed-order one") {
    check_against_fixed_order(HiggsJet{{.min_pt = 30.0, .max_y = 3.0}}, 5e-3);
}

TEST_CASE("with a jet cut, matched totals follow from the fixed-order one to 0.2%",
          "[.][validation]") {
    check_against_fixed_order(
        GENERATE(AnyQcdProcess{HiggsJet{}}, AnyQcdProcess{ZJet{}}, AnyQcdProcess{Dijet{}}), 2e-3);
}

TEST_CASE("at first order, positive events have the real emission of every kind of splitting") {
    check_first_emission(HiggsJet{{.min_pt = 150.0}}, 150'000);
}

TEST_CASE("at first order, a million positive events have the real emission of every splitting",
          "[.][validation]") {
    check_first_emission(GENERATE(AnyQcdProcess{HiggsJet{{.min_pt = 150.0}}},
                                  AnyQcdProcess{ZJet{{}, {.min_pt = 150.0}}}),
                         1'000'000);
}

TEST_CASE("a process cannot keep S away from Born points that pass its jet cut") {
    struct Overstated : HiggsJet {
        [[nodiscard]] ProcessInfo info() const {
            ProcessInfo own = HiggsJet::info();
            own.below_jet_cut *= 1.01;
            return own;
        }
    };
    CHECK_THROWS_WITH(
        (Matched{Overstated(), Collider::pp(13'000.0), Pythia8Shower{}}.event_classes()),
        mentions("below_jet_cut"));
}

TEST_CASE("a user's cut sees a quark as the first of two equal jets as often as a gluon") {
    Options options{.order = Order::lo};
    options.cuts.predicate = [](const auto& state) {
        return pt_squared(state.jets[0]) > 150.0 * 150.0;
    };
    auto generator =
        support::generator_of({Dijet{}, Collider::pp(13'000.0), Pythia8Shower{}, options}, 1e-2);
    support::Mean quark_excess;
    for (const Event& event : generator.events(2000)) {
        quark_excess.add((event.particles[2].id == gluon ? 0.0 : 1.0) -
                         (event.particles[3].id == gluon ? 0.0 : 1.0));
    }
    CHECK(support::pull(quark_excess.estimate(), {0.0, 0.0}) < 4.0);
}
