#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <string_view>

#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/side_file.hpp"
#include "mcnlo/summary.hpp"

namespace program {

inline constexpr std::string_view pythia_commands_title =
    "! The settings that these MC@NLO events need.";

inline void remove_pythia_commands(const std::string& events) {
    remove_side_file(events + ".cmnd", pythia_commands_title);
}

/// Writes EVENTS.cmnd for Pythia::readFile, if the events are matched to Pythia 8.
inline void write_pythia_commands(const std::string& events, const mcnlo::RunInfo& run,
                                  Summary& summary) {
    if (!std::filesystem::is_regular_file(events)) {
        return;
    }
    if (run.shower != "pythia8") {
        remove_pythia_commands(events);
        return;
    }
    std::string text = std::string{pythia_commands_title} + R"( Apply a tune before them.
! Changing how the first emission is made (SpaceShower:, pTmaxMatch, pTmaxFudge, recoils) spoils the
! matching. Couplings, multiparton interactions, hadronization and decays are yours to choose.
)";
    for (const std::string& command : run.shower_commands) {
        text += mcnlo::text::printable(command) + '\n';
    }
    const std::string path = std::filesystem::absolute(events).lexically_normal().string();
    const bool is_one_word = std::ranges::none_of(
        path, [](unsigned char c) { return c <= ' ' || c == '=' || c == '{'; });
    text += "Beams:frameType = 4\n";
    text += is_one_word ? "Beams:LHEF = " + path + '\n'
                        : "! A command cannot hold the file's name: call "
                          "settings.word(\"Beams:LHEF\", name).\n";
    mcnlo::OutputFile file{events + ".cmnd"};
    file.write(text);
    file.close();
    summary.set("pythia_commands", events + ".cmnd");
}

}  // namespace program
