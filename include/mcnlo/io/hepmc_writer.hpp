#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/hepmc_format.hpp"
#include "mcnlo/io/detail/hepmc_header.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo {

/// Writes a HepMC3 ASCII file, compressed if its name ends in ".gz". It adds the beams to each
/// event, and the diquark that a valence quark leaves. The file appears only in close().
class HepMCWriter {
public:
    /// Events that are formatted and compressed.
    using Block = OutputFile::Chunk;

    HepMCWriter(const std::filesystem::path& path, const RunInfo& run,
                const Provenance& provenance = {})
        : HepMCWriter{OutputFile{path}, run, provenance} {}

    /// For a file that was opened before a long integration, to learn early if it can be written.
    HepMCWriter(OutputFile file, const RunInfo& run, const Provenance& provenance = {})
        : file_{std::move(file)}, format_{run} {
        file_.write(detail::hepmc::header(run, provenance));
    }

    /// Appends an event, or a block that `format` made.
    void write(const Event& event) {
        scratch_.clear();
        format_.append(scratch_, event);
        file_.write(scratch_);
    }

    /// The costly part of writing. Any number of threads may call it, also while another writes.
    [[nodiscard]] Block format(std::span<const Event> events) const {
        std::string text;
        for (const Event& event : events) {
            format_.append(text, event);
        }
        return file_.encode(std::move(text));
    }

    void write(const Block& block) { file_.write(block); }

    /// Without this call, everything that was written is discarded.
    void close() {
        file_.write(std::string{detail::hepmc::closing_line} + "\n\n");
        file_.close();
    }

private:
    OutputFile file_;
    detail::hepmc::EventFormat format_;
    std::string scratch_;
};

}  // namespace mcnlo
