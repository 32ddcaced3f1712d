// usage: pythia_client EVENTS.lhe COMMANDS
// Showers a file with Pythia's C++ library, and prints each event's weights by their names.

#include <Pythia8/Pythia.h>

#include <iostream>
#include <string>

int main(int count, char** arguments) {
    if (count != 3) {
        return 2;
    }
    Pythia8::Pythia pythia{"", false};
    pythia.readString("Print:quiet = on");
    pythia.readString("PartonLevel:MPI = off");
    pythia.readString("Beams:frameType = 4");
    pythia.settings.word("Beams:LHEF", arguments[1]);
    if (!pythia.readFile(arguments[2]) || !pythia.init()) {
        return 1;
    }
    std::cout.precision(15);
    while (pythia.next()) {
        std::cout << "weights Default=" << pythia.info.weight();
        for (const auto& [name, value] : *pythia.info.weights_detailed) {
            std::cout << ' ' << name << '=' << value;
        }
        std::cout << '\n';
    }
    return pythia.info.atEndOfFile() ? 0 : 1;
}
