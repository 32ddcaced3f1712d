#include "mcnlo/pythia_job.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iostream>

#include "mcnlo/command.hpp"
#include "mcnlo/integration.hpp"
#include "mcnlo/io/lhe_reader.hpp"
#include "mcnlo/physics.hpp"

namespace program {

OptionList pythia_options() {
    return {{.key = "pythia-set",
             .kind = Kind::lines,
             .fallback = "",
             .help = "A further command for Pythia, such as \"PartonLevel:MPI = off\"; may repeat",
             .group = "Pythia 8"}};
}

bool chooses_pythia(const Options& options) {
    if (options.given("shower")) {
        return options.text("shower") == "pythia8";
    }
    if (options.given("pythia-set")) {
        return true;
    }
    const auto is_coloured = [](int id) { return std::abs(id) <= 6 || id == 21; };
    const auto has_quarks = [&](const mcnlo::FlavourSum& sum) {
        return std::ranges::any_of(sum.states.front().ids, is_coloured);
    };
    const mcnlo::ProcessInfo info = make_process(options).info();
    return std::ranges::any_of(info.outgoing, is_coloured, &mcnlo::OutgoingParticle::id) ||
           std::ranges::any_of(info.flavour_sums, has_quarks);
}

void print_plan(const std::string& command, Options options) {
    bool needs_pythia = false;
    if (command == "generate") {
        static_cast<void>(adopt_saved_integration(options));
        const bool is_showered = is_hepmc_output(options);
        needs_pythia = is_showered && chooses_pythia(options);
        const bool is_built_in = is_showered && !needs_pythia && !options.given("shower");
        std::cout << "shower = " << (is_built_in ? "herwig6" : options.text("shower"))
                  << "\nvariations = " << options.text("variations") << '\n';
    } else if (command == "shower") {
        // Looking at a pipe would use up its first bytes.
        if (const std::string& input = options.files().front();
            std::filesystem::is_regular_file(input) && !has_hepmc_suffix(input)) {
            const std::string shower = mcnlo::LheReader{input}.run_info().shower;
            needs_pythia = shower == "pythia8";
            std::cout << "shower = " << mcnlo::text::printable(shower) << '\n';
        }
    }
    std::cout << std::boolalpha << "needs-pythia = " << needs_pythia
              << "\nhas-pythia = " << has_pythia() << '\n';
}

}  // namespace program
