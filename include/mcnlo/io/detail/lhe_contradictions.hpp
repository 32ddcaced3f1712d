#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/lhe_init.hpp"
#include "mcnlo/io/detail/lhe_normalisation.hpp"
#include "mcnlo/io/detail/weight_sums.hpp"

// Where the weights of a Les Houches file contradict its init block. Each check adds to `lines`.
namespace mcnlo::detail::lhe {

/// False if the weights contradict the stated total.
inline bool check_total(const Init& init, const Tally& tally, const Normalisation& found,
                        std::vector<std::string>& lines) {
    if (!init.stated || !found.result.missing.empty()) {
        return true;
    }
    const Estimate stated = *init.stated;
    const std::string claim = sentence(
        {init.states_lines ? "XSECUP" : "<xsecinfo>", " gives ", rounded(stated.value), " pb"});
    const double factor = found.result.weight_factor;
    const char* const taken = found.reading == Reading::sum ? "sum" : "mean";
    if (found.reading == Reading::stated) {
        if (factor < 0.0) {
            lines.push_back(claim + ", but the weights add up to the other sign");
        }
        return factor >= 0.0;
    }
    if (found.is_misstated) {
        lines.push_back(sentence({claim, ", which is the ", taken, " of the weights, against what ",
                                  found.reading == Reading::sum ? "IDWTUP" : "event_norm",
                                  " says; the ", taken, " is taken"}));
        return true;
    }
    WeightClaims claims{init.strategy < 0, 0.0, init.is_ours, init.is_biased};
    for (const auto& [id, line] : init.subprocesses) {
        claims.greatest = std::max(claims.greatest, line.stated_max());
    }
    const bool is_wrong =
        found.reading == Reading::mean || found.reading == Reading::sum
            ? contradicts(tally.all, {stated.value / factor, stated.error / factor}, claims)
            : std::abs(found.result.value - stated.value) > allowance(stated, found.spread);
    if (is_wrong) {
        lines.push_back(sentence({claim, ", but the ", taken, " of the weights gives ",
                                  rounded(found.result.value), " pb"}));
    }
    return !is_wrong;
}

/// Each subprocess must have its share of the weights.
inline void check_shares(const Init& init, const Tally& tally, const Normalisation& found,
                         std::vector<std::string>& lines) {
    if (!init.states_lines || init.subprocesses.size() < 2 || !found.result.missing.empty() ||
        tally.unlisted || tally.all.mean_size == 0.0) {
        return;
    }
    const WeightSums& all = tally.all;
    for (const auto& [id, line] : init.subprocesses) {
        const WeightSums sums = tally.of(id);
        const double unit = found.result.factor_for(id) / all.events();
        // A subprocess with too few events has too small a spread as well.
        const double typical = unit * all.sum_of_squares() / (all.mean_size * all.events());
        const double variance =
            std::max(unit * unit * sums.sum_of_squares(), std::abs(line.cross_section * typical));
        if (std::abs(unit * sums.sum() - line.cross_section) >
            allowance({line.cross_section, line.error}, std::sqrt(variance))) {
            lines.push_back(
                sentence({"XSECUP of subprocess ", id, " is ", rounded(line.cross_section),
                          " pb, but its events give ", rounded(unit * sums.sum()), " pb"}));
            return;
        }
    }
}

/// What IDWTUP promises of single weights.
inline void check_strategy(const Init& init, const Tally& tally, std::vector<std::string>& lines) {
    const std::string idwtup = sentence({"IDWTUP is ", init.strategy});
    const WeightSums& all = tally.all;
    if (init.kind() != 0 && init.strategy > 0 && all.negative > 0) {
        lines.push_back(sentence({idwtup, ", which allows no negative weights, but there are ",
                                  all.negative, "; they count as negative"}));
    }
    if (init.kind() == 3 && !all.are_equal()) {
        lines.push_back(sentence({idwtup, ", which is for weights of one size, but they are from ",
                                  rounded(all.least_size), " to ", rounded(all.greatest_size),
                                  "; they count by their sizes"}));
    }
    for (const auto& [id, line] : init.subprocesses) {
        const double bound = init.kind() == 2 ? std::abs(line.max_weight) : line.stated_max();
        const double greatest = tally.of(id).greatest_size;
        if ((init.kind() == 1 || init.kind() == 2) && bound > 0.0 && greatest > 1.001 * bound) {
            lines.push_back(sentence({idwtup, ", under which XMAXUP bounds the weights, but it is ",
                                      rounded(bound), " and one weight is ", rounded(greatest)}));
            return;
        }
    }
}

inline void check_weights(const Init& init, const Tally& tally, std::vector<std::string>& lines) {
    const Normalisation found = normalisation_of(init, tally);
    if (check_total(init, tally, found, lines)) {
        check_shares(init, tally, found, lines);
    }
    check_strategy(init, tally, lines);
    if (tally.unlisted && !init.subprocesses.empty()) {
        lines.push_back(sentence({"there are events of subprocess ", *tally.unlisted,
                                  " (IDPRUP), which has no XSECUP in the init block"}));
    }
}

}  // namespace mcnlo::detail::lhe
