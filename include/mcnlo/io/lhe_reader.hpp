#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <string>
#include <utility>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/lhe_stream.hpp"
#include "mcnlo/io/provenance.hpp"

namespace mcnlo {

/// What a Les Houches file says of its cross section.
struct LheCrossSection {
    double value = std::numeric_limits<double>::quiet_NaN();  ///< pb.
    double error = std::numeric_limits<double>::quiet_NaN();  ///< pb.
    double weight_factor = 1.0;  ///< The mean of this times the weight is `value`.
    std::string missing{};       ///< Why there is none. Empty if there is one.
};

/// Streams any program's Les Houches file, of version 1 to 3, plain or gzip. A truncated or damaged
/// file throws InputError with its line.
class LheReader {
public:
    explicit LheReader(const std::filesystem::path& path) : stream_{path} {}

    /// Other programs' files give no settings, seed or shower. The cross section is XSECUP's sum.
    [[nodiscard]] const RunInfo& run_info() const { return stream_.preamble().run; }
    [[nodiscard]] const Provenance& provenance() const { return stream_.preamble().provenance; }

    /// False after the last event. Weights are as in the file; mu_r and mu_f are set to SCALUP.
    bool read(Event& event) {
        if (!stream_.read(event)) {
            return false;
        }
        const double step = event.weight - mean_;  // Welford's update.
        mean_ += step / static_cast<double>(stream_.events());
        spread_ += step * (event.weight - mean_);
        return true;
    }

    [[nodiscard]] std::uint64_t events_read() const { return stream_.events(); }
    /// From 0 to 1; negative for a pipe.
    [[nodiscard]] double fraction_read() const { return stream_.file().fraction_read(); }

    /// From the events read so far: the mean weight if IDWTUP is +-1 or +-4, and XSECUP's sum if it
    /// is +-2 or +-3. MadGraph's event_norm is respected.
    [[nodiscard]] LheCrossSection cross_section() const {
        const detail::lhe::Preamble& file = stream_.preamble();
        const RunInfo& run = file.run;
        const std::string idwtup = "IDWTUP is " + std::to_string(file.strategy);
        if (file.strategy == 0 || file.strategy < -4 || file.strategy > 4) {
            return {.missing = idwtup + ", and the accord defines only 1 to 4 and their negatives"};
        }
        const auto count = static_cast<double>(events_read());
        if (count == 0.0) {
            return {.missing = "there are no events"};
        }
        const int strategy = std::abs(file.strategy);
        if (file.event_norm == "sum" ||
            ((strategy == 1 || strategy == 4) && file.event_norm != "unity")) {
            const double factor = file.event_norm == "sum" ? count : 1.0;
            const double error = factor * std::sqrt(spread_ / (count * std::max(count - 1.0, 1.0)));
            // Equal weights have no spread, but they have the error of the integration.
            return {factor * mean_, std::max(error, run.cross_section_error), factor};
        }
        const bool is_placeholder =
            std::ranges::all_of(file.subprocesses, [](const detail::lhe::Subprocess& line) {
                return line.cross_section == 0.0 ||
                       (std::abs(line.cross_section) == 1.0 && std::abs(line.error) == 1.0);
            });
        if (is_placeholder) {
            return {.missing = idwtup + ", so it should be XSECUP, which holds only a placeholder"};
        }
        if (mean_ == 0.0) {
            return {.missing = "the weights add up to zero"};
        }
        return {run.cross_section, run.cross_section_error, run.cross_section / mean_};
    }

private:
    detail::lhe::Stream stream_;
    double mean_ = 0.0;
    double spread_ = 0.0;
};

}  // namespace mcnlo
