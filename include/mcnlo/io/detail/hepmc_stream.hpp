#pragma once

#include <HepMC3/GenEvent.h>
#include <HepMC3/ReaderAscii.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/io/detail/hepmc_graph.hpp"
#include "mcnlo/io/detail/hepmc_layout.hpp"
#include "mcnlo/io/detail/input_file.hpp"

namespace mcnlo::detail::hepmc {

/// Where the listing starts in a file's first bytes, after what a job has printed; or npos.
[[nodiscard]] inline std::size_t start_of_listing(InputFile& file) {
    const std::string_view start = file.peek(std::size_t{1} << 20U);
    const std::size_t heading = start.find("HepMC::");
    if (start.find("<LesHouchesEvents") < heading) {
        return start.npos;
    }
    // HepMC3's reader does not ask for a heading.
    std::string_view words = start;
    const bool is_event = text::next_word(words) == "E" &&
                          text::to_number<std::int64_t>(text::next_word(words)) &&
                          text::to_number<int>(text::next_word(words));
    return is_event ? 0 : heading;
}

/// Reads one event at a time into HepMC3's record. HepMC3's own reader gets only the run's lines:
/// it takes a damaged number for zero and a truncated file for a whole one, and knows neither gzip
/// nor lines. Like it, this passes over other text, and reads files that were joined with cat.
class Stream {
public:
    explicit Stream(const std::filesystem::path& path) : file_{path} {
        const std::size_t start = start_of_listing(file_);
        if (start == std::string_view::npos) {
            const bool is_wide = text::contains(file_.peek(4096), {"H\0e\0p\0M", 7});
            file_.fail(file_.peek(1).empty() ? "the file is empty"
                       : is_wide             ? "the file is UTF-16 text; save it as ASCII or UTF-8"
                                 : "not a HepMC3 file: it lacks " + std::string{opening_line});
        }
        require(text::contains(file_.peek(4096), "\n") || !text::contains(file_.peek(4096), "\r"),
                "the lines end in CR alone; save the file with LF or CRLF");
        for (auto lines = std::ranges::count(file_.peek(start), '\n'); lines > 0; --lines) {
            next_line();
        }
        read_heading();
    }

    /// Some programs never write the last line. A cut between two events then goes unnoticed.
    void allow_open_end() { may_be_open_ = true; }

    /// False after the last event.
    bool read(HepMC3::GenEvent& event) {
        if (!pass_to_event()) {
            return false;
        }
        std::string_view line = next_line();
        line.remove_prefix(1);
        HepMC3::GenEventData data{};
        data.event_number = static_cast<int>(number<std::int64_t>(line));
        data.momentum_unit = HepMC3::Units::GEV;
        data.length_unit = HepMC3::Units::MM;
        vertices_ = number<int>(line);
        particles_ = number<int>(line);
        require(vertices_ >= 0 && particles_ >= 0, "the counts must not be negative");
        Graph graph;
        for (std::size_t size = 0; !at_boundary();) {
            line = next_line();
            size += line.size();
            require(size <= InputFile::max_piece, "the event is longer than the limit of 64 MiB");
            read_line(line, data, graph);
        }
        const auto seen = std::ssize(data.particles);
        if (file_.peek(1).empty() && (!may_be_open_ || seen != particles_)) {
            refuse_open_end();
        }
        if (seen != particles_) {
            file_.fail("the event has " + std::to_string(seen) + " particles, and not " +
                       std::to_string(particles_) + " as its first line says");
        }
        require(!graph.lacks_vertex(),
                "a particle of the event comes from a vertex without a line");
        graph.link(data);
        event.read_data(data);
        return true;
    }

    /// Of the listing that the last event is in.
    [[nodiscard]] const HepMC3::GenRunInfo& run() const { return *reader_->run_info(); }
    /// How many listings have begun.
    [[nodiscard]] std::size_t listings() const { return listings_; }
    [[nodiscard]] const InputFile& file() const { return file_; }

