#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/settings.hpp"
#include "mcnlo/core/text.hpp"
#include "mcnlo/event/run_info.hpp"
#include "mcnlo/io/detail/run_parts.hpp"
#include "mcnlo/io/provenance.hpp"
#include "mcnlo/sampling/integration.hpp"

// What merging needs to know of its inputs, whatever their format.
namespace mcnlo::detail {

struct MergeInput {
    MergeInput(std::filesystem::path file, const RunInfo& run, Provenance announced)
        : path{std::move(file)},
          provenance{std::move(announced)},
          seed{run.seed},
          cross_section{run.cross_section, run.cross_section_error},
          unit_weight{run.unit_weight} {
        for (const RunPart& part : provenance.parts) {
            events += part.events;
        }
    }

    /// What turns this file's weights into those of `merged`.
    [[nodiscard]] double factor_to(const RunInfo& merged) const {
        return unit_weight > 0.0 ? merged.unit_weight / unit_weight : 1.0;
    }

    std::filesystem::path path;
    Provenance provenance;
    std::uint64_t seed;
    Estimate cross_section;
    double unit_weight;
    std::uint64_t events = 0;
};

/// An estimate, and the number of events that it stands for.
using CountedEstimate = std::pair<Estimate, std::uint64_t>;

/// Each event counts once. Equal estimates come from one integration, and share its error.
[[nodiscard]] inline Estimate pooled(const std::vector<CountedEstimate>& estimates) {
    std::map<std::pair<double, double>, std::uint64_t> integrations;
    std::uint64_t events = 0;
    for (const auto& [one, count] : estimates) {
        integrations[{one.value, one.error}] += count;
        events += count;
    }
    Estimate result;
    for (const auto& [one, count] : integrations) {
        const double share = static_cast<double>(count) / static_cast<double>(events);
        result.value += share * one.first;
        result.error = std::hypot(result.error, share * one.second);
    }
    return result;
}

[[noreturn]] inline void refuse_pair(const std::filesystem::path& a, const std::filesystem::path& b,
                                     const std::string& why) {
    throw InputError{"cannot merge " + a.string() + " and " + b.string() + ": " + why};
}

/// Why the events of two runs do not belong in one file.
[[nodiscard]] inline std::optional<std::string> mismatch(const RunInfo& a, const RunInfo& b) {
    if (const auto differing = first_difference(a.settings, b.settings)) {
        return text::printable(differing->key + " is " + differing->first + " in one and " +
                               differing->second + " in the other");
    }
    // Programs round the energies in different ways, and may leave the densities unnamed.
    const auto is_close = [](double x, double y) { return std::abs(x - y) <= 1e-6 * std::abs(x); };
    if (a.beams != b.beams || !std::ranges::equal(a.beam_energies, b.beam_energies, is_close) ||
        (a.pdf_id != b.pdf_id && a.pdf_id != 0 && b.pdf_id != 0)) {
        return "their beams or parton densities differ";
    }
    if (a.shower != b.shower || a.shower_commands != b.shower_commands) {
        return "they need different shower settings";
    }
    if (!same_weights(a.variations, b.variations)) {
        return "their variations differ";
    }
    return std::nullopt;
}

class MergePlan {
public:
    /// Shards are put in order, and seeds stay in the order in which they first come.
    explicit MergePlan(std::vector<MergeInput> inputs) {
        std::map<std::uint64_t, std::uint64_t> rank;
        std::multimap<std::array<std::uint64_t, 3>, MergeInput*> ordered;
        for (MergeInput& input : inputs) {
            const auto& parts = input.provenance.parts;
            const RunPart start = parts.empty() ? RunPart{} : parts.front();
            const std::uint64_t run = rank.emplace(input.seed, rank.size()).first->second;
            ordered.insert({{run, start.first, start.shard}, &input});
            if (__builtin_add_overflow(events_, input.events, &events_)) {
                throw InputError{input.path.string() + " announces an impossible number of events"};
            }
        }
        if (events_ == 0) {
            throw InputError{"there are no events to merge"};
        }
        for (const auto& [place, input] : ordered) {
            inputs_.push_back(std::move(*input));
        }
        std::vector<FiledPart> filed;
        for (const MergeInput& input : inputs_) {
            knows_parts_ = knows_parts_ && !input.provenance.parts.empty();
            for (const RunPart& part : input.provenance.parts) {
                filed.emplace_back(part, input.path.string());
                parts_.push_back(part);
            }
        }
        refuse_overlaps(std::move(filed));
    }

    [[nodiscard]] const std::vector<MergeInput>& inputs() const { return inputs_; }
    [[nodiscard]] std::uint64_t events() const { return events_; }
    /// Whether every file says which events it holds.
    [[nodiscard]] bool knows_parts() const { return knows_parts_; }
    [[nodiscard]] bool has_one_seed() const {
        const std::uint64_t seed = inputs_.front().seed;
        return seed == inputs_.back().seed && are_of_seed(parts_, seed);
    }
    [[nodiscard]] std::vector<std::string> missing() const { return missing_shards(parts_); }

    [[nodiscard]] double share(std::uint64_t events) const {
        return static_cast<double>(events) / static_cast<double>(events_);
    }

    [[nodiscard]] Estimate mean(const std::function<Estimate(const MergeInput&)>& estimate) const {
        std::vector<CountedEstimate> estimates;
        estimates.reserve(inputs_.size());
        for (const MergeInput& input : inputs_) {
            estimates.emplace_back(estimate(input), input.events);
        }
        return pooled(estimates);
    }

    /// The header for mcnlo's own events, from that of any input.
    [[nodiscard]] RunInfo run_info(RunInfo run) const {
        const Estimate total = mean(&MergeInput::cross_section);
        run.cross_section = total.value;
        run.cross_section_error = total.error;
        run.unit_weight =
            mean([](const MergeInput& one) { return Estimate{one.unit_weight}; }).value;
        run.seed = inputs_.front().seed;
        return run;
    }

    /// Keeps the options that hold for the whole.
    [[nodiscard]] Provenance provenance() const {
        Provenance merged{inputs_.front().provenance.options,
                          knows_parts_ ? joined(parts_) : std::vector<RunPart>{}};
        const bool is_one_run = merged.parts.size() == 1 && merged.parts.front().shards == 1;
        std::erase_if(merged.options, [&](const Setting& option) {
            return option.key == "shard" || (option.key == "events" && !is_one_run) ||
                   std::ranges::any_of(inputs_, [&](const MergeInput& input) {
                       return find_setting(input.provenance.options, option.key) != option.value;
                   });
        });
        return merged;
    }

private:
    std::vector<MergeInput> inputs_;
    std::vector<RunPart> parts_;
    std::uint64_t events_ = 0;
    bool knows_parts_ = true;
};

/// Inputs are opened twice, and one at a time, so that there may be any number of them.
inline void require_regular_file(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_other(path, ignored)) {
        throw InputError{"cannot merge " + path.string() + ": it is a pipe or device, not a file"};
    }
}

[[noreturn]] inline void refuse_count(const MergeInput& input, std::uint64_t found) {
    throw InputError{input.path.string() + " holds " + std::to_string(found) + " events, not the " +
                     std::to_string(input.events) +
                     " of its header: it is truncated or was edited"};
}

}  // namespace mcnlo::detail
