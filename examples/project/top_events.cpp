#include <exception>
#include <iostream>
#include <mcnlo/mcnlo.hpp>
#include <mcnlo/process/top_pair.hpp>

int main() try {
    const mcnlo::TopPair tops{172.5, {.mode = mcnlo::TopDecay::leptonic}};
    const mcnlo::Matched matched{tops, mcnlo::Collider::pp(13'600.0), mcnlo::Pythia8Shower{}};
    mcnlo::Generator generator{matched, {.seed = 1}};
    mcnlo::LheWriter file{"ttbar.lhe", generator.run_info()};

    constexpr int events = 10'000;
    double hard = 0.0;
    for (const mcnlo::Event& event : generator.events(events)) {
        file.write(event);
        // The two incoming partons come first, and then the top.
        if (pt_squared(event.particles[2].momentum) > 200.0 * 200.0) {
            hard += event.weight / events;
        }
    }
    file.close();
    std::cout << "total: " << generator.integration().integral.value << " pb\n"
              << "pT(t) > 200 GeV: " << hard << " pb\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
