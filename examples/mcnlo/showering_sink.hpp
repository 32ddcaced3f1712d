#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event_sink.hpp"
#include "mcnlo/progress.hpp"
#include "mcnlo/shower/builtin_shower.hpp"

namespace program {

/// Showers events, if it has a shower, and writes those that are not lost.
template <class Writer>
class ShoweringSink final : public EventSink {
public:
    ShoweringSink(mcnlo::OutputFile file, const mcnlo::RunInfo& run,
                  const mcnlo::Provenance& provenance, std::optional<mcnlo::BuiltinShower> shower)
        : shower_{std::move(shower)},
          writer_{std::move(file), shower_ ? shower_->run_info() : run, provenance} {}

    [[nodiscard]] std::function<void()> prepare(std::span<mcnlo::Event> events) override {
        std::size_t kept = 0;
        for (const mcnlo::Event& event : events) {
            if (!shower_ || (*shower_)(event, events[kept])) {
                ++kept;
            }
        }
        return [this, kept, all = events.size(), block = writer_.format(events.first(kept))] {
            writer_.write(block);
            events_ += all;
            lost_ += all - kept;
        };
    }

    void close(Summary& summary) override {
        if (lost_ > 0 && lost_ == events_) {
            throw mcnlo::NumericalError{
                "the shower lost every event: the beams have too little energy for its cutoffs"};
        }
        writer_.close();
        summary.set("lost_events", lost_);
        summary.set("events_written", events_ - lost_);
        if (shower_) {
            summary.set("settings", shower_->run_info().settings);
        }
        if (lost_ > 0) {
            warn("the shower found no phase space for " + std::to_string(lost_) + " of " +
                 std::to_string(events_) +
                 " events, and left them out; that may bias the rest by about as much");
        }
    }

private:
    std::optional<mcnlo::BuiltinShower> shower_;
    Writer writer_;
    std::uint64_t events_ = 0;
    std::uint64_t lost_ = 0;
};

}  // namespace program
