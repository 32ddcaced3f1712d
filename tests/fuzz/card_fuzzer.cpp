#include <cstddef>
#include <cstdint>
#include <string>

#include "mcnlo/card.hpp"
#include "mcnlo/command.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/spelling.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        using namespace program;
        static const OptionList known = calculation_options() + events_option() +
                                        OptionList{{"quiet", Kind::flag, "false", ""}};
        Options options{known};
        for (const CardEntry& entry : parse_card(std::string{bytes, bytes + size}, "card")) {
            options.set(options.knows(entry.key)
                            ? entry.key
                            : nearest(entry.key, {"events", "mll", "mur", "quiet"}),
                        entry.value, entry.place);
        }
        static_cast<void>(options.numbers("mll").at(1) + options.number("mur"));
        static_cast<void>(event_count(options));
    } catch (const mcnlo::InputError&) {
        return 0;
    }
    return 0;
}
