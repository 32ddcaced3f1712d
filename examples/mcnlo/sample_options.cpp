#include "mcnlo/sample_options.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/subtraction/cuts.hpp"

namespace program {

OptionList sample_options() {
    OptionList options{
        {"min-lepton-pt", Kind::number, "0", "Of every charged lepton, in GeV"},
        {"max-lepton-eta", Kind::number, "inf", "Of every charged lepton's |eta|", {"inf"}},
        {"mass-range", Kind::numbers, "0 inf", "Of the Born final state, in GeV", {"inf"}, 2},
        {"boson-pt", Kind::numbers, "0 inf", "Of a boson with a jet, in GeV", {"inf"}, 2},
        {"bias", Kind::number, "0",
         "Enhance events by this power of --bias-by, and divide their weights by it"},
        {"bias-by",
         Kind::choice,
         "mt",
         "The sum of transverse masses, or the mass of the Born final state",
         {"mt", "mass"}}};
    for (Option& option : options) {
        option.group = "Generation cuts and bias";
    }
    return options;
}

mcnlo::Cuts make_cuts(const Options& options) {
    const auto slice = [&](const char* key) {
        const std::vector<double> edges = options.numbers(key);
        if (!(edges[0] >= 0.0 && edges[0] < edges[1])) {
            options.reject(key, "LOW HIGH with 0 <= LOW < HIGH");
        }
        return mcnlo::Slice{edges[0], edges[1]};
    };
    return {options.number("min-lepton-pt"), options.number("max-lepton-eta"), slice("mass-range"),
            slice("boson-pt")};
}

mcnlo::Bias make_bias(const Options& options) {
    mcnlo::Bias bias{options.number("bias")};
    if (bias.power != 0.0 && options.text("bias-by") == "mass") {
        bias.variable = mcnlo::BiasVariable::mass;
    }
    return bias;
}

Options without_weights(const Options& options) {
    return options.with("variations", "none").with("pdf-variations", "none");
}

Options inclusive(const Options& options) {
    Options plain = without_weights(options);
    for (const Option& option : sample_options()) {
        plain.set(option.key, option.fallback, plain.origin(option.key));
    }
    return plain;
}

std::array<double, 2> beam_energies(const Options& options) {
    const double half = 0.5 * options.number("energy");
    if (!options.given("beam-energies")) {
        return {half, half};
    }
    const std::vector<double> energies = options.numbers("beam-energies");
    // The beams' masses are neglected, so neither may be a target at rest.
    if (std::ranges::min(energies) < 10.0 || energies[0] * energies[1] > 0.25e12) {
        options.reject("beam-energies",
                       "in GeV (the unit is not TeV), each at least 10, and at most 1e6 in their "
                       "centre of mass");
    }
    const double mean = std::sqrt(energies[0] * energies[1]);
    if (options.given("energy") && std::abs(half - mean) > 1e-6 * mean) {
        const auto is_flag = [&](const std::string& key) {
            return options.origin(key) == "--" + key;
        };
        if (is_flag("energy") == is_flag("beam-energies")) {
            throw mcnlo::InputError{options.origin("energy") + " is " + options.text("energy") +
                                    ", but " + options.origin("beam-energies") + " gives " +
                                    mcnlo::text::to_text(2.0 * mean) + "; leave one of them out"};
        }
        if (is_flag("energy")) {
            return {half, half};
        }
    }
    return {energies[0], energies[1]};
}

}  // namespace program
