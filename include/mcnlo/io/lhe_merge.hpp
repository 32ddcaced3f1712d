#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/lhe_stream.hpp"
#include "mcnlo/io/detail/merge_plan.hpp"
#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/output_file.hpp"

namespace mcnlo {

struct MergeReport {
    std::uint64_t events = 0;
    std::uint64_t negative = 0;
    RunInfo run{};                              ///< As in the new header.
    std::vector<std::string> missing_shards{};  ///< A line for each run that is not whole.
};

/// Is given the share of the work that is done, or -1 while events are counted. It may throw.
using MergeProgress = std::function<void(double)>;

namespace detail::lhe {

[[nodiscard]] inline std::optional<std::string> mismatch(const Preamble& a, const Preamble& b) {
    if (a.is_ours != b.is_ours) {
        return "only one of them was written by mcnlo";
    }
    if (auto cause = detail::mismatch(a.run, b.run)) {
        return cause;
    }
    if (a.strategy != b.strategy || a.event_norm != b.event_norm) {
        return "their weights are normalised in different ways";
    }
    if (!std::ranges::equal(a.subprocesses, b.subprocesses, {}, &Subprocess::id, &Subprocess::id)) {
        return "their lists of processes differ";
    }
    // Other programs' settings are unknown to us, so the result has to speak for them.
    const double error = std::hypot(a.run.cross_section_error, b.run.cross_section_error);
    if (!a.is_ours && std::abs(a.run.cross_section - b.run.cross_section) >
                          5.0 * error + 0.01 * std::abs(a.run.cross_section)) {
        return "their cross sections differ by more than five standard deviations";
    }
    return std::nullopt;
}

class Merger {
public:
    explicit Merger(const MergeProgress& progress) : progress_{progress} {}

    MergeReport merge(const std::vector<std::filesystem::path>& paths, OutputFile& output) {
        std::vector<MergeInput> inputs;
        inputs.reserve(paths.size());
        for (const auto& path : paths) {
            inputs.push_back(survey(path, paths.front()));
        }
        const MergePlan plan{std::move(inputs)};
        const RunInfo run = plan.run_info(first_.run);
        report_ = {0, 0, run, plan.missing()};
        output.write(first_.is_ours ? header(run, plan.provenance()) : foreign_header(plan));
        for (const MergeInput& input : plan.inputs()) {
            const bool is_unweighted = first_.is_ours && input.unit_weight > 0.0;
            copy(input, plan,
                 is_unweighted                ? run.unit_weight / input.unit_weight
                 : first_.event_norm == "sum" ? plan.share(input.events)
                                              : 1.0,
                 output);
        }
        output.write(closing_tag);
        return report_;
    }

private:
    [[nodiscard]] static std::size_t fingerprint(const Event& event) {
        std::size_t hash = 0;
        for (const Particle& particle : event.particles) {
            for (const double part :
                 {particle.momentum.x, particle.momentum.y, particle.momentum.z}) {
                hash = hash * 1'000'003 + std::hash<double>{}(part);
            }
        }
        return hash;
    }

    void tell(double fraction) const {
        if (progress_) {
            progress_(fraction);
        }
    }

    MergeInput survey(const std::filesystem::path& path, const std::filesystem::path& first_path) {
        require_regular_file(path);
        Stream stream{path};
        const Preamble& preamble = stream.preamble();
        if (&path == &first_path) {
            first_ = preamble;
        } else if (const auto cause = mismatch(first_, preamble)) {
            throw InputError{"cannot merge " + first_path.string() + " and " + path.string() +
                             ": " + *cause};
        }
        const RunInfo& run = preamble.run;
        MergeInput input{path,
                         preamble.provenance,
                         run.seed,
                         0,
                         {run.cross_section, run.cross_section_error},
                         run.unit_weight};
        for (std::size_t index = 0; index < preamble.subprocesses.size(); ++index) {
            const Subprocess& line = preamble.subprocesses[index];
            input.subprocesses.push_back({line.cross_section, line.error});
            double& max_weight = first_.subprocesses[index].max_weight;
            max_weight = std::max(max_weight, line.max_weight);
        }
        tell(-1.0);
        if (stream.read(event_)) {
            first_events_.emplace(fingerprint(event_), path.string());
        }
        for (const RunPart& part : input.provenance.parts) {
            input.events += part.events;
        }
        if (input.provenance.parts.empty()) {
            while (stream.read(event_)) {
                if (stream.events() % 1024 == 0) {
                    tell(-1.0);
                }
            }
            input.events = stream.events();
            if (const auto why = stream.cross_section().missing; !why.empty() && input.events > 0) {
                throw InputError{"cannot merge " + path.string() +
                                 ", which has no cross section: " + why};
            }
        }
        return input;
    }

    [[nodiscard]] std::string foreign_header(const MergePlan& plan) const {
        std::string text = first_.before_subprocesses;
        for (std::size_t index = 0; index < first_.subprocesses.size(); ++index) {
            const Estimate mean =
                plan.mean([&](const MergeInput& input) { return input.subprocesses[index]; });
            const Subprocess& line = first_.subprocesses[index];
            text += '\n' + scientific(mean.value) + ' ' + scientific(mean.error) + ' ' +
                    scientific(line.max_weight) + ' ' + std::to_string(line.id);
        }
        return text + first_.after_subprocesses + '\n';
    }

    /// Where two stretches of one run overlap, one of them holds the other's first event.
    void refuse_duplicate(const MergeInput& input, bool is_first) {
        const auto [begin, end] = first_events_.equal_range(fingerprint(event_));
        for (auto entry = begin; entry != end; ++entry) {
            if (entry->second != input.path.string() ||
                (is_first && std::next(begin) != end && entry != begin)) {
                throw InputError{
                    entry->second + " and " + input.path.string() +
                    " hold the same events; merge different shards or different seeds"};
            }
        }
    }

    /// Events are copied as text, so that all that mcnlo does not read is kept too.
    void copy(const MergeInput& input, const MergePlan& plan, double factor, OutputFile& output) {
        Stream stream{input.path};
        while (stream.read(event_)) {
            if (!plan.knows_parts()) {
                refuse_duplicate(input, stream.events() == 1);
            }
            const char* copied = stream.text().data();
            output.write("<");
            if (factor != 1.0) {
                for (const std::string_view weight : stream.weight_texts()) {
                    const double scaled = factor * text::to_number<double>(weight).value_or(0.0);
                    output.write({copied, weight.data()});
                    output.write(scientific(checked("a merged weight", scaled, true, "finite")));
                    copied = weight.data() + weight.size();
                }
            }
            output.write({copied, stream.text().data() + stream.text().size()});
            output.write("\n");
            report_.negative += static_cast<std::uint64_t>(event_.weight < 0.0);
            if (++report_.events % 1024 == 0) {
                tell(plan.share(report_.events));
            }
        }
        require_announced_count(input, stream.events());
    }

    const MergeProgress& progress_;
    Preamble first_;
    Event event_;
    std::unordered_multimap<std::size_t, std::string> first_events_;
    MergeReport report_;
};

}  // namespace detail::lhe

/// Streams Les Houches files into one, in which every event counts the same. Throws InputError for
/// different physics, events that come twice, and truncated files; `output` is then left as it was.
inline MergeReport merge_lhe(const std::vector<std::filesystem::path>& inputs,
                             const std::filesystem::path& output,
                             const MergeProgress& progress = {}) {
    OutputFile file{output};
    MergeReport report = detail::lhe::Merger{progress}.merge(inputs, file);
    file.close();
    return report;
}

}  // namespace mcnlo
