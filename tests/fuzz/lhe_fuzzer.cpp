#include "fuzz/fuzz_support.hpp"
#include "mcnlo/io/lhe_merge.hpp"
#include "mcnlo/io/lhe_reader.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        const std::string path = fuzz::file_of(bytes, size);
        mcnlo::LheReader reader{path};
        for (mcnlo::Event event; reader.read(event);) {
            if (event.variations.size() != reader.run_info().variations.size()) {
                std::abort();
            }
        }
        static_cast<void>(reader.cross_section());
        if (mcnlo::merge_lhe({path}, "/dev/null").events != reader.events_read()) {
            std::abort();
        }
    } catch (const mcnlo::InputError&) {
        return 0;
    }
    return 0;
}
