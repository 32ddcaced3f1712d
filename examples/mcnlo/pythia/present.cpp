// Pythia 8 on all threads.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/io/pythia8_driver.hpp"
#include "mcnlo/io/pythia8_hepmc_writer.hpp"
#include "mcnlo/progress.hpp"
#include "mcnlo/pythia_job.hpp"
#include "mcnlo/sampling/ordered_map.hpp"

namespace program {
namespace {

std::unique_ptr<Pythia8::Pythia> quiet_pythia() {
    auto pythia = std::make_unique<Pythia8::Pythia>(MCNLO_PYTHIA8_DATA, false);
    pythia->readString("Print:quiet = on");
    return pythia;
}

struct Worker {
    Worker(const mcnlo::RunInfo& run, const mcnlo::Pythia8Options& options)
        : driver{*pythia, run, options} {
        // Each worker would repeat the messages of the start.
        pythia->logger.errorReset();
    }

    std::unique_ptr<Pythia8::Pythia> pythia = quiet_pythia();
    mcnlo::Pythia8Driver driver;
};

/// Pythia takes a thousand times as long as the generator, whose blocks would leave threads idle.
/// So events wait here, and the threads then take them one by one.
class PythiaSink final : public EventSink {
public:
    PythiaSink(mcnlo::OutputFile file, const mcnlo::RunInfo& run, std::uint64_t events,
               const Options& options)
        : run_{run},
          chosen_{options.lines("pythia-set"),
                  options.given("seed") ? options.count("seed") : run.seed},
          writer_{std::move(file), run, mcnlo::pythia8_commands(run, chosen_.commands)},
          threads_{options.threads()},
          expected_{events},
          progress_{"pythia8", options} {
        for (const std::string& line : mcnlo::pythia8_warnings(run, chosen_.commands)) {
            warn(line);
        }
    }

    [[nodiscard]] bool shows_progress() const override { return true; }

    [[nodiscard]] std::function<void()> prepare(std::span<mcnlo::Event> events) override {
        return [this, copies = std::vector<mcnlo::Event>{events.begin(), events.end()}] {
            waiting_.insert(waiting_.end(), copies.begin(), copies.end());
            if (waiting_.size() >= std::size_t{100} * threads_) {
                shower_waiting();
            }
        };
    }

    void close(Summary& summary) override {
        shower_waiting();
        refuse_great_losses();
        writer_.close();
        progress_.finish(std::to_string(done_ - lost_) + " events");
        summary.set("events_written", done_ - lost_);
        summary.set("lost_events", lost_);
        summary.set("lost_sigma_pb", lost_weight_ / static_cast<double>(done_));
        summary.set("pythia_version", mcnlo::text::to_text(PYTHIA_VERSION));
        summary.set("pythia_settings", mcnlo::pythia8_commands(run_, chosen_.commands));
        summary.set("pythia_messages", messages());
        if (lost_ > 0) {
            warn(losses() + ", with " + percent(lost_weight_ / all_weight_) +
                 " of the cross section. The file states the whole of it, so the other events "
                 "stand in for them; --summary lists Pythia's messages");
        }
    }

private:
    using Block = mcnlo::Pythia8HepMCWriter::Block;

    void shower_waiting() {
        auto hard = waiting_.begin();
        mcnlo::ordered_map(
            waiting_.size(), threads_, [&](std::uint64_t task) { return shower(waiting_[task]); },
            [&](const std::optional<Block>& block) { take(block, (hard++)->weight); });
        waiting_.clear();
        // A long job that is bound to fail stops early.
        if (done_ >= 1000) {
            refuse_great_losses();
        }
    }

    /// On any thread.
    [[nodiscard]] std::optional<Block> shower(const mcnlo::Event& event) {
        std::unique_ptr<Worker> worker = idle_worker();
        std::optional<Block> block;
        if (worker->driver.shower(event)) {
            block = writer_.format(worker->pythia->event, event);
        }
        const std::lock_guard lock{mutex_};
        idle_.push_back(std::move(worker));
        return block;
    }

    [[nodiscard]] std::unique_ptr<Worker> idle_worker() {
        if (const std::lock_guard lock{mutex_}; !idle_.empty()) {
            std::unique_ptr<Worker> worker = std::move(idle_.back());
            idle_.pop_back();
            return worker;
        }
        return std::make_unique<Worker>(run_, chosen_);
    }

    void take(const std::optional<Block>& block, double weight) {
        ++done_;
        all_weight_ += weight;
        if (block) {
            writer_.write(*block);
        } else {
            ++lost_;
            lost_weight_ += weight;
        }
        progress_.update(
            expected_ > 0 ? static_cast<double>(done_) / static_cast<double>(expected_) : -1.0,
            std::to_string(done_) + " events");
    }

    [[nodiscard]] std::string losses() const {
        return "Pythia failed on " + std::to_string(lost_) + " of " + std::to_string(done_) +
               " events";
    }

    /// Beyond a tenth, what is left is no sample of the process.
    void refuse_great_losses() const {
        if (10 * lost_ > done_) {
            const std::vector<std::string> all = messages();
            throw mcnlo::NumericalError{losses() + (all.empty() ? "" : ": " + all.front())};
        }
    }

    /// With their counts. By the alphabet, aborts come before errors and warnings.
    [[nodiscard]] std::vector<std::string> messages() const {
        std::map<std::string, int> counts;
        for (const auto& worker : idle_) {
            for (const auto& [message, count] : worker->pythia->logger) {
                counts[message] += count;
            }
        }
        std::vector<std::string> lines;
        lines.reserve(counts.size());
        for (const auto& [message, count] : counts) {
            lines.push_back(std::string{mcnlo::text::trimmed(message)} + " (" +
                            std::to_string(count) + " times)");
        }
        return lines;
    }

    mcnlo::RunInfo run_;
    mcnlo::Pythia8Options chosen_;
    mcnlo::Pythia8HepMCWriter writer_;
    unsigned threads_;
    std::uint64_t expected_;
    Progress progress_;
    std::vector<mcnlo::Event> waiting_;
    std::mutex mutex_;  ///< For idle_.
    std::vector<std::unique_ptr<Worker>> idle_;
    std::uint64_t done_ = 0;
    std::uint64_t lost_ = 0;
    double all_weight_ = 0.0;
    double lost_weight_ = 0.0;
};

}  // namespace

bool has_pythia() {
    return true;
}

void require_pythia(const std::vector<std::string>& commands) {
    // Pythia would prefer the variable, which may belong to another version. No thread runs yet.
    if (std::filesystem::is_directory(MCNLO_PYTHIA8_DATA)) {
        unsetenv("PYTHIA8DATA");  // NOLINT(concurrency-mt-unsafe)
    }
    const auto pythia = quiet_pythia();
    for (const std::string& command : commands) {
        mcnlo::read_pythia8_command(*pythia, command);
    }
}

std::unique_ptr<EventSink> pythia_sink(mcnlo::OutputFile file, const mcnlo::RunInfo& run,
                                       std::uint64_t events, const Options& options) {
    return std::make_unique<PythiaSink>(std::move(file), run, events, options);
}

}  // namespace program
