#include <exception>
#include <iostream>
#include <mcnlo/mcnlo.hpp>

int main() try {
    const mcnlo::Matched ww{mcnlo::WW{}, mcnlo::Collider::pp(13'600.0), mcnlo::Pythia8Shower{}};
    mcnlo::Generator generator{ww, {.seed = 1}};
    mcnlo::LheWriter file{"ww.lhe", generator.run_info()};
    for (const auto& event : generator.events(100'000)) {
        file.write(event);
    }
    file.close();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
