#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/lhe_event_format.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo {

/// Writes a Les Houches file of version 3.0 (arXiv:1405.1067), compressed if its name ends in
/// ".gz". The file appears only in close().
class LheWriter {
public:
    /// Events that are formatted and compressed.
    using Block = OutputFile::Chunk;

    /// `path` is a string or a std::filesystem::path.
    LheWriter(const std::filesystem::path& path, const RunInfo& run,
              const Provenance& provenance = {})
        : LheWriter{OutputFile{path}, run, provenance} {}

    /// For a file that was opened before a long integration, to learn early if it can be written.
    LheWriter(OutputFile file, const RunInfo& run, const Provenance& provenance = {})
        : file_{std::move(file)}, format_{run} {
        file_.write(detail::lhe::header(run, provenance));
    }

    void write(const Event& event) { file_.write(text_of(event, scratch_)); }

    /// The costly part of writing. Any number of threads may call it, also while another writes.
    [[nodiscard]] Block format(std::span<const Event> events) const {
        std::string text;
        if (!events.empty()) {
            text.reserve(events.size() * format_.max_size(events.front()) * 2 / 3);
        }
        std::vector<char> scratch;
        for (const Event& event : events) {
            text += text_of(event, scratch);
        }
        return file_.encode(std::move(text));
    }

    void write(const Block& block) { file_.write(block); }

    /// Without this call, everything that was written is discarded.
    void close() {
        file_.write(detail::lhe::closing_tag);
        file_.close();
    }

private:
    [[nodiscard]] std::string_view text_of(const Event& event, std::vector<char>& scratch) const {
        if (const std::size_t size = format_.max_size(event); scratch.size() < size) {
            scratch.resize(size);
        }
        return format_.put(scratch.data(), event);
    }

    OutputFile file_;
    detail::lhe::EventFormat format_;
    std::vector<char> scratch_;
};

}  // namespace mcnlo
