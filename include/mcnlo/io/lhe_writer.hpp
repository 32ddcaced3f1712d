#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/lhe_scratch.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo {

namespace detail::lhe {
class EventFormat;
}

/// Writes a Les Houches file of version 3.0 (arXiv:1405.1067), compressed if its name ends in
/// ".gz". The file appears only in close().
class LheWriter {
public:
    /// Events that are formatted and compressed.
    using Block = OutputFile::Chunk;

    /// `path` is a string or a std::filesystem::path.
    LheWriter(const std::filesystem::path& path, const RunInfo& run,
              const Provenance& provenance = {});

    /// For a file that was opened before a long integration, to learn early if it can be written.
    LheWriter(OutputFile file, const RunInfo& run, const Provenance& provenance = {});

    /// Appends an event, or a block that `format` made.
    void write(const Event& event);

    /// The costly part of writing. Any number of threads may call it, also while another writes.
    [[nodiscard]] Block format(std::span<const Event> events) const;

    void write(const Block& block);

    /// Without this call, everything that was written is discarded.
    void close();

private:
    OutputFile file_;
    std::shared_ptr<const detail::lhe::EventFormat> format_;
    detail::lhe::Scratch scratch_;
};

}  // namespace mcnlo

#ifndef MCNLO_COMPILED
#include "mcnlo/io/lhe_writer-inl.hpp"
#endif