    [[nodiscard]] std::vector<std::string> warnings() const {
        std::vector<std::string> lines;
        if (was_left_open_) {
            lines.push_back(sentence({"it may be truncated, since it lacks ", closing_line}));
        }
        if (!first_stray_.empty()) {
            lines.push_back("lines that are not HepMC3 are passed over, such as " + first_stray_);
        }
        return lines;
    }

private:
    bool at_event() { return file_.peek(2) == "E " || file_.peek(2) == "E\t"; }
    bool at_boundary() { return at_event() || file_.peek(5) == "HepMC" || file_.peek(1).empty(); }
    bool at_closing_line() { return file_.peek(closing_line.size()) == closing_line; }

    [[noreturn]] void refuse_open_end() const {
        file_.fail("the file is truncated: it ends without " + std::string{closing_line});
    }

    std::string_view next_line() {
        std::string_view line;
        const bool is_whole = file_.through("\n", line);
        line = text::trimmed(line);
        if (!is_whole && is_open_ && line != closing_line) {
            refuse_open_end();
        }
        return line;
    }

    /// The lines from the start of a listing to its first event.
    void read_heading() {
        is_open_ = true;
        ++listings_;
        std::string header;
        while (!at_event() && !at_closing_line() && !file_.peek(1).empty()) {
            const std::string_view line = next_line();
            require(!line.starts_with("HepMC::IO_"),
                    "the file is HepMC2, and only HepMC3's ASCII format can be read");
            if (!line.starts_with("HepMC::")) {
                append_run_line(header, line);
            }
        }
        reader_ = std::make_unique<HepMC3::ReaderAscii>(stream_);
        stream_.clear();
        stream_.str(header + "E 0 0 0\n" + std::string{closing_line} + "\n\n");
        try {
            HepMC3::GenEvent none;
            require(reader_->read_event(none), "HepMC3 cannot parse what ends here");
        } catch (const std::logic_error& error) {
            file_.fail("HepMC3 cannot parse what ends here: " + text::printable(error.what()));
        }
    }

    bool pass_to_event() {
        while (!at_event()) {
            const bool is_at_end = file_.peek(1).empty();
            const bool starts_listing = file_.peek(7) == "HepMC::" && !at_closing_line();
            if (is_open_ && (is_at_end || starts_listing)) {
                if (!may_be_open_) {
                    refuse_open_end();
                }
                was_left_open_ = true;
            }
            if (is_at_end) {
                return false;
            }
            if (starts_listing) {
                read_heading();
            } else if (next_line() == closing_line) {
                is_open_ = false;
            }
        }
        is_open_ = true;
        return true;
    }

    /// Removes the letter that says what a line holds, which must be one of `kinds`. Gives a blank
    /// for a line that is not HepMC3's at all.
    char take_kind(std::string_view& line, std::string_view kinds) {
        const std::string_view whole = line;
        const std::string_view kind = text::next_word(line);
        if (kind.empty() || !text::contains("EUWAPVT", kind.substr(0, 1)) ||
            (kind.size() > 1 && !text::contains("-0123456789", kind.substr(1, 1)))) {
            if (first_stray_.empty() && !kind.empty() && !kind.starts_with('#')) {
                first_stray_ = text::quote(whole);
            }
            return ' ';
        }
        if (kind.size() > 1 || !text::contains(kinds, kind)) {
            file_.fail("HepMC3 has no such line here: " + text::quote(whole));
        }
        return kind.front();
    }

    /// Adds the weights' names, or an attribute that has a value and fits HepMC3's buffers.
    void append_run_line(std::string& lines, std::string_view line) {
        require(line.size() <= longest_line && lines.size() <= InputFile::max_piece,
                "a line is longer than the limit of 256 KiB, or the header than 64 MiB");
        const char kind = take_kind(line, "WAT");
        if ((kind != 'W' && kind != 'A') || line.empty()) {
            return;
        }
        // HepMC3 would read past the end of these.
        const std::size_t backslashes = line.size() - (line.find_last_not_of('\\') + 1);
        require(line.find('\0') == line.npos && backslashes % 2 == 0,
                "the line holds a null byte, or ends within an escape");
        if (kind == 'W') {
            lines += sentence({"W ", text::trimmed(line), "\n"});
        } else if (const auto name = text::next_word(line); name.size() < 64 && !line.empty()) {
            lines += sentence({"A ", name, " ", text::trimmed(line), "\n"});
        }
    }

