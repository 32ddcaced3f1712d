// usage: driver_client EVENTS.lhe
// Showers a file's events through Pythia8Driver and through Pythia's own reader, with the same
// random numbers. It prints what each makes of them, and then lets a hook veto every third.

#include <cstdint>
#include <iostream>
#include <memory>
#include <string>

#include "mcnlo/io/lhe_reader.hpp"
#include "mcnlo/io/pythia8_driver.hpp"

namespace {

void print(const std::string& route, const Pythia8::Pythia& pythia) {
    std::cout << route << ' ' << pythia.event.size() << ' ' << pythia.event.back().e() << ' '
              << pythia.info.weight() << ' ' << pythia.info.sigmaGen();
    for (const auto& [name, value] : *pythia.info.weights_detailed) {
        std::cout << ' ' << name << '=' << value;
    }
    for (int index = 0; index < pythia.info.numberOfWeights(); ++index) {
        std::cout << ' ' << pythia.info.weightNameByIndex(index) << '='
                  << pythia.info.weightValueByIndex(index);
    }
    std::cout << '\n';
}

struct EveryThird : Pythia8::UserHooks {
    bool canVetoProcessLevel() override { return true; }
    bool doVetoProcessLevel(Pythia8::Event& /*process*/) override { return ++seen % 3 == 0; }
    int seen = 0;
};

}  // namespace

int main(int /*count*/, char** arguments) {
    const std::string path = arguments[1];
    mcnlo::LheReader reader{path};
    const mcnlo::RunInfo run = reader.run_info();
    const mcnlo::Pythia8Options quick{.commands = {"Print:quiet = on", "PartonLevel:MPI = off"}};

    Pythia8::Pythia driven{"", false};
    mcnlo::Pythia8Driver driver{driven, run, quick};

    Pythia8::Pythia vetoing{"", false};
    vetoing.setUserHooksPtr(std::make_shared<EveryThird>());
    mcnlo::Pythia8Driver vetoed{vetoing, run, quick};

    Pythia8::Pythia reading{"", false};
    const auto random = std::make_shared<mcnlo::detail::Pythia8Random>(run.seed);
    reading.setRndmEnginePtr(random);
    reading.readFile(path + ".cmnd");
    for (const std::string& command : quick.commands) {
        reading.readString(command);
    }
    reading.init();

    std::cout.precision(10);
    for (mcnlo::Event event; reader.read(event);) {
        if (driver.shower(event)) {
            print("driver", driven);
        }
        random->start_event(event.number);
        if (reading.next()) {
            print("file", reading);
        }
        if (vetoed.shower(event)) {
            std::cout << "kept " << vetoing.event.size() << '\n';
        }
    }
    std::cout << "lost " << driver.lost() << ' ' << vetoed.lost() << '\n';
}
