#include <array>
#include <cmath>
#include <iostream>
#include <optional>
#include <string>

#include "mcnlo/process/top_pair.hpp"
#include "mcnlo/process/ww.hpp"
#include "mcnlo/shower/builtin_shower.hpp"
#include "support/matched_runs.hpp"
#include "support/statistics.hpp"

using namespace mcnlo;

namespace {

/// The built-in densities at one scale, so that all that is of higher order goes with the coupling.
struct FrozenDensity {
    double coupling;
    BuiltinDensity builtin{};

    template <Number T>
    [[nodiscard]] Partons<T> xf(const T& x, const T& /*mu*/) const {
        return builtin.xf(x, T{100.0});
    }
    [[nodiscard]] double alpha_s(double /*mu*/) const { return coupling; }
};

constexpr std::array bin_names{"30 < pT(pair) < 80", "pT(pair) > 80", "pT(first) > 150",
                               "|y(jet)| < 1.5", "|y(jet)| > 1.5"};
using BinWeights = std::array<double, bin_names.size()>;
using BinEstimates = std::array<Estimate, bin_names.size()>;

/// The jet is the hardest parton, above 30 GeV.
void add_to_bins(const Event& event, BinWeights& bins) {
    const double pair =
        std::sqrt(pt_squared(event.particles[2].momentum + event.particles[3].momentum));
    double jet_pt_squared = 900.0;
    double jet_rapidity = -1.0;
    for (const Particle& parton : std::span{event.particles}.subspan(4)) {
        if (pt_squared(parton.momentum) > jet_pt_squared) {
            jet_pt_squared = pt_squared(parton.momentum);
            jet_rapidity = std::abs(rapidity(parton.momentum));
        }
    }
    const std::array inside{pair > 30.0 && pair < 80.0, pair > 80.0,
                            pt_squared(event.particles[2].momentum) > 150.0 * 150.0,
                            jet_rapidity >= 0.0 && jet_rapidity < 1.5, jet_rapidity > 1.5};
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
        bins[bin] += inside[bin] ? event.weight : 0.0;
    }
}

struct BinMeans {
    std::array<support::Mean, bin_names.size()> means;

    void add(const BinWeights& weights) {
        for (std::size_t bin = 0; bin < means.size(); ++bin) {
            means[bin].add(weights[bin]);
        }
    }
    [[nodiscard]] BinEstimates estimates() const {
        BinEstimates result{};
        std::ranges::transform(means, result.begin(), &support::Mean::estimate);
        return result;
    }
};

