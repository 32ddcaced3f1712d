#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/lhe_init.hpp"
#include "mcnlo/io/detail/weight_sums.hpp"
#include "mcnlo/io/lhe_cross_section.hpp"

// How the weights of a Les Houches file give a cross section (hep-ph/0109068, section II).
namespace mcnlo::detail::lhe {

/// The weights of the events read so far.
struct Tally {
    WeightSums all;
    /// By IDPRUP. All processes that the init block does not list count under the first of them.
    std::map<int, WeightSums> processes;
    std::optional<int> unlisted;
    double trials = 0.0;  ///< Sherpa's events each stand for several.

    void add(const Init& init, int process, double weight, double event_trials) {
        if (!init.subprocesses.contains(process)) {
            unlisted = process = unlisted.value_or(process);
        }
        all.add(weight);
        processes[process].add(weight);
        trials += event_trials;
    }

    [[nodiscard]] WeightSums of(int process) const {
        const auto found = processes.find(process);
        return found == processes.end() ? WeightSums{} : found->second;
    }
};

/// Where the cross section comes from.
enum class Reading { stated, mean, sum, mean_over_trials, sum_of_process_means };

struct Normalisation {
    LheCrossSection result;
    Reading reading = Reading::stated;
    double spread = 0.0;        ///< The error from the weights alone, in pb.
    bool is_misstated = false;  ///< The header asks for the mean and means the sum, or the reverse.
};

[[nodiscard]] inline Normalisation from_weights(Reading reading, const Tally& tally) {
    const WeightSums& all = tally.all;
    Normalisation found{{}, reading};
    LheCrossSection& result = found.result;
    if (reading == Reading::sum_of_process_means) {
        result.value = 0.0;
        for (const auto& [id, sums] : tally.processes) {
            result.value += sums.mean;
            found.spread = std::hypot(found.spread, sums.error());
            result.process_factors[id] = all.events() / sums.events();
        }
        result.weight_factor = all.mean == 0.0 ? 1.0 : result.value / all.mean;
    } else if (reading == Reading::mean_over_trials) {
        result.weight_factor = all.events() / tally.trials;
        result.value = all.sum() / tally.trials;
        const double spread = all.sum_of_squares() - all.sum() * result.value;
        found.spread = std::sqrt(std::max(spread, 0.0)) / tally.trials;
    } else {
        result.weight_factor = reading == Reading::sum ? all.events() : 1.0;
        result.value = result.weight_factor * all.mean;
        found.spread = result.weight_factor * all.error();
    }
    result.error = found.spread;
    return found;
}

[[nodiscard]] inline Normalisation of_weights_in_pb(const Init& init, const Tally& tally) {
    const Reading declared = init.event_norm == "sum"            ? Reading::sum
                             : init.weighs_by_process()          ? Reading::sum_of_process_means
                             : tally.trials > tally.all.events() ? Reading::mean_over_trials
                                                                 : Reading::mean;
    Normalisation found = from_weights(declared, tally);
    if (!init.stated) {
        return found;
    }
    // Programs differ in what they mean, so the stated cross section decides.
    const double stated = init.stated->value;
    Normalisation other =
        from_weights(declared == Reading::mean ? Reading::sum : Reading::mean, tally);
    const double distance = std::abs(other.result.value - stated);
    if (!init.is_ours && distance < std::abs(found.result.value - stated)) {
        other.is_misstated = declared == Reading::mean || declared == Reading::sum;
        const bool is_clear =
            distance < 0.01 * std::abs(stated) &&
            (declared == Reading::sum || tally.all.mean_size < 0.9 * std::abs(stated));
        if (is_clear || !other.is_misstated) {
            found = other;
        }
    }
    // Equal weights have no spread, but they have the error of the integration.
    found.result.error = std::max(found.spread, init.stated->error);
    found.result.stated_error = init.stated->error;
    return found;
}

/// Gives each subprocess its XSECUP, and shares out those of subprocesses that have no events.
[[nodiscard]] inline std::map<int, double> factors_to_stated(const Init& init, const Tally& tally,
                                                             double total) {
    std::map<int, double> factors;
    double present = 0.0;
    for (const auto& [id, sums] : tally.processes) {
        const auto line = init.subprocesses.find(id);
        if (line == init.subprocesses.end() || !(line->second.cross_section * sums.mean > 0.0)) {
            return {};
        }
        factors[id] = line->second.cross_section * tally.all.events() / sums.sum();
        present += line->second.cross_section;
    }
    if (!(present * total > 0.0)) {
        return {};
    }
    for (auto& [id, factor] : factors) {
        factor *= total / present;
    }
    return factors;
}

[[nodiscard]] inline Normalisation normalisation_of(const Init& init, const Tally& tally) {
    const std::string idwtup = sentence({"IDWTUP is ", init.strategy});
    if (init.kind() == 0) {
        return {{.missing = idwtup + ", and the accord defines only 1 to 4 and their negatives"}};
    }
    if (tally.all.count == 0) {
        return {{.missing = "there are no events"}};
    }
    if (init.has_weights_in_pb()) {
        return of_weights_in_pb(init, tally);
    }
    if (!init.stated) {
        return {{.missing = idwtup + ", so it should be XSECUP, which holds only a placeholder"}};
    }
    // Welford's mean of weights that cancel is not exactly zero.
    if (std::abs(tally.all.mean) <= 1e-12 * tally.all.mean_size) {
        return {{.missing = "the weights add up to zero"}};
    }
    const auto [value, error] = *init.stated;
    LheCrossSection result{value, error, value / tally.all.mean, {}, {}, error};
    if (init.weighs_by_process() && init.states_lines) {
        result.process_factors = factors_to_stated(init, tally, value);
    }
    return {result};
}

}  // namespace mcnlo::detail::lhe
