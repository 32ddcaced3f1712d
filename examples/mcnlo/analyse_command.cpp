#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <future>
#include <iostream>
#include <iterator>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/command.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/histogram_output.hpp"
#include "mcnlo/io/hepmc_reader.hpp"
#include "mcnlo/io/lhe_reader.hpp"

namespace program {
namespace {

using mcnlo::Event;
using mcnlo::Histograms;
using mcnlo::InputError;

using mcnlo::LheCrossSection;

LheCrossSection normalisation_of(const mcnlo::LheReader& reader, double /*mean_weight*/) {
    return reader.cross_section();
}

/// Other programs' weights may be in any unit, so their stated cross section counts, as in Rivet.
LheCrossSection normalisation_of(const mcnlo::HepMCReader& reader, double mean_weight) {
    if (!reader.run_info().settings.empty()) {
        return {.value = mean_weight,
                .error = 0.0,
                .stated_error = reader.run_info().cross_section_error};
    }
    const mcnlo::Estimate stated = reader.cross_section().value_or(mcnlo::Estimate{});
    if (stated.value == 0.0 || stated.value == -1.0 || stated == mcnlo::Estimate{1.0, 1.0}) {
        return {.missing = "no event states one, but for placeholders"};
    }
    if (mean_weight == 0.0) {
        return {.missing = "the weights add up to zero"};
    }
    return {.value = stated.value,
            .error = stated.error,
            .weight_factor = stated.value / mean_weight,
            .stated_error = stated.error};
}

bool weighs_by_process(const mcnlo::LheReader& reader) {
    return reader.weighs_by_process();
}
bool weighs_by_process(const mcnlo::HepMCReader& /*reader*/) {
    return false;
}

/// Histograms for each subprocess that has a normalisation of its own, or one set for all.
using ByProcess = std::map<int, Histograms>;

void add_to(ByProcess& sum, ByProcess more) {
    sum.merge(more);
    for (const auto& [process, histograms] : more) {
        sum.at(process).merge(histograms);
    }
}

/// The next events. The size depends on the file alone, and so the order of all sums does.
template <class Reader>
std::vector<Event> next_block(Reader& reader) {
    std::vector<Event> events;
    Event event;
    for (std::size_t size = 0; size < 30'000 && reader.read(event);) {
        size += 1 + event.particles.size() + event.variations.size() / 8;
        events.push_back(event);
    }
    return events;
}

/// Pools the events of files of one calculation. This thread reads, and the others analyse.
class FileAnalyser {
public:
    explicit FileAnalyser(const Options& options)
        : options_{options}, progress_{"analyse", options} {
        for (const std::string& path : options.files()) {
            // Looking into a pipe would use it up.
            std::error_code ignored;
            if (std::filesystem::is_other(path, ignored) ? has_hepmc_suffix(path)
                                                         : mcnlo::is_hepmc_file(path)) {
                add(path, mcnlo::HepMCReader{path, mcnlo::HepMCReader::Ending::optional});
            } else {
                add(path, mcnlo::LheReader{path});
            }
            ++files_done_;
        }
        progress_.finish(std::to_string(histograms().samples()) + " events");
        for (const std::string& line : warnings_) {
            warn(line);
        }
    }

    [[nodiscard]] const Histograms& histograms() const { return pool_->all; }
    [[nodiscard]] const mcnlo::Settings& settings() const { return pool_->run.settings; }
    [[nodiscard]] bool is_normalised() const { return is_normalised_; }
    [[nodiscard]] double negative_fraction() const { return negative_ / events(); }

    /// The spread of the weights misses the error of the integration that set their size.
    [[nodiscard]] mcnlo::Estimate cross_section() const {
        const mcnlo::Bin total = histograms().at("total").total;
        return {total.value, std::max(total.error, stated_errors_ / events())};
    }

private:
    struct Pool {
        mcnlo::RunInfo run;
        Histograms empty;
        Histograms all = empty;
    };

    [[nodiscard]] double events() const { return static_cast<double>(histograms().samples()); }

