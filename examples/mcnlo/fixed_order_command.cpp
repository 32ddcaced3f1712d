#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/analysis/fixed_order_histograms.hpp"
#include "mcnlo/command.hpp"
#include "mcnlo/histogram_output.hpp"
#include "mcnlo/jet_processes.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/physics_warnings.hpp"
#include "mcnlo/subtraction/fixed_order.hpp"

namespace program {
namespace {

void run_fixed_order(const Options& options, Summary& summary) {
    const double precision = wanted_precision(options);
    if (options.count("points") > 10'000'000'000) {
        options.reject("points", "at most the limit of 1e10");
    }
    mcnlo::OutputFile file = open_histogram_file(options);
    const mcnlo::AnyDensity density = make_density(options);
    const mcnlo::FixedOrder calculation{make_process(options), make_collider(options),
                                        make_calculation(options, density)};
    mcnlo::Settings settings = calculation.run_info().settings;
    warn_of_unfit_density(options, density);
    warn_of_idle_physics(options, density, Product::histograms, settings);
    if (options.text("order") == "lo" && !has_jet_cut(options.text("process")) &&
        !options.text("process").starts_with("single-top")) {
        for (const char* const key : {"jet-algorithm", "jet-radius"}) {
            options.warn_of_no_effect(key, "at leading order, where there are no jets");
        }
    }

    Progress progress{"fixed-order", options};
    const auto show = [&](const mcnlo::Progress& step) {
        const bool is_filling = step.stage == mcnlo::Stage::generating;
        progress.update(
            is_filling ? static_cast<double>(step.done) / static_cast<double>(step.total) : -1.0,
            is_filling ? "" : "adapting");
    };
    const std::vector<mcnlo::Event> examples = mcnlo::example_events(calculation);
    const mcnlo::Histograms histograms =
        mcnlo::fixed_order_histograms(calculation, make_analysis(options, examples, settings),
                                      {.seed = options.count("seed"),
                                       .threads = options.threads(),
                                       .precision = precision,
                                       .progress = show},
                                      options.count("points"));
    const mcnlo::Bin total = histograms.at("total").total;
    progress.finish(with_error(total.value, total.error) + " pb");
    warn_of_negative_densities(options, density, {total.value, total.error});

    for (const char* const key : {"seed", "precision", "points"}) {
        settings.push_back({key, options.text(key)});
    }
    for (const mcnlo::Setting& setting : weight_options(options, histograms.variations())) {
        settings.push_back(setting);
    }
    finish_histograms(std::move(file), histograms, {total.value, total.error}, settings, options,
                      summary);
}

Command fixed_order_command() {
    const OptionList own{{"points", Kind::count, "1000000",
                          "The least number of phase-space points in the histograms"}};
    return {"fixed-order", "LO or NLO histograms without a shower", Arguments::card,
            analysis_options() + own + seed_option() + precision_option() + calculation_options(),
            run_fixed_order};
}

const Registration fixed_order_registration{fixed_order_command};

}  // namespace
}  // namespace program
