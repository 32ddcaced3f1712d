#include "mcnlo/integration.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <utility>

#include "mcnlo/command.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/pdf_sets.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/physics_warnings.hpp"
#include "mcnlo/state_file.hpp"

namespace program {

using mcnlo::find_setting;

OptionList integration_options() {
    return events_option() + seed_option() + precision_option() + calculation_options() +
           matching_options();
}

std::optional<mcnlo::IntegrationRecord> adopt_saved_integration(Options& options) {
    if (!options.given("load")) {
        return std::nullopt;
    }
    const std::string path = options.text("load");
    mcnlo::IntegrationRecord record = load_state(path);
    // The grids do not depend on the variation weights, so a run may ask for those of other sets.
    if (options.given("pdf-variations")) {
        std::erase_if(record.settings, [](const mcnlo::Setting& setting) {
            return setting.key.starts_with("pdf-variations");
        });
    }
    adopt_set_folders(options, record.options, path);
    options.adopt(record.settings, path);
    options.adopt(record.options, path);
    return record;
}

Integrated::Integrated(const Options& options,
                       const std::optional<mcnlo::IntegrationRecord>& record)
    : options_{options},
      precision_{find_setting(record ? record->options : mcnlo::Settings{}, "precision")
                     .value_or(options.text("precision"))},
      is_loaded_{record.has_value()},
      density_{make_density(options)},
      generator_{start(record)} {
    const mcnlo::Integration& result = generator_.integration();
    const mcnlo::Estimate& total = result.integral;
    if (progress_) {
        seconds_ = progress_->finish(with_error(total.value, total.error) + " pb");
        progress_.reset();
    }
    if (result.outcome == mcnlo::Outcome::compatible_with_zero) {
        warn("the cross section is compatible with zero");
    } else if (total.error > options.number("precision") * std::abs(total.value)) {
        warn("the relative error of " + percent(total.error / std::abs(total.value)) +
             " is above --precision, since " +
             (record ? "the integration was loaded" : "the limit on evaluations came first"));
    }
    warn_of_negative_densities(options_, density_, total);
    if (result.of("S").absolute.value == 0.0 && result.absolute.value > 0.0) {
        warn(
            "no Born point passes the cuts, so the sample lacks the S events that a shower would "
            "move into them; loosen the cuts");
    }
    if (total.value < 0.0) {
        warn("the cross section is negative; check the scales and the parton densities");
    }
}

Integrated::Generator Integrated::start(const std::optional<mcnlo::IntegrationRecord>& record) {
    const double precision = wanted_precision(options_);
    const mcnlo::SamplingOptions sampling{
        .seed = options_.count("seed"),
        .threads = options_.threads(),
        .precision = precision,
        .progress = [this](const mcnlo::Progress& step) { show(step); }};
    mcnlo::Matched matched = make_matched(options_, density_);
    const mcnlo::Settings settings = matched.settings();
    warn_of_unfit_density(options_, density_);
    const bool makes_events = options_.knows("output") || options_.given("save");
    const auto warn_of_options = [&] {
        warn_of_idle_physics(options_, density_,
                             makes_events ? Product::events : Product::cross_section, settings);
    };
    if (!record) {
        warn_of_options();
        progress_.emplace("integrate", options_);
        return Generator{std::move(matched), sampling};
    }
    try {
        Generator generator{std::move(matched), record->state_for(settings), sampling};
        warn_of_options();
        if (options_.text("precision") != precision_) {
            options_.warn_of_no_effect("precision", "on an integration that is loaded");
        }
        if (generator.state().release != record->sampler.release) {
            warn(options_.text("load") +
                 " has the grids of another release, so it was integrated " +
                 "again; save it anew to spare each job that time");
        }
        return generator;
    } catch (const mcnlo::InputError& error) {
        throw mcnlo::InputError{"cannot use " + options_.text("load") + ": " + error.what()};
    }
}

void Integrated::show(const mcnlo::Progress& step) {
    if (progress_) {
        const bool has_estimate =
            step.stage == mcnlo::Stage::integrating && step.integral.error > 0.0;
        progress_->update(
            step.total > 0 ? static_cast<double>(step.done) / static_cast<double>(step.total)
                           : -1.0,
            has_estimate ? with_error(step.integral.value, step.integral.error) + " pb"
            : step.stage == mcnlo::Stage::adapting ? "adapting"
                                                   : "");
    }
}

void Integrated::prepare_events() {
    if (!is_loaded_) {
        progress_.emplace("unweighting", options_);
        static_cast<void>(generator_.state());
        seconds_ += progress_->finish("bounds learnt");
        progress_.reset();
    }
}

mcnlo::IntegrationRecord Integrated::record() {
    prepare_events();
    mcnlo::IntegrationRecord record{generator_.model().settings(), generator_.state()};
    for (const char* const key : {"seed", "events", "precision"}) {
        record.options.push_back({key, options_.text(key)});
    }
    for (const mcnlo::Settings& more :
         {weight_options(options_, generator_.run_info().variations), set_folders(options_)}) {
        record.options.insert(record.options.end(), more.begin(), more.end());
    }
    return record;
}

double Integrated::negative_fraction() const {
    if (generator_.run_info().is_biased()) {
        return std::nan("");
    }
    const mcnlo::Integration& result = generator_.integration();
    return result.absolute.value > 0.0
               ? std::max(0.5 - 0.5 * result.integral.value / result.absolute.value, 0.0)
               : 0.0;
}

void Integrated::report(Summary& summary) const {
    const mcnlo::Integration& result = generator_.integration();
    summary.set("sigma_pb", result.integral.value);
    summary.set("sigma_error_pb", result.integral.error);
    summary.set("unit_weight_pb", result.absolute.value);
    summary.set("negative_fraction", negative_fraction());
    summary.set("expected_negative_fraction", negative_fraction());
    for (const std::string name : {"S", "H"}) {
        const mcnlo::NamedIntegral part = result.of(name);
        summary.set("I_" + name, part.integral.value);
        summary.set("I_" + name + "_error", part.integral.error);
        summary.set("J_" + name, part.absolute.value);
        summary.set("J_" + name + "_error", part.absolute.error);
    }
    summary.set("evaluations", result.evaluations);
    summary.set("converged", result.outcome == mcnlo::Outcome::converged);
    summary.set("integration_seconds", seconds_);
    mcnlo::Settings settings = generator_.model().settings();
    for (const char* const key : {"seed", "events", "precision", "variations", "shard"}) {
        if (options_.knows(key)) {
            settings.push_back({key, options_.recorded(key)});
        }
    }
    if (options_.recorded("pdf-variations") != "none") {
        settings.push_back({"pdf-variations", options_.recorded("pdf-variations")});
    }
    summary.set("settings", settings);
}

void Integrated::print(double negative_fraction) const {
    const mcnlo::Integration& result = generator_.integration();
    std::cout << "cross section     " << with_error(result.integral.value, result.integral.error)
              << " pb\n";
    for (const mcnlo::NamedIntegral& part : result.classes) {
        std::cout << "  " << part.name
                  << " events        I = " << with_error(part.integral.value, part.integral.error)
                  << " pb, J = " << with_error(part.absolute.value, part.absolute.error) << " pb\n";
    }
    if (!std::isnan(negative_fraction)) {
        std::cout << "negative weights  " << percent(negative_fraction) << '\n';
    }
}

}  // namespace program
