#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/provenance.hpp"

// The bookkeeping of shards when files are merged.
namespace mcnlo::detail {

/// A part, and the name of the file that holds it.
using FiledPart = std::pair<RunPart, std::string>;

/// Whether positions in the run of `seed` tell all the parts' events apart.
[[nodiscard]] inline bool are_of_seed(const std::vector<RunPart>& parts, std::uint64_t seed) {
    return std::ranges::all_of(parts, [&](const RunPart& part) { return part.seed == seed; });
}

inline void refuse_overlaps(std::vector<FiledPart> parts) {
    std::ranges::sort(parts, {}, [](const FiledPart& filed) {
        return std::tuple{filed.first.seed, filed.first.first, filed.first.events};
    });
    for (std::size_t index = 1; index < parts.size(); ++index) {
        const auto& [a, a_file] = parts[index - 1];
        const auto& [b, b_file] = parts[index];
        if (a.seed == b.seed && b.first < a.first + a.events) {
            std::string message = a_file;
            message.append(" and ").append(b_file).append(" hold the same ");
            if (a == b && a.shards > 1) {
                message +=
                    "shard " + std::to_string(a.shard) + "/" + std::to_string(a.shards) + " of";
            } else {
                message += "events of";
            }
            throw InputError{message + " seed " + std::to_string(a.seed) +
                             "; merge different shards or different seeds"};
        }
    }
}

/// A line for each run that lacks shards, such as "shards 2, 5-7 of 10 are missing for seed 1".
[[nodiscard]] inline std::vector<std::string> missing_shards(const std::vector<RunPart>& parts) {
    std::map<std::pair<std::uint64_t, std::uint64_t>, std::vector<std::uint64_t>> runs;
    for (const RunPart& part : parts) {
        runs[{part.seed, part.shards}].push_back(part.shard);
    }
    std::vector<std::string> lines;
    for (auto& [run, present] : runs) {
        const auto [seed, shards] = run;
        std::ranges::sort(present);
        present.push_back(shards);
        std::string list;
        std::uint64_t next = 0;
        for (const std::uint64_t shard : present) {
            if (shard > next) {
                list += (list.empty() ? "" : ", ") + std::to_string(next);
                list += shard > next + 1 ? "-" + std::to_string(shard - 1) : "";
            }
            next = shard + 1;
        }
        if (!list.empty()) {
            const bool is_one = list.find_first_of(",-") == list.npos;
            lines.push_back((is_one ? "shard " : "shards ") + list + " of " +
                            std::to_string(shards) + (is_one ? " is" : " are") +
                            " missing for seed " + std::to_string(seed));
        }
    }
    return lines;
}

/// Puts the whole run in the place of all its shards, where they stand in order.
[[nodiscard]] inline std::vector<RunPart> joined(const std::vector<RunPart>& parts) {
    std::vector<RunPart> result;
    std::uint64_t in_order = 0;  // How many shards, from shard 0 on, end `result`.
    for (const RunPart& part : parts) {
        const bool continues = in_order > 0 && part.shard == in_order &&
                               part.seed == result.back().seed &&
                               part.shards == result.back().shards &&
                               part.first == result.back().first + result.back().events;
        in_order = continues ? in_order + 1 : static_cast<std::uint64_t>(part.shard == 0);
        result.push_back(part);
        if (in_order == part.shards) {
            result.resize(result.size() - (in_order - 1));
            const std::uint64_t first = result.back().first;
            result.back() = {part.seed, first, part.first + part.events - first};
            in_order = 0;
        }
    }
    return result;
}

}  // namespace mcnlo::detail
