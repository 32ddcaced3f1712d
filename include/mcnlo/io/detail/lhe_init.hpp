#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <optional>
#include <string>

#include "mcnlo/sampling/integration.hpp"

namespace mcnlo::detail::lhe {

/// A line of the init block.
struct Subprocess {
    double cross_section = 0.0;
    double error = 0.0;
    double max_weight = 0.0;

    /// XMAXUP, or 0 for a placeholder.
    [[nodiscard]] double stated_max() const {
        return std::abs(max_weight) == 1.0 ? 0.0 : std::abs(max_weight);
    }
};

/// What the header of a Les Houches file says of the weights.
struct Init {
    bool is_ours = false;
    bool is_biased = false;
    int strategy = 0;  ///< IDWTUP.
    /// MadGraph's "sum" or "unity", which override what IDWTUP says; otherwise empty.
    std::string event_norm;
    std::map<int, Subprocess> subprocesses;  ///< By LPRUP.
    bool states_lines = false;               ///< Their XSECUP are no placeholders.
    std::optional<Estimate> stated;          ///< The sum of those, or else that of <xsecinfo>.

    /// From 1 to 4, or 0 if the accord has no such IDWTUP.
    [[nodiscard]] int kind() const {
        return strategy < -4 || strategy > 4 ? 0 : std::abs(strategy);
    }
    [[nodiscard]] bool has_weights_in_pb() const {
        return event_norm == "sum" || ((kind() == 1 || kind() == 4) && event_norm != "unity");
    }
    /// Under IDWTUP +-1 and +-2, how often a subprocess comes says nothing of its cross section.
    [[nodiscard]] bool weighs_by_process() const {
        return (kind() == 1 || kind() == 2) && event_norm.empty() && subprocesses.size() > 1;
    }

    /// POWHEG writes -1 for what it does not know, Sherpa 1 +- 1, and others 0 or 1 +- 0.
    [[nodiscard]] bool has_placeholders() const {
        const auto is_placeholder = [&](const auto& entry) {
            const auto& [value, error, max_weight] = entry.second;
            return value == -1.0 || (value < 0.0 && error == value) ||
                   (value == 1.0 &&
                    (std::abs(error) == 1.0 || (error == 0.0 && has_weights_in_pb())));
        };
        const auto is_zero = [](const auto& entry) { return entry.second.cross_section == 0.0; };
        return std::ranges::all_of(subprocesses, is_zero) ||
               (!is_ours && std::ranges::any_of(subprocesses, is_placeholder));
    }
};

}  // namespace mcnlo::detail::lhe
