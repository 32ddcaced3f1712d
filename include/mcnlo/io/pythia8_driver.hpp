#pragma once

// Opt-in, since it needs Pythia 8.310 or later.

#include <Pythia8/Pythia.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/pythia8_feed.hpp"
#include "mcnlo/shower/pythia8_commands.hpp"

namespace mcnlo {

/// The choices of a Pythia8Driver.
struct Pythia8Options {
    /// Further lines for Pythia::readString. They override the run's, but for tunes.
    std::vector<std::string> commands{};
    std::optional<std::uint64_t> seed{};  ///< Of Pythia's random numbers; by default the run's.
};

/// Gives Pythia a command. Throws InputError if Pythia refuses it, or if it sets the beams or the
/// seed, which come from the run.
inline void read_pythia8_command(Pythia8::Pythia& pythia, const std::string& command) {
    if (detail::key_starts_with(command, {"random:"})) {
        throw InputError{text::quote(command) +
                         " would do nothing, since Pythia's random numbers follow mcnlo's seed"};
    }
    if (detail::key_starts_with(command,
                                {"beams:frametype", "beams:lhef", "beams:id", "beams:e"})) {
        throw InputError{text::quote(command) + " cannot change the beams of mcnlo's events"};
    }
    if (!pythia.readString(command, false)) {
        throw InputError{"Pythia does not accept the command " + text::quote(command)};
    }
}

/// Hands a run's settings, events and weights to a Pythia through its Les Houches interface.
///
/// What Pythia makes of an event depends on the settings, the seed and the event's number, and not
/// on the events before it. So threads with a Pythia and a driver each may share a run in any way.
class Pythia8Driver {
public:
    /// Calls `pythia.init()`, so set any hooks before. The Pythia must outlive the driver.
    Pythia8Driver(Pythia8::Pythia& pythia, const RunInfo& run, const Pythia8Options& options = {})
        : pythia_{&pythia},
          feed_{std::make_shared<detail::Pythia8Feed>(run)},
          random_{std::make_shared<detail::Pythia8Random>(options.seed.value_or(run.seed))} {
        for (const std::string& command : pythia8_commands(run, options.commands)) {
            read_pythia8_command(pythia, command);
        }
        pythia.settings.mode("Beams:frameType", 5);
        pythia.setLHAupPtr(feed_);
        pythia.setRndmEnginePtr(random_);
        if (!pythia.init()) {
            std::string message = "Pythia could not start";
            for (const auto& [reason, count] : pythia.logger) {
                message += "; " + text::printable(reason);
            }
            throw InputError{message};
        }
    }

    /// Leaves the complete event in `pythia.event`, and its weights in `pythia.info`. False if
    /// Pythia failed on it or a hook vetoed it: the event is then lost, and no other takes its
    /// place.
    [[nodiscard]] bool shower(const Event& event) {
        if (event.particles.size() < 3 || event.variations.size() != feed_->variations()) {
            detail::refuse_input({"event ", event.number, " needs two incoming particles, an ",
                                  "outgoing one, and a weight for each of the run's variations"});
        }
        random_->start_event(event.number);
        feed_->offer(&event);
        const bool is_complete = pythia_->next();
        const bool is_ignored = feed_->is_waiting();
        feed_->offer(nullptr);
        if (is_ignored) {
            throw InputError{"Pythia did not take mcnlo's event: switch its own processes off"};
        }
        if (!is_complete) {
            ++lost_;
            lost_weight_ += event.weight;
        }
        return is_complete;
    }

    /// How many events were lost so far.
    [[nodiscard]] std::uint64_t lost() const { return lost_; }
    /// The sum of their weights, in pb.
    [[nodiscard]] double lost_weight() const { return lost_weight_; }

private:
    Pythia8::Pythia* pythia_;
    std::shared_ptr<detail::Pythia8Feed> feed_;
    std::shared_ptr<detail::Pythia8Random> random_;
    std::uint64_t lost_ = 0;
    double lost_weight_ = 0.0;
};

}  // namespace mcnlo
