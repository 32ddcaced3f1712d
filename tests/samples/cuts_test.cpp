#include <fastjet/ClusterSequence.hh>

#include <algorithm>
#include <cmath>
#include <functional>

#include "samples/sample_support.hpp"

using namespace mcnlo;
using namespace sample_support;

namespace {

bool has_fiducial_leptons(const Event& event) {
    const auto leptons = outgoing_of(event, [](int id) { return id == 11 || id == 13; });
    return std::ranges::all_of(leptons, [](const FourVector<double>& p) {
        const double pt = std::hypot(p.x, p.y);
        return pt >= 25.0 && std::abs(std::asinh(p.z / pt)) < 2.5;
    });
}

const Cuts fiducial{.min_lepton_pt = 25.0, .max_lepton_eta = 2.5};

/// That of the colourless particles and of FastJet's hardest anti-kt jets.
double mass_with_jets(const Event& event, std::size_t count) {
    std::vector<fastjet::PseudoJet> partons;
    for (const auto& [e, x, y, z] : outgoing_of(event, is_light_parton)) {
        partons.emplace_back(x, y, z, e);
    }
    fastjet::ClusterSequence::set_fastjet_banner_stream(nullptr);
    const auto jets = fastjet::JetDefinition{fastjet::antikt_algorithm, 0.4}(partons);
    FourVector<double> sum = colourless_of(event);
    for (const fastjet::PseudoJet& jet : std::span{jets}.first(count)) {
        sum += {jet.e(), jet.px(), jet.py(), jet.pz()};
    }
    return std::sqrt(mass_squared(sum));
}

/// Point by point, the cuts must do what `passes` does to the finished events.
void check_as_filter(const AnyQcdProcess& process, const Collider& collider, const Cuts& cuts,
                     const std::function<bool(const Event&)>& passes) {
    const auto all = trials_of({process, collider, Pythia8Shower{}}, 100);
    const auto cut = trials_of({process, collider, Pythia8Shower{}, {.cuts = cuts}}, 100);
    std::array<std::size_t, 2> counts{};
    std::size_t wrong = 0;
    for (std::size_t index = 0; index < all.size(); ++index) {
        if (all[index].magnitude > 0.0) {
            const bool is_kept = passes(all[index].event);
            ++counts[is_kept ? 1 : 0];
            wrong += cut[index].value == (is_kept ? all[index].value : 0.0) ? 0 : 1;
        }
    }
    CAPTURE(process.info().name);
    CHECK(wrong == 0);
    CHECK(std::ranges::min(counts) >= 10);
}

template <class Model>
Estimate sum_of_slices(const std::vector<double>& edges, double precision,
                       const std::function<Model(const Slice&)>& model) {
    Estimate sum;
    for (std::size_t i = 1; i < edges.size(); ++i) {
        const Estimate one =
            support::integrated(model({edges[i - 1], edges[i]}), precision, 1 + i).integral;
        sum = {sum.value + one.value, std::hypot(sum.error, one.error)};
    }
    return sum;
}

void check_fiducial_rate(double precision, std::uint64_t events) {
    const AnyQcdProcess process = singlet("ww-leptonic");
    auto uncut = support::generator_of({process, lhc, Pythia8Shower{}}, precision);
    support::Mean afterwards;
    for (const Event& event : uncut.events(events)) {
        afterwards.add(has_fiducial_leptons(event) ? event.weight : 0.0);
    }
    Estimate filtered = afterwards.estimate();
    filtered.error = std::hypot(filtered.error, precision * filtered.value);
    const Matched cut{process, lhc, Pythia8Shower{}, {.cuts = fiducial}};
    CHECK(support::pull(filtered, support::integrated(cut, precision, 2).integral) < 3.5);
}

}  // namespace

TEST_CASE("Generation cuts do to each point what a filter does to its event") {
    check_as_filter(singlet("ww-leptonic"), lhc, fiducial, has_fiducial_leptons);
    check_as_filter(singlet("w"), Collider::pp(6500.0, 2560.0), fiducial, has_fiducial_leptons);
    check_as_filter(singlet("zz", {.second_modes = DecayModes::neutrinos}), lhc, fiducial,
                    has_fiducial_leptons);
    check_as_filter(ZJet{}, lhc, {.boson_pt = {30.0, 200.0}}, [](const Event& event) {
        const double pt = std::sqrt(pt_squared(colourless_of(event)));
        return pt >= 30.0 && pt < 200.0;
    });
    check_as_filter(ZJet{}, lhc, {.mass = {.low = 400.0}},
                    [](const Event& event) { return mass_with_jets(event, 1) >= 400.0; });
    check_as_filter(Dijet{}, lhc, {.mass = {500.0, 2000.0}}, [](const Event& event) {
        return mass_with_jets(event, 2) >= 500.0 && mass_with_jets(event, 2) < 2000.0;
    });

    Options options;
    options.cuts.predicate = [](const BornFinalState& state) {
        return std::abs(rapidity(state.bosons[0]) - rapidity(state.bosons[1])) > 2.0;
    };
    check_as_filter(singlet("ww"), lhc, options.cuts, [](const Event& event) {
        const auto bosons = outgoing_of(event, [](int id) { return id == 24; });
        return std::abs(rapidity(bosons[0]) - rapidity(bosons[1])) > 2.0;
    });
}

