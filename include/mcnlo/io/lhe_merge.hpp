#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/duplicate_guard.hpp"
#include "mcnlo/io/detail/foreign_header.hpp"
#include "mcnlo/io/detail/foreign_merge.hpp"
#include "mcnlo/io/detail/lhe_header.hpp"
#include "mcnlo/io/detail/lhe_stream.hpp"
#include "mcnlo/io/detail/merge_plan.hpp"
#include "mcnlo/io/detail/number_format.hpp"
#include "mcnlo/io/merge_report.hpp"
#include "mcnlo/io/output_file.hpp"

namespace mcnlo {

namespace detail::lhe {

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
        report_ = {0, 0, plan.run_info(first_.run), plan.missing()};
        if (first_.init.is_ours) {
            output.write(header(report_.run, plan.provenance()));
            for (const MergeInput& input : plan.inputs()) {
                copy(input, plan, [&](int) { return input.factor_to(report_.run); }, output);
            }
        } else {
            merge_foreign(plan, output);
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
        } else if (first_.init.is_ours != preamble.init.is_ours) {
            refuse_pair(first_path, path, "only one of them was written by mcnlo");
        } else if (!preamble.init.is_ours && stream.is_empty()) {
            return {path, preamble.run, {}};  // Without events it tells nothing of its weights.
        } else if (const auto cause = mismatch(first_.run, preamble.run)) {
            refuse_pair(first_path, path, *cause);
        }
        if (first_.run.pdf_id == 0) {
            first_.run.pdf_id = preamble.run.pdf_id;
        }
        MergeInput input{path, preamble.run, preamble.provenance};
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
            if (!preamble.init.is_ours && input.events > 0) {
                foreign_.push_back({path.string(), preamble.init, stream.tally()});
            }
        }
        return input;
    }

    /// Such files have no seeds, so the plan keeps their order.
    void merge_foreign(const MergePlan& plan, OutputFile& output) {
        const ForeignMerge merged{std::move(foreign_), first_.init.event_norm};
        const Estimate total = merged.init().stated.value_or(Estimate{});
        report_.run.cross_section = total.value;
        report_.run.cross_section_error = total.error;
        report_.run.unit_weight = 0.0;
        for (const auto& [id, line] : merged.init().subprocesses) {
            report_.run.unit_weight = std::max(report_.run.unit_weight, line.max_weight);
        }
        report_.warnings = merged.warnings();
        output.write(foreign_header(first_, merged.init(), plan.events()));
        for (std::size_t run = 0; const MergeInput& input : plan.inputs()) {
            if (input.events > 0) {
                copy(input, plan, [&](int process) { return merged.factor(run, process); }, output);
                ++run;
            }
        }
    }

    /// Events are copied as text, so that all that mcnlo does not read is kept too.
    void copy(const MergeInput& input, const MergePlan& plan,
              const std::function<double(int)>& factor_for, OutputFile& output) {
        Stream stream{input.path};
        while (stream.read(event_)) {
            duplicates_.check(event_, input.path);
            const char* copied = stream.text().data();
            output.write("<");
            if (const double factor = factor_for(event_.process); factor != 1.0) {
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
        std::ranges::move(stream.warnings(), std::back_inserter(report_.warnings));
    }

    const MergeProgress& progress_;
    Preamble first_;
    std::vector<ForeignRun> foreign_;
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
