#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/io/lhe_reader.hpp"
#include "mcnlo/io/lhe_writer.hpp"
#include "support/scratch.hpp"

namespace io_support {

class Scratch : public support::Scratch {
public:
    [[nodiscard]] std::filesystem::path file(const std::string& name,
                                             std::string_view bytes) const {
        std::filesystem::remove(path() / name);  // Truncating would make ext4 wait for the disk.
        std::ofstream{path() / name, std::ios::binary} << bytes;
        return path() / name;
    }

    [[nodiscard]] std::ptrdiff_t entries() const {
        return std::distance(std::filesystem::directory_iterator{path()}, {});
    }
};

inline std::string bytes_of(const std::filesystem::path& path) {
    std::string bytes(std::filesystem::file_size(path), '\0');
    std::ifstream{path, std::ios::binary}.read(bytes.data(),
                                               static_cast<std::streamsize>(bytes.size()));
    return bytes;
}

inline std::string replaced(std::string text, const std::string& old, const std::string& with) {
    return text.replace(text.find(old), old.size(), with);
}

inline mcnlo::RunInfo sample_run(std::uint64_t seed = 7, double unit_weight = 120.0) {
    return {.beams = {2212, -2212},
            .beam_energies = {980.0, 980.0},
            .pdf_id = 11000,
            .cross_section = 0.8 * unit_weight,
            .cross_section_error = 0.125,
            .unit_weight = unit_weight,
            .seed = seed,
            .settings = {{"process", "ww"}, {"energy", "1960"}, {"mll", "66 116"}},
            .shower = "pythia8",
            .shower_commands = {"SpaceShower:pTmaxMatch = 1"},
            .variations = {{"MUR2_MUF0.5", "scale", 2.0, 0.5, 0, 11000},
                           {"MUR1_MUF1_PDF11003", "pdf", 1.0, 1.0, 3, 11003}}};
}

/// Event `number` of a run: random numbers in the places of momenta, and a tenth negative.
inline mcnlo::Event sample_event(const mcnlo::RunInfo& run, std::uint64_t number) {
    mcnlo::RandomStream random{run.seed, "io test", number};
    const auto any = [&] { return 2000.0 * (random.uniform() - 0.5); };
    mcnlo::Event event{.weight = random.uniform() < 0.1 ? -run.unit_weight : run.unit_weight,
                       .number = number,
                       .process = random.uniform() < 0.2 ? mcnlo::h_event : mcnlo::s_event,
                       .shower_scale = 1000.0 + any(),
                       .alpha_s = 0.118,
                       .alpha_qed = 0.0078};
    for (std::size_t index = 0; index < run.variations.size(); ++index) {
        event.variations.push_back(event.weight * (0.5 + random.uniform()));
    }
    event.particles = {{2, mcnlo::Status::incoming, {}, {501, 0}, {any(), 0.0, 0.0, any()}},
                       {-2, mcnlo::Status::incoming, {}, {0, 501}, {any(), 0.0, 0.0, any()}}};
    for (int index = 0; index <= event.process; ++index) {
        event.particles.push_back(
            {24, mcnlo::Status::outgoing, {1, 2}, {}, {any(), any(), any(), any()}, 80.385});
    }
    event.particles.back().helicity = std::array{-1.0, 1.0, 0.0, 0.25, 9.0}.at(number % 5);
    return event;
}

inline std::filesystem::path write_sample(const std::filesystem::path& path,
                                          const mcnlo::RunInfo& run, const mcnlo::RunPart& part,
                                          bool says_part = true) {
    mcnlo::LheWriter file{path, run,
                          says_part ? mcnlo::Provenance{{}, {part}} : mcnlo::Provenance{}};
    for (std::uint64_t index = 0; index < part.events; ++index) {
        file.write(sample_event(run, part.first + index));
    }
    file.close();
    return path;
}

inline std::vector<mcnlo::Event> events_of(mcnlo::LheReader& reader) {
    std::vector<mcnlo::Event> events;
    for (mcnlo::Event event; reader.read(event);) {
        events.push_back(event);
    }
    return events;
}

inline std::vector<mcnlo::Event> events_of(const std::filesystem::path& path) {
    mcnlo::LheReader reader{path};
    return events_of(reader);
}

/// Another program's file, with one two-particle event for each weight.
inline std::string foreign_file(int strategy, const std::string& cross_section,
                                const std::vector<std::string>& weights,
                                const std::string& header = "", int first = 1) {
    std::string text = "<LesHouchesEvents version=\"1.0\">\n" + header +
                       "\n<init>\n2212 2212 4000 4000 0 0 7 7 " + std::to_string(strategy) +
                       " 1\n" + cross_section + " 1 81\n</init>\n";
    for (const std::string& weight : weights) {
        const std::string pz = std::to_string(first++);
        text.append("<event>\n2 81 ")
            .append(weight)
            .append(" 91.2 0.0078 0.118\n21 -1 0 0 501 502 0 0 ");
        text.append(pz).append(" ").append(pz).append(
            " 0 0. -1.\n21 -1 0 0 502 501 0 0 -5 5 0 0. 9.\n</event>\n");
    }
    return text + "</LesHouchesEvents>\n";
}

}  // namespace io_support
