#include <iostream>
#include <optional>
#include <utility>

#include "mcnlo/command.hpp"
#include "mcnlo/integration.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/state_file.hpp"

namespace program {
namespace {

void run_integrate(const Options& options, Summary& summary) {
    std::optional<mcnlo::OutputFile> state;
    if (options.given("save")) {
        static_cast<void>(event_count(options));
        state.emplace(options.text("save"));
    }
    Integrated integrated{options};
    if (state) {
        save_state(std::move(*state), integrated.record());
    }
    integrated.report(summary);
    integrated.print(integrated.negative_fraction());
    if (options.given("save")) {
        std::cout << "state             " << options.text("save") << '\n';
    }
}

Command integrate_command() {
    const OptionList own{
        {"save", Kind::text, "", "Keep the settings and grids in this file, for generate --load"},
        {"events", Kind::count, "100000", "Saved as the default for generate --load"}};
    return {"integrate", "Compute the cross section", Arguments::card, own + integration_options(),
            run_integrate};
}

const Registration integrate_registration{integrate_command};

}  // namespace
}  // namespace program
