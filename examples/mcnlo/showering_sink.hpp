#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "mcnlo/event_sink.hpp"
#include "mcnlo/shower/builtin_shower.hpp"

namespace program {

/// Showers events, if it has a shower, and writes them.
template <class Writer>
class ShoweringSink final : public EventSink {
public:
    ShoweringSink(mcnlo::OutputFile file, const mcnlo::RunInfo& run,
                  const mcnlo::Provenance& provenance, std::optional<mcnlo::BuiltinShower> shower)
        : shower_{std::move(shower)},
          writer_{std::move(file), shower_ ? shower_->run_info() : run, provenance} {}

    [[nodiscard]] std::function<void()> prepare(std::span<mcnlo::Event> events) override {
        if (shower_) {
            for (mcnlo::Event& event : events) {
                (*shower_)(event, event);
            }
        }
        return [this, count = events.size(), block = writer_.format(events)] {
            writer_.write(block);
            events_ += count;
        };
    }

    void close(Summary& summary) override {
        writer_.close();
        // Scripts written for release 1.0.0 read this key.
        summary.set("lost_events", std::uint64_t{0});
        summary.set("events_written", events_);
        if (shower_) {
            summary.set("settings", shower_->run_info().settings);
        }
    }

private:
    std::optional<mcnlo::BuiltinShower> shower_;
    Writer writer_;
    std::uint64_t events_ = 0;
};

}  // namespace program
