#include "fuzz/fuzz_support.hpp"
#include "mcnlo/io/saved_integration.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        namespace saved = mcnlo::detail::saved;
        std::string text{bytes, bytes + size};
        // Half of the inputs get the right checksum, or nothing behind it would be reached.
        if (size % 2 == 0 && size < 5000) {
            saved::Json file = saved::Json::parse(text, nullptr, false);
            if (file.is_object()) {
                file["checksum"] = saved::checksum(file["content"]);
                text = file.dump();
            }
        }
        static_cast<void>(mcnlo::load_integration(
            fuzz::file_of(reinterpret_cast<const std::uint8_t*>(text.data()), text.size())));
    } catch (const mcnlo::InputError&) {
        return 0;
    }
    return 0;
}
