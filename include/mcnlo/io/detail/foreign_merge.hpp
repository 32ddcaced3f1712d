#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <map>
#include <ranges>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/io/detail/lhe_init.hpp"
#include "mcnlo/io/detail/lhe_normalisation.hpp"
#include "mcnlo/io/detail/merge_plan.hpp"
#include "mcnlo/io/detail/weight_sums.hpp"

namespace mcnlo::detail::lhe {

/// Another program's file, after all its events were read.
struct ForeignRun {
    std::string name;
    Init init;
    Tally tally;
    Normalisation found = normalisation_of(init, tally);

    [[nodiscard]] bool has_cross_section() const {
        return found.result.missing.empty() || (init.stated && init.kind() != 0);
    }
    [[nodiscard]] Estimate cross_section() const {
        return init.stated.value_or(Estimate{found.result.value, found.result.error});
    }

    /// XSECUP and XERRUP; for placeholders, the subprocess's share of the weights.
    [[nodiscard]] Estimate line(int id) const {
        if (init.states_lines) {
            const auto stated = init.subprocesses.find(id);
            return stated == init.subprocesses.end()
                       ? Estimate{}
                       : Estimate{stated->second.cross_section, std::abs(stated->second.error)};
        }
        const WeightSums sums = tally.of(id);
        const double size = sums.mean_size * sums.events();
        const double share = size == 0.0 ? 0.0 : size / (tally.all.mean_size * tally.all.events());
        const double value = found.result.missing.empty()
                                 ? found.result.factor_for(id) * sums.sum() / tally.all.events()
                                 : share * cross_section().value;
        return {value, std::sqrt(share) * cross_section().error};
    }
};

/// One normalisation for runs of one calculation, however each wrote its init block. Every event
/// counts once, so the cross section is the runs' mean, weighted by their numbers of events.
class ForeignMerge {
public:
    /// Each run has events. `event_norm` is that of the header which the merged file gets.
    ForeignMerge(std::vector<ForeignRun> runs, const std::string& event_norm)
        : runs_{std::move(runs)}, factors_(runs_.size()) {
        assert(!runs_.empty());
        init_.event_norm = event_norm;
        for (const ForeignRun& run : runs_) {
            events_ += run.tally.all.events();
        }
        compare_and_complete();
        choose_factors();
        write_lines();
    }