BinEstimates fixed_order_bins(const AnyQcdProcess& process, const Options& options,
                              double precision, std::uint64_t seed) {
    const auto integrands = FixedOrder{process, Collider::pp(13'600.0), options}.integrands();
    Integrator integrator{integrands, {.seed = seed, .threads = 1, .precision = precision}};
    BinMeans result;
    integrator.for_each_replicate(
        64,
        [&](const Replicate& replicate) {
            BinWeights sums{};
            std::array<EventGroup, lanes> groups;
            replicate.for_each([&](std::size_t index, std::span<const Pack> point, Pack jacobian) {
                integrands[index].fill(point, jacobian, groups);
                for (const EventGroup& group : groups) {
                    add_to_bins(group.born, sums);
                    add_to_bins(group.real, sums);
                }
            });
            return sums;
        },
        [&](const BinWeights& sums) { result.add(sums); });
    return result.estimates();
}

/// Herwig 7's terms, and its first emission with a fixed coupling that is below Herwig's own.
struct FrozenHerwig7 : Herwig7Shower {
    struct Thinned {
        detail::Herwig7Evolution all;
        double coupling;
        RandomStream& random;

        [[nodiscard]] double scale() const { return all.scale(); }
        [[nodiscard]] std::optional<Proposal> next() {
            auto proposal = all.next();
            while (proposal && random.uniform() * detail::herwig7_coupling(scale()) > coupling) {
                proposal = all.next();
            }
            return proposal;
        }
    };

    [[nodiscard]] static Thinned evolution(const BornEvent& born, RandomStream& random) {
        return {{born, random}, born.pdf.alpha_s(born.mass) / (2.0 * detail::pi), random};
    }
};

AnyShower shower_named(const std::string& name, double coupling) {
    if (name == "pythia8") {
        return Pythia8Shower{{}, coupling};
    }
    return name == "herwig7" ? AnyShower{FrozenHerwig7()} : AnyShower{Herwig6Shower{}};
}

/// Positive matching to Pythia 8 or Herwig 7 needs no shower: the library's own first emission is
/// all that there is at this order.
BinEstimates matched_bins(const AnyQcdProcess& process, const Options& options, Matching matching,
                          const std::string& name, std::uint64_t events, double precision,
                          std::uint64_t seed) {
    const AnyShower matched_to = shower_named(name, options.pdf.alpha_s(91.0));
    const Matched model{
        process, Collider::pp(13'600.0), matched_to, options, {.matching = matching}};
    auto generator = support::generator_of(model, precision, seed);
    std::optional<BuiltinShower> shower;
    if (name == "built-in") {
        shower.emplace(
            generator.run_info(), options.pdf,
            ShowerOptions{.damping = matching == Matching::positive ? damping_of(model)
                                                                    : EmissionDamping{}});
    }
    BinMeans result;
    Event showered;
    for (const Event& event : generator.events(events)) {
        if (!shower || (*shower)(event, showered)) {
            BinWeights weights{};
            add_to_bins(shower ? showered : event, weights);
            result.add(weights);
        }
    }
    return result.estimates();
}

/// (matched - NLO)/alpha_s at three couplings, without the Born term's own power of alpha_s and
/// extrapolated to zero, must vanish.
void check_difference_is_of_second_order(
    Matching matching, const std::string& shower, std::uint64_t events, double precision,
    bool print, const AnyQcdProcess& process = AnyQcdProcess::of_singlet(WW{})) {
    constexpr std::array couplings{0.02, 0.04, 0.08};
    constexpr std::array extrapolation{8.0 / 3.0, -2.0, 1.0 / 3.0};
    BinEstimates first_order{};
    for (std::size_t step = 0; step < couplings.size(); ++step) {
        const double coupling = couplings[step];
        const Options options{.pdf = FrozenDensity{coupling}};
        const BinEstimates matched =
            matched_bins(process, options, matching, shower, events >> step, precision, 1 + step);
        const BinEstimates nlo = fixed_order_bins(process, options, precision, 11 + step);
        const double order = std::pow(coupling, 1 + process.info().alpha_s_power);
        for (std::size_t bin = 0; bin < bin_names.size(); ++bin) {
            const double difference = (matched[bin].value - nlo[bin].value) / order;
            const double error = std::hypot(matched[bin].error, nlo[bin].error) / order;
            first_order[bin] = {first_order[bin].value + extrapolation[step] * difference,
                                std::hypot(first_order[bin].error, extrapolation[step] * error)};
            if (print) {
                std::cout << process.info().name << ", "
                          << (matching == Matching::positive ? "positive, " : "additive, ")
                          << shower << ", alpha_s " << coupling << ", " << bin_names[bin]
                          << ": NLO " << nlo[bin].value << " pb, difference/alpha_s^2 "
                          << difference / coupling << " +- " << error / coupling << " pb\n";
            }
        }
    }
    for (std::size_t bin = 0; bin < bin_names.size(); ++bin) {
        CAPTURE(process.info().name, matching, shower, bin_names[bin]);
        CHECK(support::pull(first_order[bin], {0.0, 0.0}) < 3.5);
    }
}

}  // namespace

TEST_CASE("positive matching differs from NLO at second order only") {
    check_difference_is_of_second_order(Matching::positive,
                                        GENERATE(as<std::string>{}, "pythia8", "herwig7"), 100'000,
                                        2e-3, false);
}

TEST_CASE("positive matching differs from NLO at second order only, with every shower",
          "[.validation]") {
    check_difference_is_of_second_order(
        Matching::positive, GENERATE(as<std::string>{}, "pythia8", "herwig7", "built-in"),
        4'000'000, 1e-4, true);
}

TEST_CASE("additive matching, showered, differs from NLO at second order only") {
    check_difference_is_of_second_order(Matching::additive, "built-in", 400'000, 1e-3, false);
}

TEST_CASE("additive matching, showered, differs from NLO at second order only, with more events",
          "[.validation]") {
    check_difference_is_of_second_order(Matching::additive, "built-in", 4'000'000, 1e-4, true);
}

TEST_CASE("positive matching of top pairs differs from NLO at second order only") {
    check_difference_is_of_second_order(Matching::positive, "pythia8", 60'000, 3e-3, false,
                                        TopPair{172.5, {.mode = TopDecay::none}});
}

TEST_CASE("positive matching of top pairs differs at second order only, with more events",
          "[.validation]") {
    check_difference_is_of_second_order(Matching::positive, "pythia8", 2'000'000, 3e-4, true,
                                        TopPair{172.5, {.mode = TopDecay::none}});
}
