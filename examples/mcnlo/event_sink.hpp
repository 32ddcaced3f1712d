#pragma once

#include <functional>
#include <memory>
#include <span>

#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/output_file.hpp"
#include "mcnlo/io/provenance.hpp"
#include "mcnlo/options.hpp"
#include "mcnlo/physics.hpp"
#include "mcnlo/summary.hpp"

namespace program {

/// Where `generate` puts its events.
class EventSink {
public:
    virtual ~EventSink() = default;

    /// Does the costly work, on several worker threads at once. The function that it returns writes
    /// the result, and is called in order on the main thread.
    [[nodiscard]] virtual std::function<void()> prepare(std::span<mcnlo::Event> events) = 0;
    virtual void close(Summary& summary) = 0;
    /// Whether it is slow enough to report its own progress.
    [[nodiscard]] virtual bool shows_progress() const { return false; }
};

[[nodiscard]] OptionList built_in_shower_options();

/// The built-in shower, into a HepMC3 file.
[[nodiscard]] std::unique_ptr<EventSink> hepmc_sink(
    mcnlo::OutputFile file, const mcnlo::RunInfo& run, const mcnlo::Provenance& provenance,
    const mcnlo::Matched& matched, const mcnlo::AnyDensity& density, const Options& options);

}  // namespace program