    template <class Value>
    Value number(std::string_view& fields) const {
        const std::string_view word = text::next_word(fields);
        const auto value = text::to_number<Value>(word);
        if (!value) {
            file_.fail("expected a finite number, not " + text::quote(word));
        }
        return *value;
    }

    void require(bool condition, const char* what) const {
        if (!condition) {
            file_.fail(what);
        }
    }

    void read_line(std::string_view line, HepMC3::GenEventData& data, Graph& graph) {
        const char kind = take_kind(line, "UWAPVT");
        if (kind == 'P') {
            read_particle(line, data, graph);
        } else if (kind == 'V') {
            read_vertex(line, graph);
        } else if (kind == 'W') {
            for (data.weights.clear(); !line.empty();) {
                data.weights.push_back(number<double>(line));
            }
            const std::size_t names = run().weight_names().size();
            require(names == 0 || names == data.weights.size(),
                    "the weights are not as many as their names");
        } else if (kind == 'U') {
            const std::string unit = text::lower_case(text::next_word(line));
            require(unit == "gev" || unit == "mev", "the unit must be GEV or MEV");
            data.momentum_unit = unit == "gev" ? HepMC3::Units::GEV : HepMC3::Units::MEV;
        } else if (kind == 'A') {
            const int owner = number<int>(line);
            require(owner >= -vertices_ && owner <= particles_,
                    "the attribute's owner does not exist");
            // No attribute of a vertex is used, nor any with escapes.
            if (const auto name = text::next_word(line); owner >= 0 && !line.empty()) {
                data.attribute_id.push_back(owner);
                data.attribute_name.emplace_back(name);
                data.attribute_string.emplace_back(text::trimmed(line));
            }
        }
    }

    void read_particle(std::string_view line, HepMC3::GenEventData& data, Graph& graph) const {
        require(number<int>(line) == std::ssize(data.particles) + 1,
                "the particles are out of order");
        const int parent = number<int>(line);
        require(parent >= -vertices_ && parent <= particles_, "the parent does not exist");
        graph.add_particle(parent);
        HepMC3::GenParticleData& particle = data.particles.emplace_back();
        particle.pid = number<int>(line);
        particle.momentum = {number<double>(line), number<double>(line), number<double>(line),
                             number<double>(line)};
        particle.mass = number<double>(line);
        particle.is_mass_set = true;
        particle.status = number<int>(line);
    }

    void read_vertex(std::string_view line, Graph& graph) const {
        const int id = number<int>(line);
        require(id < 0 && id >= -vertices_, "the vertex's number is out of range");
        graph.add_vertex(id);
        number<int>(line);
        line = text::trimmed(line);
        require(line.starts_with('[') && text::contains(line, "]"),
                "the vertex lacks its [particles]");
        std::string list{line.substr(1, line.find(']') - 1)};
        std::ranges::replace(list, ',', ' ');
        for (std::string_view rest = text::trimmed(list); !rest.empty();) {
            const int particle = number<int>(rest);
            require(particle >= 0 && particle <= particles_,
                    "the vertex's particle does not exist");
            if (particle > 0) {
                graph.add_incoming(id, particle);
            }
        }
    }

    InputFile file_;
    std::istringstream stream_;
    std::unique_ptr<HepMC3::ReaderAscii> reader_;
    int vertices_ = 0;  ///< As the event's first line says.
    int particles_ = 0;
    std::size_t listings_ = 0;
    std::string first_stray_;
    bool is_open_ = false;  ///< Between a listing's first line and its last.
    bool may_be_open_ = false;
    bool was_left_open_ = false;
};

}  // namespace mcnlo::detail::hepmc
