#pragma once

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/process/process.hpp"
#include "mcnlo/qcd/colour.hpp"
#include "mcnlo/side_file.hpp"
#include "mcnlo/summary.hpp"

namespace program {

inline constexpr std::string_view herwig_input_title =
    "# Herwig 7's input for these MC@NLO events.";

/// The library refuses such a process too, but does not know the other way to Herwig.
inline void require_colour_singlet_for_herwig(const mcnlo::ProcessInfo& process) {
    if (std::ranges::any_of(process.outgoing, [](const mcnlo::OutgoingParticle& particle) {
            return std::abs(particle.id) <= 6 || particle.id == mcnlo::gluon;
        })) {
        throw mcnlo::InputError{"--shower herwig7 has MC terms for colour singlets only: for " +
                                process.name +
                                ", generate with --matching positive and the default shower, and "
                                "pass that file to examples/herwig7/run"};
    }
}

inline void remove_herwig_input(const std::string& events) {
    remove_side_file(events + ".in", herwig_input_title);
}

/// Herwig's input has no quotes, and it hands the name of a compressed file to a shell.
[[nodiscard]] inline bool is_safe_for_herwig(const std::string& path) {
    return !path.starts_with('-') && std::ranges::all_of(path, [](unsigned char c) {
        return std::isalnum(c) != 0 ||
               std::string_view{"/._+-"}.find(static_cast<char>(c)) != std::string_view::npos;
    });
}

/// The line that names the events, after a comment if it cannot give their whole path.
[[nodiscard]] inline std::string herwig_file_name(const std::filesystem::path& events) {
    const std::string set = "set Reader:FileName ";
    const std::string path = std::filesystem::absolute(events).lexically_normal().string();
    if (is_safe_for_herwig(path)) {
        return set + path;
    }
    if (is_safe_for_herwig(events.filename().string())) {
        return "# Herwig cannot take the folder's name: run it in that folder.\n" + set +
               events.filename().string();
    }
    return "# Herwig cannot take the file's name: make a link to it with this one.\n" + set +
           (events.extension() == ".gz" ? "events.lhe.gz" : "events.lhe");
}

/// Writes EVENTS.in for `Herwig read`, if the events are matched to Herwig 7.
inline void write_herwig_input(const std::string& events, const mcnlo::RunInfo& run,
                               std::uint64_t count, Summary& summary) {
    if (!std::filesystem::is_regular_file(events)) {
        return;
    }
    if (run.shower != "herwig7") {
        remove_herwig_input(events);
        return;
    }
    const std::string file_name = std::filesystem::path{events}.filename().string();
    const std::string stem = file_name.substr(0, file_name.find('.'));
    const std::string name =
        (is_safe_for_herwig(stem) && !stem.empty() ? stem : "events") + "-herwig";
    std::string text = std::string{herwig_input_title} +
                       "\n# `Herwig read` it, and then `Herwig run " + name +
                       ".run`, which writes " + name + R"(.hepmc.
cd /Herwig/EventHandlers
library LesHouches.so
create ThePEG::Cuts NoCuts
create ThePEG::LesHouchesFileReader Reader
)" + herwig_file_name(events) +
                       R"(
set Reader:AllowedToReOpen No
set Reader:WeightWarnings false
set Reader:Cuts NoCuts
set Reader:MomentumTreatment RescaleEnergy
set Reader:PDFA /Herwig/Partons/HardNLOPDF
set Reader:PDFB /Herwig/Partons/HardNLOPDF
create ThePEG::LesHouchesEventHandler LesHouchesHandler
insert LesHouchesHandler:LesHouchesReaders 0 Reader
set LesHouchesHandler:WeightOption VarNegWeight
set LesHouchesHandler:WeightNormalization CrossSection
set LesHouchesHandler:PartonExtractor /Herwig/Partons/PPExtractor
set LesHouchesHandler:CascadeHandler /Herwig/Shower/ShowerHandler
set LesHouchesHandler:HadronizationHandler /Herwig/Hadronization/ClusterHadHandler
set LesHouchesHandler:DecayHandler /Herwig/Decays/DecayHandler

# The matching needs these. Couplings, multiparton interactions, hadronization and decays are yours.
)";
    for (const std::string& command : run.shower_commands) {
        text += mcnlo::text::printable(command) + '\n';
    }
    text += R"(
cd /Herwig/Generators
set EventGenerator:EventHandler /Herwig/EventHandlers/LesHouchesHandler
set EventGenerator:PrintEvent 0
read snippets/HepMC.in
# Herwig passes over an event that it cannot shower. Its .out file then has more attempts than
# events. It makes up for one with the file's first event, and for more reports too short a file.
set EventGenerator:NumberOfEvents )" +
            std::to_string(count) + "\nset /Herwig/Analysis/HepMC:PrintEvent " +
            std::to_string(count) + "\nsaverun " + name + " EventGenerator\n";
    mcnlo::OutputFile file{events + ".in"};
    file.write(text);
    file.close();
    summary.set("herwig_input", events + ".in");
}

}  // namespace program
