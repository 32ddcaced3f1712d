// Dileptonic top pairs with positive weights, for Pythia 8.

#include <exception>
#include <iostream>
#include <mcnlo/mcnlo.hpp>
#include <mcnlo/process/top_pair.hpp>

int main() try {
    const mcnlo::TopPair tops{172.5, {.mode = mcnlo::TopDecay::leptonic}};
    const mcnlo::MatchingOptions positive{.matching = mcnlo::Matching::positive};
    const mcnlo::Matched model{
        tops, mcnlo::Collider::pp(13'600.0), mcnlo::Pythia8Shower{}, {}, positive};
    mcnlo::Generator generator{model, {.seed = 1}};
    mcnlo::LheWriter file{"ttbar.lhe", generator.run_info()};
    for (const auto& event : generator.events(10'000)) {
        file.write(event);
    }
    file.close();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
