#pragma once

#include <HepMC3/GenEvent.h>
#include <HepMC3/ReaderAscii.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include "mcnlo/core/text.hpp"
#include "mcnlo/io/detail/hepmc_layout.hpp"
#include "mcnlo/io/detail/input_file.hpp"

namespace mcnlo::detail::hepmc {

/// Hands HepMC3's reader one event at a time, after checking its lines. That reader takes a
/// damaged number for zero and a truncated file for a whole one, and knows neither gzip nor lines.
class Stream {
public:
    explicit Stream(const std::filesystem::path& path) : file_{path} {
        const std::string_view start = file_.peek(4096);
        if (!text::contains(start, opening_line)) {
            file_.fail(start.empty() ? "the file is empty"
                       : text::contains(start, "HepMC::IO_GenEvent")
                           ? "the file is HepMC2, and only HepMC3's ASCII format can be read"
                           : "not a HepMC3 file: it must start with " + std::string{opening_line});
        }
        while (next_line() != opening_line) {
        }
        std::string header;
        while (!at_boundary()) {
            append(header, next_line(), "WAT");
        }
        HepMC3::GenEvent none;
        parse(header + "E 0 0 0\n", none);
    }

    /// False after the last event.
    bool read(HepMC3::GenEvent& event) {
        if (is_finished_ || file_.peek(1) != "E") {
            finish();
            return false;
        }
        std::string_view line = next_line();
        text_.clear();
        append(text_, line, "E");
        line.remove_prefix(1);
        number<std::int64_t>(line);
        vertices_ = number<int>(line);
        particles_ = number<int>(line);
        require(vertices_ >= 0 && particles_ >= 0, "the counts must not be negative");
        particles_seen_ = 0;
        while (!at_boundary()) {
            line = next_line();
            append(text_, line, "UWAPVT");
            check(line);
        }
        if (particles_seen_ != particles_) {
            file_.fail("the event has " + std::to_string(particles_seen_) + " particles, and not " +
                       std::to_string(particles_) + " as its first line says");
        }
        parse(text_, event);
        return true;
    }

    [[nodiscard]] const HepMC3::GenRunInfo& run() const { return *reader_.run_info(); }
    [[nodiscard]] const InputFile& file() const { return file_; }

private:
    bool at_boundary() { return file_.peek(1) == "E" || file_.peek(5) == "HepMC"; }

    std::string_view next_line() {
        std::string_view line;
        if (!file_.through("\n", line) && line != closing_line) {
            file_.fail("the file is truncated: it ends without " + std::string{closing_line});
        }
        return text::trimmed(line);
    }

    void finish() {
        if (is_finished_) {
            return;
        }
        std::string_view line = next_line();
        if (line != closing_line) {
            file_.fail("expected an event or " + std::string{closing_line});
        }
        while (file_.line(line)) {
            if (!text::trimmed(line).empty()) {
                file_.fail("text follows the end of the events: join files with mcnlo merge");
            }
        }
        is_finished_ = true;
    }

    /// Adds a line that starts with one of the letters `kinds`, if it says anything that is used.
    void append(std::string& lines, std::string_view line, std::string_view kinds) const {
        if (line.size() > longest_line || lines.size() > InputFile::max_piece) {
            file_.fail("a line is longer than the limit of 256 KiB, or an event than 64 MiB");
        }
        std::string_view rest = line;
        const std::string_view kind = text::next_word(rest);
        if (kind.size() > 1 || !text::contains(kinds, kind)) {
            file_.fail("HepMC3 has no such line here: " + text::quote(line));
        }
        // HepMC3 would read past the end of these, or take other fields than those checked.
        const std::size_t backslashes = line.size() - (line.find_last_not_of('\\') + 1);
        require(line.find('\0') == line.npos && backslashes % 2 == 0,
                "the line holds a null byte, or ends within an escape");
        const bool is_text = kind == "A" || kind == "T" || kind == "W";
        require(
            is_text || (!text::contains(line, "  ") && line.find_first_of("\t\v\f\r") == line.npos),
            "the fields must be separated by single spaces");
        if (!rest.empty() && kind != "T" && (kind != "A" || is_usable(rest, kinds != "WAT"))) {
            lines.append(line).append("\n");
        }
    }

    /// Whether an attribute has a value, and a name that fits HepMC3's buffer.
    [[nodiscard]] bool is_usable(std::string_view fields, bool has_owner) const {
        const std::string_view all = fields;
        if (has_owner) {
            const int owner = number<int>(fields);
            require(owner >= -vertices_ && owner <= particles_,
                    "the attribute's owner does not exist");
        }
        const std::size_t name = text::next_word(fields).size();
        const std::string_view head = all.substr(0, all.size() - fields.size() + 1);
        return name < 64 && !fields.empty() && !text::contains(head, "  ") &&
               head.find_first_of("\t\v\f\r") == head.npos;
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

    void check(std::string_view line) {
        const std::string_view kind = text::next_word(line);
        if (kind == "P") {
            require(number<int>(line) == ++particles_seen_, "the particles are out of order");
            const int parent = number<int>(line);
            require(parent >= -vertices_ && parent <= particles_, "the parent does not exist");
            number<int>(line);
            for (int component = 0; component < 5; ++component) {
                number<double>(line);
            }
            number<int>(line);
        } else if (kind == "V") {
            check_vertex(line);
        } else if (kind == "W") {
            std::size_t count = 0;
            for (; !text::trimmed(line).empty(); ++count) {
                number<double>(line);
            }
            const std::size_t names = run().weight_names().size();
            require(names == 0 || names == count, "the weights are not as many as their names");
        } else if (kind == "U") {
            const std::string_view unit = text::next_word(line);
            require(unit == "GEV" || unit == "MEV", "the unit must be GEV or MEV");
        }
    }

    void check_vertex(std::string_view line) const {
        const int id = number<int>(line);
        require(id < 0 && id >= -vertices_, "the vertex's number is out of range");
        number<int>(line);
        std::string list{text::next_word(line)};
        require(list.starts_with('[') && list.ends_with(']'), "the vertex lacks its [particles]");
        std::ranges::replace(list, ',', ' ');
        for (auto rest = std::string_view{list}.substr(1, list.size() - 2); !rest.empty();) {
            const int particle = number<int>(rest);
            require(particle > 0 && particle <= particles_, "the vertex's particle does not exist");
        }
    }

    void parse(const std::string& lines, HepMC3::GenEvent& event) {
        stream_.clear();
        stream_.str(lines + std::string{closing_line} + "\n\n");
        try {
            require(reader_.read_event(event), "HepMC3 cannot parse what ends here");
        } catch (const std::logic_error& error) {
            file_.fail("HepMC3 cannot parse what ends here: " + text::printable(error.what()));
        }
    }

    InputFile file_;
    std::istringstream stream_;
    HepMC3::ReaderAscii reader_{stream_};
    std::string text_;
    int vertices_ = 0;  ///< As the event's first line says.
    int particles_ = 0;
    int particles_seen_ = 0;
    bool is_finished_ = false;
};

}  // namespace mcnlo::detail::hepmc
