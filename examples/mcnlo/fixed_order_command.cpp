#include <cmath>
#include <string>
#include <utility>

#include "mcnlo/analysis/fixed_order_histograms.hpp"
#include "mcnlo/command.hpp"
#include "mcnlo/histogram_output.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/subtraction/fixed_order.hpp"

namespace program {
namespace {

void run_fixed_order(const Options& options, Summary& summary) {
    const double precision = wanted_precision(options);
    if (options.count("points") > 10'000'000'000) {
        options.reject("points", "at most the limit of 1e10");
    }
    mcnlo::OutputFile file = open_histogram_file(options);
    const mcnlo::FixedOrder calculation{make_process(options), make_collider(options),
                                        make_calculation(options, make_density(options))};
    mcnlo::Settings settings = calculation.run_info().settings;
    warn_of_unused(options, settings);

    Progress progress{"fixed-order", options};
    const auto show = [&](const mcnlo::Progress& step) {
        const bool is_filling = step.stage == mcnlo::Stage::generating;
        progress.update(
            is_filling ? static_cast<double>(step.done) / static_cast<double>(step.total) : -1.0,
            is_filling ? "" : "adapting");
    };
    const mcnlo::Event example = mcnlo::example_event(calculation);
    const mcnlo::Histograms histograms =
        mcnlo::fixed_order_histograms(calculation, make_analysis(options, {&example, 1}),
                                      {.seed = options.count("seed"),
                                       .threads = options.threads(),
                                       .precision = precision,
                                       .progress = show},
                                      options.count("points"));
    const mcnlo::Bin total = histograms.at("total").total;
    progress.finish(with_error(total.value, total.error) + " pb");

    for (const char* const key : {"seed", "precision", "points", "variations"}) {
        settings.push_back({key, options.text(key)});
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
