#include "mcnlo/physics.hpp"
#include "mcnlo/pdf/nlo_notes.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "mcnlo/core/text.hpp"
#include "mcnlo/decay_options.hpp"
#include "mcnlo/herwig_input.hpp"
#include "mcnlo/jet_processes.hpp"
#include "mcnlo/matching/matched.hpp"
#include "mcnlo/process/single_top.hpp"
#include "mcnlo/process/top_pair.hpp"
#include "mcnlo/processes.hpp"
#include "mcnlo/progress.hpp"
#include "mcnlo/sample_options.hpp"
#include "mcnlo/shower/herwig6_shower.hpp"
#include "mcnlo/shower/herwig7_shower.hpp"
#include "mcnlo/shower/pythia8_shower.hpp"
#include "mcnlo/subtraction/options.hpp"
#include "mcnlo/subtraction/standard_subtraction.hpp"
#include "mcnlo/subtraction/zeta_subtraction.hpp"

namespace program {
namespace {

mcnlo::TopDecays make_top_decays(const Options& options) {
    mcnlo::TopDecays decays{.mode = mcnlo::top_decay_named(options.text("top-decay"))};
    decays.leptons = leptons_of_tops(options);
    if (options.text("width-t") != "auto") {
        decays.width = options.number("width-t");
    }
    return decays;
}

mcnlo::Electroweak make_electroweak(const Options& options) {
    mcnlo::Electroweak parameters{.mass_w = options.number("mass-w"),
                                  .mass_z = options.number("mass-z"),
                                  .mass_h = options.number("mass-h"),
                                  .width_w = options.number("width-w"),
                                  .width_z = options.number("width-z"),
                                  .fermi_constant = options.number("fermi-constant")};
    std::ranges::copy(options.numbers("ckm"), parameters.ckm.begin());
    return parameters;
}

mcnlo::AnyScale make_scale(const Options& options) {
    if (options.text("scale") == "auto") {
        return {};
    }
    if (options.text("scale") == "ht") {
        return mcnlo::HtScale{};
    }
    if (options.text("scale") == "mt") {
        return mcnlo::TransverseMassScale{};
    }
    if (options.text("scale") == "mass") {
        return mcnlo::MassScale{};
    }
    return mcnlo::FixedScale{options.number("scale")};
}

mcnlo::AnySubtraction make_subtraction(const Options& options) {
    if (options.text("subtraction") == "zeta") {
        return mcnlo::ZetaSubtraction{options.number("zeta")};
    }
    return mcnlo::StandardSubtraction{options.number("rho"), options.number("omega")};
}

mcnlo::AnyShower make_shower(const Options& options) {
    if (options.text("shower") == "pythia8") {
        if (options.number("pythia-alpha-s") < 0.06) {
            options.reject("pythia-alpha-s", "at least 0.06, as in Pythia");
        }
        return mcnlo::Pythia8Shower{
            {options.number("start-factor"), options.number("start-falloff")},
            options.number("pythia-alpha-s")};
    }
    const mcnlo::GFunction g{options.number("g-alpha"), options.number("g-beta")};
    if (options.text("shower") == "herwig7") {
        require_colour_singlet_for_herwig(make_process(options).info());
        return mcnlo::Herwig7Shower{g};
    }
    if (options.text("projection") == "rapidity") {
        return mcnlo::Herwig6Shower{g, mcnlo::RapidityProjection{}};
    }
    return mcnlo::Herwig6Shower{g, mcnlo::LongitudinalProjection{}};
}

void warn_of_unfit_set(const Options& options, const std::string& key,
                       const mcnlo::AnyDensity& density) {
    if (options.text("order") != "nlo") {
        return;
    }
    for (const std::string& note : mcnlo::nlo_notes(density)) {
        warn(note);
    }
    const mcnlo::Partons<double> partons = density.xf(0.01, 100.0);
    const mcnlo::AnyQcdProcess process = make_process(options);
    for (const mcnlo::Subprocess& channel : process.subprocesses().born) {
        if (std::abs(partons[channel.ids[0]]) < 1e-9) {
            warn("the " + key + " " + options.text(key) + " has no quark " +
                 std::to_string(std::abs(channel.ids[0])) +
                 ", which the NLO terms of this process need: the result is wrong without it");
            return;
        }
    }
}

}  // namespace

void warn_of_unfit_density(const Options& options, const mcnlo::AnyDensity& density) {
    warn_of_unfit_set(options, "pdf", density);
    if (const auto second = make_second_density(options)) {
        warn_of_unfit_set(options, "pdf-2", *second);
        constexpr double z_mass = 91.1876;
        if (std::abs(second->alpha_s(z_mass) - density.alpha_s(z_mass)) > 0.002) {
            warn("pdf-2 was fitted with another alpha_s than pdf, whose coupling the run takes");
        }
    }
}

mcnlo::AnyQcdProcess make_process(const Options& options) {
    if (has_jet_cut(options.text("process"))) {
        return make_jet_process(options, make_decays(options), make_electroweak(options));
    }
    if (options.text("process") == "ttbar") {
        return mcnlo::TopPair{options.number("mass-t"), make_top_decays(options),
                              make_electroweak(options)};
    }
    if (options.text("process").starts_with("single-top-")) {
        using enum mcnlo::SingleTopChannel;
        return mcnlo::SingleTop{options.text("process").ends_with("-t") ? t : s,
                                mcnlo::top_charge_named(options.text("top")),
                                options.number("mass-t"), make_top_decays(options),
                                make_electroweak(options)};
    }
    return mcnlo::AnyQcdProcess::of_singlet(
        make_process(options.text("process"), make_decays(options), make_electroweak(options)));
}

mcnlo::Collider make_collider(const Options& options) {
    const auto [first, second] = beam_energies(options);
    const double energy = first == second ? 2.0 * first : 2.0 * std::sqrt(first * second);
    // Only light lepton pairs can be made at such energies, so whoever means them sets a window.
    const bool has_light_window = (options.given("mll") && options.numbers("mll")[0] < energy) ||
                                  (options.given("mlnu") && options.numbers("mlnu")[1] <= energy);
    if (energy > 0.0 && energy < 50.0 && !has_light_window && !options.given("beam-energies")) {
        options.reject("energy", "in GeV (the unit is not TeV), such as " +
                                     mcnlo::text::to_text(std::round(energy * 1e3)));
    }
    if (energy > 1e6) {
        options.reject("energy", "in GeV, and at most the limit of 1e6");
    }
    using mcnlo::Collider;
    if (options.text("beams") == "pp") {
        return first == second ? Collider::pp(energy) : Collider::pp(first, second);
    }
    return first == second ? Collider::ppbar(energy) : Collider::ppbar(first, second);
}

mcnlo::Options make_calculation(const Options& options, const mcnlo::AnyDensity& density) {
    const std::vector<std::string> variations = options.words("variations");
    const auto wants = [&](const char* name) { return std::ranges::count(variations, name) > 0; };
    mcnlo::Options calculation{
        .pdf = density,
        .scale = make_scale(options),
        .mur = options.number("mur"),
        .muf = options.number("muf"),
        .subtraction = make_subtraction(options),
        .order = options.text("order") == "nlo" ? mcnlo::Order::nlo : mcnlo::Order::lo,
        .scale_variations = wants("scale"),
        .partition_power = options.number("partition-power"),
        .nine_scale_variations = wants("scale-9"),
        .pdf_2 = make_second_density(options),
        .cuts = make_cuts(options),
        .bias = make_bias(options)};
    add_pdf_weights(options, calculation);
    return calculation;
}

mcnlo::Matched make_matched(const Options& options, const mcnlo::AnyDensity& density) {
    return {make_process(options),
            make_collider(options),
            make_shower(options),
            make_calculation(options, density),
            {.matching = options.text("matching") == "additive" ? mcnlo::Matching::additive
                                                                : mcnlo::Matching::positive,
             .mc_scale =
                 options.text("mc-scale") == "born" ? mcnlo::McScale::born : mcnlo::McScale::real,
             .folds = options.count("folds"),
             .g_width = options.number("g-width"),
             .h_sudakov = options.text("h-sudakov") == "on"}};
}

}  // namespace program