    [[nodiscard]] const Init& init() const { return init_; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
    /// For the weights of the run at this position.
    [[nodiscard]] double factor(std::size_t run, int process) const {
        const double value = factors_.at(run).factor_for(process);
        return std::abs(value - 1.0) < 1e-12 ? 1.0 : value;
    }

private:
    [[nodiscard]] double share(const ForeignRun& run) const {
        return run.tally.all.events() / events_;
    }

    [[noreturn]] static void refuse_unknown(const ForeignRun& run) {
        refuse_input({"cannot merge ", run.name,
                      ", which has no cross section: ", run.found.result.missing});
    }

    /// Other programs' settings are unknown to us, so the results have to speak for them.
    void compare(const ForeignRun& a, const ForeignRun& b) {
        const Estimate first = a.cross_section();
        const Estimate second = b.cross_section();
        const double excess =
            std::abs(first.value - second.value) - 5.0 * std::hypot(first.error, second.error);
        const double size = std::min(std::abs(first.value), std::abs(second.value));
        const std::string differ =
            sentence({"their cross sections differ by more than five standard deviations (",
                      rounded(first.value), " and ", rounded(second.value), " pb)"});
        // Weights alone do not tell the error of the integration that set their size.
        if (excess > (a.init.stated && b.init.stated ? 0.01 : 1.0) * size) {
            refuse_pair(a.name, b.name, differ);
        }
        const bool share_a_process = std::ranges::any_of(
            a.init.subprocesses,
            [&](const auto& line) { return b.init.subprocesses.contains(line.first); });
        if (excess > 0.1 * size || (!share_a_process && !a.init.subprocesses.empty())) {
            warnings_.push_back(sentence(
                {a.name, " and ", b.name, " are averaged as runs of one calculation, although ",
                 excess > 0.1 * size ? differ : "they have no subprocess in common"}));
        }
    }

    /// A run whose XSECUP is needed, and is a placeholder, gets that of the others.
    void compare_and_complete() {
        std::vector<CountedEstimate> known;
        const auto first = std::ranges::find_if(runs_, &ForeignRun::has_cross_section);
        for (const ForeignRun& run : runs_) {
            if (first == runs_.end() || run.init.kind() == 0) {
                refuse_unknown(run);
            }
            if (run.has_cross_section()) {
                compare(*first, run);
                known.emplace_back(run.cross_section(), run.tally.all.count);
            }
        }
        for (ForeignRun& run : runs_) {
            if (!run.has_cross_section()) {
                warnings_.push_back(run.name + " has a placeholder for XSECUP, and is given the " +
                                    "cross section of the other files");
                run.init.stated = pooled(known);
                run.found = normalisation_of(run.init, run.tally);
            }
        }
    }

    void choose_factors() {
        const Init& first = runs_.front().init;
        const auto all = [&](auto holds) { return std::ranges::all_of(runs_, holds); };
        const bool is_alike = all([&](const ForeignRun& run) {
            return run.init.kind() == first.kind() && run.init.event_norm == init_.event_norm;
        });
        const bool has_one_list = all([&](const ForeignRun& run) {
            return std::ranges::equal(std::views::keys(run.init.subprocesses),
                                      std::views::keys(first.subprocesses));
        });
        const auto is_by_process = [](const ForeignRun& run) {
            return run.found.reading == Reading::sum_of_process_means;
        };
        int kind = first.kind();
        if (is_alike && (kind == 3 || init_.event_norm == "unity")) {
            give_one_size();
        } else if (init_.event_norm == "unity") {
            refuse_input({"cannot merge ", runs_.front().name, " with the other files: their ",
                          "weights are normalised in different ways"});
        } else if (is_alike && kind == 2 && init_.event_norm.empty()) {
            give_unit(1.0 / std::abs(runs_.front().found.result.weight_factor));
        } else if (!(is_alike && has_one_list && all(is_by_process))) {
            // Weights in pb under IDWTUP +-4 can hold any mixture.
            const bool stays =
                is_alike && has_one_list && std::ranges::none_of(runs_, is_by_process);
            kind = stays ? kind : 4;
            give_unit(init_.event_norm == "sum" ? 1.0 / events_ : trials_for_an_event());
        }
        const bool is_positive = all([](const ForeignRun& run) {
            return run.init.strategy > 0 && run.tally.all.negative == 0;
        });
        init_.strategy = is_positive ? kind : -kind;
    }

    /// The events keep their numbers of trials, by which a reader divides again.
    [[nodiscard]] double trials_for_an_event() const {
        double trials = 0.0;
        bool is_needed = false;
        for (const ForeignRun& run : runs_) {
            trials += run.tally.trials;
            is_needed = is_needed || run.found.reading == Reading::mean_over_trials;
        }
        return is_needed ? trials / events_ : 1.0;
    }

    /// Each weight becomes its value in pb, times `unit`.
    void give_unit(double unit) {
        for (std::size_t index = 0; index < runs_.size(); ++index) {
            LheCrossSection& factors = factors_[index] = runs_[index].found.result;
            if (!factors.missing.empty()) {
                refuse_unknown(runs_[index]);
            }
            factors.weight_factor = unit * std::abs(factors.weight_factor);
            for (auto& [id, factor] : factors.process_factors) {
                factor *= unit;
            }
        }
    }

    /// For unweighted events, whose size is arbitrary unless they must add up to the total.
    void give_one_size() {
        const auto size_in = [](const ForeignRun& run) {
            const WeightSums& all = run.tally.all;
            return all.are_equal() ? all.greatest_size : all.mean_size;
        };
        double size = 0.0;
        for (const ForeignRun& run : runs_) {
            const bool is_summed = init_.event_norm == "sum";
            size += share(run) * size_in(run) *
                    (is_summed ? run.found.result.weight_factor / events_ : 1.0);
        }
        for (std::size_t index = 0; index < runs_.size(); ++index) {
            const double own = size_in(runs_[index]);
            factors_[index].weight_factor = own > 0.0 ? size / own : 1.0;
        }
    }

    void write_lines() {
        for (std::size_t index = 0; const ForeignRun& run : runs_) {
            const auto raise = [&](int id, double weight) {
                double& greatest = init_.subprocesses[id].max_weight;
                greatest = std::max(greatest, factor(index, id) * weight);
            };
            for (const auto& [id, line] : run.init.subprocesses) {
                raise(id, run.init.kind() == 2   ? std::abs(line.max_weight)
                          : run.init.kind() == 3 ? 0.0
                                                 : line.stated_max());
            }
            for (const auto& [id, sums] : run.tally.processes) {
                raise(id, sums.greatest_size);
            }
            ++index;
        }
        Estimate total;
        for (auto& [id, line] : init_.subprocesses) {
            std::vector<CountedEstimate> estimates;
            estimates.reserve(runs_.size());
            for (const ForeignRun& run : runs_) {
                estimates.emplace_back(run.line(id), run.tally.all.count);
            }
            const Estimate mean = pooled(estimates);
            line = {mean.value, mean.error, line.max_weight};
            total = {total.value + mean.value, std::hypot(total.error, mean.error)};
        }
        init_.stated = total;
    }

    std::vector<ForeignRun> runs_;
    std::vector<LheCrossSection> factors_;
    double events_ = 0.0;
    Init init_;
    std::vector<std::string> warnings_;
};

}  // namespace mcnlo::detail::lhe
