#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/duplicate_guard.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/lhe_stream.hpp"
#include "mcnlo/io/detail/merge_plan.hpp"
#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/merge_report.hpp"
#include "mcnlo/io/output_file.hpp"

namespace mcnlo {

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
        duplicates_.start(plan);
        const RunInfo run = plan.run_info(first_.run);
        report_ = {0, 0, run, plan.missing()};
        output.write(first_.is_ours ? header(run, plan.provenance()) : foreign_header(plan));
        for (const MergeInput& input : plan.inputs()) {
            const double foreign_factor =
                first_.event_norm == "sum" ? plan.share(input.events) : 1.0;
            copy(input, plan, first_.is_ours ? input.factor_to(run) : foreign_factor, output);
        }
        output.write(closing_tag);
        return report_;
    }

private:
    MergeInput survey(const std::filesystem::path& path, const std::filesystem::path& first_path) {
        require_regular_file(path);
        Stream stream{path};
        const Preamble& preamble = stream.preamble();
        if (&path == &first_path) {
            first_ = preamble;
        } else if (const auto cause = mismatch(first_, preamble)) {
            refuse_pair(first_path, path, *cause);
        }
        MergeInput input{path, preamble.run, preamble.provenance};
        for (std::size_t index = 0; index < preamble.subprocesses.size(); ++index) {
            const Subprocess& line = preamble.subprocesses[index];
            input.subprocesses.push_back({line.cross_section, line.error});
            double& max_weight = first_.subprocesses[index].max_weight;
            max_weight = std::max(max_weight, line.max_weight);
        }
        progress_(-1.0);
        if (stream.read(event_)) {
            duplicates_.add_first(event_, path);
        }
        if (input.provenance.parts.empty()) {
            while (stream.read(event_)) {
                if (stream.events() % 1024 == 0) {
                    progress_(-1.0);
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

    /// Events are copied as text, so that all that mcnlo does not read is kept too.
    void copy(const MergeInput& input, const MergePlan& plan, double factor, OutputFile& output) {
        Stream stream{input.path};
        while (stream.read(event_)) {
            duplicates_.check(event_, input.path);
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
                progress_(plan.share(report_.events));
            }
        }
        if (stream.events() != input.events) {
            refuse_count(input, stream.events());
        }
    }

    const MergeProgress& progress_;
    Preamble first_;
    Event event_;
    DuplicateGuard duplicates_;
    MergeReport report_;
};

}  // namespace detail::lhe

/// Streams Les Houches files into one, in which every event counts the same. Throws InputError for
/// different physics, events that come twice, and truncated files; `output` is then left as it was.
inline MergeReport merge_lhe(
    const std::vector<std::filesystem::path>& inputs, const std::filesystem::path& output,
    const MergeProgress& progress = [](double) {}) {
    OutputFile file{output};
    MergeReport report = detail::lhe::Merger{progress}.merge(inputs, file);
    file.close();
    return report;
}

}  // namespace mcnlo
