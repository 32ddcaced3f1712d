#include "fuzz/fuzz_support.hpp"
#include "mcnlo/io/hepmc_reader.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        const std::string path = fuzz::file_of(bytes, size);
        mcnlo::HepMCReader reader{path};
        for (mcnlo::Event event; reader.read(event);) {
            if (event.variations.size() != reader.run_info().variations.size()) {
                std::abort();
            }
        }
    } catch (const mcnlo::InputError&) {
        return 0;
    }
    return 0;
}
