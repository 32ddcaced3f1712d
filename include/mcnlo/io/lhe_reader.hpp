#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/lhe_stream.hpp"
#include "mcnlo/io/lhe_cross_section.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo {

/// Streams any program's Les Houches file, of version 1 to 3, plain or gzip. A truncated or damaged
/// file throws InputError with its line.
class LheReader {
public:
    /// Opens the file, and reads its header and its init block.
    explicit LheReader(const std::filesystem::path& path) : stream_{path} {}

    /// Other programs' files give no settings, seed or shower. The cross section is XSECUP's sum.
    [[nodiscard]] const RunInfo& run_info() const { return stream_.preamble().run; }
    /// Which events the file holds, and how they were made.
    [[nodiscard]] const Provenance& provenance() const { return stream_.preamble().provenance; }

    /// False after the last event. Weights are as in the file; mu_r and mu_f are set to SCALUP.
    bool read(Event& event) { return stream_.read(event); }

    /// How many events `read` has given so far.
    [[nodiscard]] std::uint64_t events_read() const { return stream_.events(); }
    /// From 0 to 1; negative for a pipe.
    [[nodiscard]] double fraction_read() const { return stream_.file().fraction_read(); }

    /// From the events read so far: the mean weight if IDWTUP is +-1 or +-4, and XSECUP's sum if it
    /// is +-2 or +-3. MadGraph's event_norm is respected.
    [[nodiscard]] LheCrossSection cross_section() const { return stream_.cross_section(); }
    /// Whether subprocesses may need different factors, as under IDWTUP +-1 and +-2.
    [[nodiscard]] bool weighs_by_process() const {
        return stream_.preamble().init.weighs_by_process();
    }

    /// A line for each way in which the file contradicts itself. Ask after the last event.
    [[nodiscard]] std::vector<std::string> warnings() const { return stream_.warnings(); }

private:
    detail::lhe::Stream stream_;
};

}  // namespace mcnlo
