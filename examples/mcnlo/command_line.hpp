#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/command.hpp"

namespace program {

struct Invocation {
    const Command* command;
    Options options;
    std::string card;  ///< Empty if there is none.
};

/// Reads the flags and the card. Gives nothing if it has answered --help or --version.
[[nodiscard]] std::optional<Invocation> parse_command_line(std::vector<std::string> arguments,
                                                           const std::vector<Command>& commands);

}  // namespace program
