#include <algorithm>
#include <cmath>

#include "mcnlo/analysis/fixed_order_histograms.hpp"
#include "samples/sample_support.hpp"

using namespace mcnlo;
using namespace sample_support;

namespace {

const std::vector<double> mass_edges{0.0, 300.0, 600.0, 1200.0, 2000.0, 3000.0};

Analysis pair_mass_analysis() {
    Analysis analysis;
    analysis.add({"mass", mass_edges},
                 [](const Event& event) { return std::sqrt(mass_squared(colourless_of(event))); });
    return analysis;
}

Histogram spectrum_of(Generator<Matched>& generator, std::uint64_t events) {
    Histograms histograms{pair_mass_analysis()};
    for (const Event& event : generator.events(events)) {
        histograms.fill(event);
    }
    return histograms.at("mass");
}

Estimate estimate_of(const Bin& bin, double precision) {
    return {bin.value, std::hypot(bin.error, precision * bin.value)};
}

}  // namespace

TEST_CASE("A weight is the unit weight over the bias") {
    Options options{.scale_variations = true, .bias = {.power = 2.0}};
    options.bias.function = [](const BornFinalState& state) { return 1.0 + state.mass; };
    auto generator = support::generator_of({singlet("ww"), lhc, Pythia8Shower{}, options}, 0.02);
    const double unit = generator.run_info().unit_weight;
    for (const Event& event : generator.events(200)) {
        double sum = 0.0;
        for (const auto& p : outgoing_of(event, [](int) { return true; })) {
            sum += std::sqrt(p.e * p.e - p.z * p.z);
        }
        const double mass = std::sqrt(mass_squared(colourless_of(event)));
        CHECK_THAT(std::abs(event.weight) * std::pow(sum / 100.0, 2) * (1.0 + mass),
                   WithinRel(unit, 1e-6));
        CHECK_THAT(event.variations.at(0), WithinRel(event.weight, 1e-12));
    }

    options.bias.function = [](const BornFinalState& state) { return 500.0 - state.mass; };
    CHECK_THROWS_WITH(
        support::integrated(Matched{singlet("ww"), lhc, Pythia8Shower{}, options}, 0.1),
        mentions("the bias must be positive"));
    CHECK_THROWS_WITH((FixedOrder{singlet("ww"), lhc, {.bias = {-1.0}}}), mentions("from 0 to 10"));
}

TEST_CASE("A bias keeps the spectrum, and fills its tail") {
    constexpr double precision = 1e-2;
    constexpr std::uint64_t events = 100'000;
    const Histogram exact =
        fixed_order_histograms({singlet("ww"), lhc, {.bias = {3.0, BiasVariable::mass}}},
                               pair_mass_analysis(), {.threads = 1, .precision = 0.01}, 100'000)
            .at("mass");
    auto plain = support::generator_of({singlet("ww"), lhc, Pythia8Shower{}}, precision);
    const Histogram unbiased = spectrum_of(plain, events);
    const auto biased_spectrum = [&](const Bias& bias, Matching matching, std::uint64_t count) {
        const Matched model{singlet("ww"), lhc, Pythia8Shower{}, {.bias = bias}, {matching}};
        auto first = support::generator_of(model, precision, 2);
        Generator<Matched> loaded{model, first.state(), {.seed = 2, .threads = 1}};
        CHECK(loaded.integration().integral == first.integration().integral);
        CHECK(support::pull(first.integration().integral, plain.integration().integral) < 3.5);
        Histogram biased = spectrum_of(loaded, count);
        // Neither the matching nor a shower changes the pair's mass spectrum.
        for (std::size_t bin = 0; bin < biased.bins.size(); ++bin) {
            CAPTURE(matching, bias.power, bin);
            CHECK(support::pull(estimate_of(biased.bins[bin], precision),
                                estimate_of(exact.bins[bin], 0.0)) < 4.0);
        }
        return biased;
    };
    const Bias by_mass{3.0, BiasVariable::mass};
    CHECK(5.0 * biased_spectrum(by_mass, Matching::additive, events).bins.back().error <
          unbiased.bins.back().error);
    biased_spectrum(by_mass, Matching::positive, events / 10);
    biased_spectrum({2.0}, Matching::additive, events);
}