    template <class Reader>
    void add(const std::string& path, Reader reader) {
        std::vector<Event> block = next_block(reader);
        if (block.empty()) {
            throw InputError{path + " holds no events"};
        }
        const mcnlo::RunInfo& run = reader.run_info();
        if (!pool_) {
            pool_ = std::make_unique<Pool>(Pool{
                run, Histograms{make_analysis(options_, block, run.settings), run.variations}});
        }
        refuse_other_physics(path, run);
        refuse_repeats(path, reader.provenance(), block.front());

        ByProcess own;
        const bool is_split = weighs_by_process(reader);
        const auto analyse = [&](const std::vector<Event>& events) {
            ByProcess part;
            try {
                for (const Event& event : events) {
                    part.try_emplace(is_split ? event.process : 0, pool_->empty)
                        .first->second.fill(event);
                }
            } catch (const mcnlo::Error& error) {
                throw InputError{path + ": " + error.what()};
            }
            return part;
        };
        const unsigned threads = options_.threads();
        std::deque<std::future<ByProcess>> running;
        for (; !block.empty(); block = next_block(reader)) {
            negative_ += static_cast<double>(std::ranges::count_if(
                block, [](const Event& event) { return event.weight < 0.0; }));
            running.push_back(std::async(threads > 1 ? std::launch::async : std::launch::deferred,
                                         analyse, std::move(block)));
            if (running.size() >= threads) {
                add_to(own, running.front().get());
                running.pop_front();
            }
            const double fraction = reader.fraction_read();
            const auto files = static_cast<double>(options_.files().size());
            progress_.update(fraction < 0.0 ? -1.0 : (files_done_ + fraction) / files);
        }
        for (auto& part : running) {
            add_to(own, part.get());
        }

        std::ranges::move(reader.warnings(), std::back_inserter(warnings_));
        const mcnlo::Bin total = own.begin()->second.at("total").total;
        const LheCrossSection found = normalisation_of(reader, total.value);
        if (found.missing.empty()) {
            compare_cross_sections(path, found, is_split ? 0.0 : total.error * found.weight_factor);
        } else {
            is_normalised_ = false;
            warnings_.push_back(path + " gives no cross section (" + found.missing +
                                "), so its histograms hold the mean weight");
        }
        stated_errors_ += found.stated_error * static_cast<double>(reader.events_read());
        for (const auto& [process, histograms] : own) {
            pool_->all.merge(histograms,
                             is_split ? found.factor_for(process) : found.weight_factor);
        }
    }

    /// Other programs' files record no settings, so their results have to speak for them.
    void compare_cross_sections(const std::string& path, const LheCrossSection& found,
                                double spread) {
        const mcnlo::Estimate own{found.value, std::max(found.error, std::abs(spread))};
        if (!first_result_) {
            first_result_ = {path, own};
        }
        const auto& [other, first] = *first_result_;
        if (pool_->run.settings.empty() &&
            std::abs(own.value - first.value) >
                5.0 * std::hypot(own.error, first.error) + 0.1 * std::abs(first.value)) {
            warnings_.push_back(other + " and " + path + " are averaged as runs of one " +
                                "calculation, although their cross sections are " +
                                with_error(first.value, first.error) + " and " +
                                with_error(own.value, own.error) + " pb");
        }
    }

    void refuse_other_physics(const std::string& path, const mcnlo::RunInfo& run) const {
        const mcnlo::RunInfo& first = pool_->run;
        const auto refuse = [&](const std::string& what) {
            throw InputError{options_.files().front() + " and " + path + " differ in " + what +
                             "; analyse them one by one"};
        };
        if (const auto found = mcnlo::first_difference(first.settings, run.settings)) {
            refuse(found->key + " (" + found->first + " and " + found->second + ")");
        }
        const auto is_close = [](double a, double b) { return std::abs(a - b) <= 1e-6 * a; };
        if (first.beams != run.beams ||
            !std::ranges::equal(first.beam_energies, run.beam_energies, is_close)) {
            refuse("their beams");
        }
        if (!same_weights(first.variations, run.variations)) {
            refuse("their weights");
        }
    }

    /// Events that come twice would make the errors too small.
    void refuse_repeats(const std::string& path, const mcnlo::Provenance& provenance,
                        const Event& first) {
        const auto refuse = [&](const std::string& other) {
            throw InputError{other + " and " + path + " hold the same events"};
        };
        for (const mcnlo::RunPart& part : provenance.parts) {
            for (const auto& [known, other] : parts_) {
                if (known.seed == part.seed && known.first < part.first + part.events &&
                    part.first < known.first + known.events) {
                    refuse(other);
                }
            }
            parts_.emplace_back(part, path);
        }
        std::string momenta;
        for (const mcnlo::Particle& particle : first.particles) {
            momenta += mcnlo::text::to_text(particle.momentum.z);
        }
        const auto [known, is_new] = first_events_.emplace(std::hash<std::string>{}(momenta), path);
        if (!is_new) {
            refuse(known->second);
        }
    }

    const Options& options_;
    Progress progress_;
    std::unique_ptr<Pool> pool_;
    std::vector<std::pair<mcnlo::RunPart, std::string>> parts_;
    std::map<std::size_t, std::string> first_events_;
    std::vector<std::string> warnings_;
    std::optional<std::pair<std::string, mcnlo::Estimate>> first_result_;
    bool is_normalised_ = true;
    double files_done_ = 0.0;
    double negative_ = 0.0;
    double stated_errors_ = 0.0;
};

void run_analyse(const Options& options, Summary& summary) {
    mcnlo::OutputFile file = open_histogram_file(options);
    const FileAnalyser files{options};
    const double none = std::nan("");
    finish_histograms(std::move(file), files.histograms(),
                      files.is_normalised() ? files.cross_section() : mcnlo::Estimate{none, none},
                      files.settings(), options, summary);
    summary.set("negative_fraction", files.negative_fraction());
    summary.set("events", files.histograms().samples());
    summary.set("files", options.files());
    std::cout << "negative weights  " << percent(files.negative_fraction())
              << "\nevents            " << files.histograms().samples() << '\n';
}

Command analyse_command() {
    return {"analyse", "Histograms of Les Houches or HepMC3 files", Arguments::files,
            analysis_options(), run_analyse};
}

const Registration analyse_registration{analyse_command};

}  // namespace

}  // namespace program
