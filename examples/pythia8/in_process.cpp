// Passes W+W- events through Pythia 8 without a file, and counts their charged particles.

#include <iostream>

#include "mcnlo/io/pythia8_driver.hpp"
#include "mcnlo/mcnlo.hpp"

int main() {
    const mcnlo::Matched ww{mcnlo::WW{}, mcnlo::Collider::pp(13'600.0), mcnlo::Pythia8Shower{}};
    mcnlo::Generator generator{ww, {.seed = 1}};

    Pythia8::Pythia pythia;
    mcnlo::Pythia8Driver driver{pythia, generator.run_info(), {.commands = {"Print:quiet = on"}}};
    double weights = 0.0;
    double charged = 0.0;
    for (const auto& event : generator.events(100)) {
        if (driver.shower(event)) {
            weights += pythia.info.weight();
            charged += pythia.info.weight() * pythia.event.nFinal(true);
        }
    }
    std::cout << charged / weights << " charged particles; " << driver.lost() << " events lost\n";
}
