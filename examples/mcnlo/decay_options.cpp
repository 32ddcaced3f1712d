#include "mcnlo/decay_options.hpp"

#include <string>
#include <utility>

namespace program {

using mcnlo::DecayModes;

mcnlo::Decays make_decays(const Options& options) {
    const std::vector<std::string> words = options.words("leptons");
    if (words.empty() || words.size() > 2) {
        options.reject("leptons", "one value for each boson, such as e, e+mu or all");
    }
    const auto window = [&](const char* key) {
        return mcnlo::MassWindow{options.numbers(key)[0], options.numbers(key)[1]};
    };
    mcnlo::Decays decays{.mll = window("mll"),
                         .mlnu = window("mlnu"),
                         .diagrams = options.text("diagrams") == "all"
                                         ? mcnlo::Diagrams::all
                                         : mcnlo::Diagrams::doubly_resonant,
                         .first_modes = mcnlo::decay_modes_named(words.front()),
                         .second_modes = mcnlo::decay_modes_named(words.back())};
    // A lone value serves both bosons, unless it is one charged lepton.
    if (words.size() == 1 && decays.first_modes == DecayModes::muon) {
        decays.second_modes = DecayModes::electron;
    } else if (words.size() == 1 && (decays.first_modes == DecayModes::electron ||
                                     decays.first_modes == DecayModes::tau)) {
        decays.second_modes = DecayModes::muon;
    }
    return decays;
}

std::vector<mcnlo::Lepton> leptons_of_tops(const Options& options) {
    DecayModes modes = options.given("leptons") ? DecayModes::unset : DecayModes::all_leptons;
    for (const std::string& word : options.words("leptons")) {
        modes = modes | mcnlo::decay_modes_named(word);
    }
    if (!includes(DecayModes::all_leptons, modes)) {
        options.reject("leptons",
                       "among e, mu, tau and all for top quarks, whose decays to quarks "
                       "--top-decay chooses");
    }
    std::vector<mcnlo::Lepton> leptons;
    for (const auto& [mode, lepton] : {std::pair{DecayModes::electron, mcnlo::Lepton::electron},
                                       std::pair{DecayModes::muon, mcnlo::Lepton::muon},
                                       std::pair{DecayModes::tau, mcnlo::Lepton::tau}}) {
        if (includes(modes, mode)) {
            leptons.push_back(lepton);
        }
    }
    return leptons;
}

}  // namespace program