TEST_CASE("The fiducial rate is the same with the cuts at generation and afterwards") {
    check_fiducial_rate(1e-2, 10'000);
}

TEST_CASE("The fiducial rate is the same to a few per mille", "[.validation]") {
    check_fiducial_rate(5e-4, 2'000'000);
}

TEST_CASE("At fixed order each event and counter-event is cut at its own point") {
    for (const AnyQcdProcess& process : {singlet("z"), AnyQcdProcess{ZJet{}}}) {
        const auto all = FixedOrder{process, lhc}.integrands();
        const auto cut = FixedOrder{process, lhc, {.cuts = fiducial}}.integrands();
        RandomStream random{1, "fixed order"};
        std::size_t wrong = 0;
        std::size_t parted = 0;
        for (std::size_t trial = 0; trial < 200; ++trial) {
            const std::size_t term = trial % all.size();
            const auto u = support::uniform_point(all[term].dimensions(), random);
            std::array<EventGroup, 1> before;
            std::array<EventGroup, 1> after;
            all[term].fill(u, 1.0, before);
            cut[term].fill(u, 1.0, after);
            for (const auto member : {&EventGroup::born, &EventGroup::real}) {
                const Event& event = before[0].*member;
                const bool is_kept = event.weight != 0.0 && has_fiducial_leptons(event);
                wrong += (after[0].*member).weight == (is_kept ? event.weight : 0.0) ? 0 : 1;
            }
            const auto& [born, real] = after[0];
            parted += (born.weight == 0.0) != (real.weight == 0.0) ? 1 : 0;
            CHECK_THAT(
                cut[term].evaluate(u).value[0],
                WithinAbs(born.weight + real.weight, 1e-9 * std::abs(born.weight + real.weight) +
                                                         1e-12 * std::abs(born.weight)));
        }
        CHECK(wrong == 0);
        CHECK(parted >= 10);
    }
}

TEST_CASE("Adjacent slices add up to the whole") {
    for (const Matching matching : {Matching::additive, Matching::positive}) {
        const auto model = [&](const Slice& mass) {
            return Matched{
                singlet("ww"), lhc, Pythia8Shower{}, {.cuts = {.mass = mass}}, {matching}};
        };
        CHECK(
            support::pull(sum_of_slices<Matched>({0.0, 200.0, 201.0, 500.0, HUGE_VAL}, 2e-3, model),
                          support::integrated(model({}), 1e-3).integral) < 3.5);
    }
    const auto tops = [&](const Slice& mass) {
        return FixedOrder{TopPair{}, lhc, {.cuts = {.mass = mass}}};
    };
    CHECK(support::pull(sum_of_slices<FixedOrder>({0.0, 450.0, HUGE_VAL}, 4e-3, tops),
                        support::integrated(tops({}), 4e-3).integral) < 3.5);
    const auto with_jet = [&](const Slice& pt) {
        return FixedOrder{ZJet{}, lhc, {.order = Order::lo, .cuts = {.boson_pt = pt}}};
    };
    CHECK(support::pull(sum_of_slices<FixedOrder>({0.0, 40.0, 100.0, HUGE_VAL}, 3e-3, with_jet),
                        support::integrated(with_jet({}), 3e-3).integral) < 3.5);
}

TEST_CASE("The sampler finds a slice that is a billionth of the cross section") {
    const auto over = [](const Cuts& cuts, double width) {
        const Integration result =
            support::integrated(Matched{singlet("ww"), lhc, Pythia8Shower{}, {.cuts = cuts}}, 1e-2);
        CHECK(result.evaluations < 1'000'000);
        return Estimate{result.integral.value / width, result.integral.error / width};
    };
    const Estimate wide = over({.mass = {2990.0, 3010.0}}, 20.0);
    CHECK(support::pull(over({.mass = {2999.9995, 3000.0005}}, 1e-3), wide) < 3.5);
    // A predicate does not tell how far off a point is.
    const auto is_inside = [](const BornFinalState& state) {
        return std::abs(state.mass - 3000.0) < 10.0;
    };
    CHECK(support::pull(over({.predicate = is_inside}, 20.0), wide) < 3.5);
}

TEST_CASE("Cuts that leave nothing, or do not suit the process, are refused") {
    const auto refusal = [](const AnyQcdProcess& process, const Cuts& cuts) {
        return support::integrated(
            Matched{process, lhc, Pythia8Shower{}, {.order = Order::lo, .cuts = cuts}}, 0.1);
    };
    const auto nothing = mentions("no phase space");
    CHECK_THROWS_WITH(refusal(singlet("ww"), {.mass = {0.0, 150.0}}), nothing);
    CHECK_THROWS_WITH(refusal(singlet("ww"), {.mass = {.low = 14'000.0}}), nothing);
    CHECK_THROWS_WITH(refusal(singlet("higgs"), {.mass = {.low = 126.0}}),
                      mentions("mass-range = 126"));
    CHECK_THROWS_WITH(refusal(singlet("z"), {.min_lepton_pt = 60.0}), nothing);
    CHECK_THROWS_WITH(refusal(singlet("z"), {.predicate = [](const auto&) { return false; }}),
                      nothing);
    CHECK_THROWS_WITH(refusal(singlet("z"), {.mass = {100.0, 90.0}}), mentions("LOW < HIGH"));
    CHECK_THROWS_WITH(refusal(singlet("z"), {.max_lepton_eta = std::nan("")}),
                      mentions("max-lepton-eta"));
    CHECK_THROWS_WITH(refusal(singlet("z"), {.boson_pt = {.low = 10.0}}), mentions("with a jet"));
    CHECK_THROWS_WITH(refusal(Dijet{}, {.boson_pt = {.low = 10.0}}), mentions("with a jet"));
    CHECK_THROWS_WITH(refusal(TopPair{}, fiducial), mentions("needs charged leptons"));
    const Decays mixed{.first_modes = DecayModes::electron | DecayModes::neutrinos};
    CHECK_THROWS_WITH(refusal(singlet("z", mixed), fiducial), mentions("each kind of decay"));
}
