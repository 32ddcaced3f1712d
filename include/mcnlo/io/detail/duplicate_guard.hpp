#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mcnlo/event/event.hpp"
#include "mcnlo/io/detail/merge_plan.hpp"

namespace mcnlo::detail {

/// Finds repeated events in files that do not say which they hold, in constant memory: where two
/// stretches of one run overlap, one of them holds the other's first event.
class DuplicateGuard {
public:
    void add_first(const Event& event, const std::filesystem::path& path) {
        added_.emplace_back(fingerprint(event), path);
    }

    /// After the last add_first(). If all files say which events they hold, the plan has checked.
    void start(const MergePlan& plan) {
        for (const auto& [hash, path] : added_) {
            if (!plan.knows_parts() && !firsts_.emplace(hash, path).second) {
                refuse(firsts_.at(hash), path);
            }
        }
    }

    void check(const Event& event, const std::filesystem::path& path) const {
        const auto entry = firsts_.empty() ? firsts_.end() : firsts_.find(fingerprint(event));
        if (entry != firsts_.end() && entry->second != path) {
            refuse(entry->second, path);
        }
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

    [[noreturn]] static void refuse(const std::filesystem::path& a,
                                    const std::filesystem::path& b) {
        refuse_pair(a, b, "they hold the same events; merge different shards or different seeds");
    }

    std::vector<std::pair<std::size_t, std::filesystem::path>> added_;
    std::unordered_map<std::size_t, std::filesystem::path> firsts_;
};

}  // namespace mcnlo::detail
