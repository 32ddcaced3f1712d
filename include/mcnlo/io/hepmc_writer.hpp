#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/hepmc_format.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo {

/// Writes a HepMC3 ASCII file, compressed if its name ends in ".gz". It adds the beams to each
/// event, and the diquark that a valence quark leaves. The file appears only in close().
/// Link with HepMC3.
class HepMCWriter {
public:
    /// Events that are formatted and compressed.
    using Block = OutputFile::Chunk;

    HepMCWriter(const std::filesystem::path& path, const RunInfo& run,
                const Provenance& provenance = {})
        : HepMCWriter{OutputFile{path}, run, provenance} {}

    /// For a file that was opened before a long integration, to learn early if it can be written.
    HepMCWriter(OutputFile file, const RunInfo& run, const Provenance& provenance = {})
        : file_{std::move(file)},
          run_{std::make_unique<const RunInfo>(run)},
          formatter_{std::make_unique<detail::hepmc::Formatter>(*run_)} {
        file_.write(detail::hepmc::header(run, provenance));
    }

    void write(const Event& event) {
        formatter_->add(event);
        file_.write(formatter_->take());
    }

    /// The costly part of writing. Any number of threads may call it, also while another writes.
    [[nodiscard]] Block format(std::span<const Event> events) const {
        detail::hepmc::Formatter formatter{*run_};
        for (const Event& event : events) {
            formatter.add(event);
        }
        return file_.encode(formatter.take());
    }

    void write(const Block& block) { file_.write(block); }

    /// Without this call, everything that was written is discarded.
    void close() {
        file_.write(std::string{detail::hepmc::closing_line} + "\n\n");
        file_.close();
    }

private:
    OutputFile file_;
    std::unique_ptr<const RunInfo> run_;
    std::unique_ptr<detail::hepmc::Formatter> formatter_;
};

}  // namespace mcnlo
