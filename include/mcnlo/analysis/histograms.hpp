#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/detail/band_recipe.hpp"
#include "mcnlo/analysis/detail/sample_sums.hpp"
#include "mcnlo/analysis/histogram.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"
#include "mcnlo/event/run_info.hpp"

namespace mcnlo {

/// The histograms of an analysis, for the nominal weight and each variation.
///
/// A bin is the mean over independent samples, and its error comes from their spread. A sample is
/// one event, or any number of correlated ones, such as an event and its counter-event.
/// For threads, fill a copy of the empty object on each, and merge the copies in a fixed order.
class Histograms {
public:
    /// Starts empty. `variations` are those of the events, from RunInfo::variations.
    explicit Histograms(Analysis analysis, std::vector<Variation> variations = {})
        : layout_{std::make_shared<const Layout>(std::move(analysis), std::move(variations))},
          sums_{layout_->total_of_cells(), 1 + layout_->variations.size()} {}

    /// An event that is a sample by itself.
    void fill(const Event& event) {
        fill_correlated(event);
        end_sample();
    }

    /// Adds an event to the sample that the next end_sample() ends. If it throws, it adds nothing.
    void fill_correlated(const Event& event) {
        take_weights(event);
        // The momenta of an event without weight need not make sense.
        if (std::ranges::all_of(weights_, [](double weight) { return weight == 0.0; })) {
            return;
        }
        layout_->analysis(event, measurements_);
        for (const auto& [histogram, value] : measurements_) {
            if (histogram >= binnings().size()) {
                throw InputError{"a measurement is for a histogram that was not booked"};
            }
            if (std::isnan(value)) {
                throw NumericalError{"the observable " + binnings()[histogram].name +
                                     " is NaN in event " + std::to_string(event.number)};
            }
        }
        for (const auto& [histogram, value] : measurements_) {
            sums_.add(layout_->cell(histogram, value), value, weights_,
                      layout_->analysis.shares()[histogram]);
        }
    }

    /// An empty sample counts too.
    void end_sample() { sums_.end_sample(); }

    /// Pools the samples of the same analysis, those of `other` with their weights times `factor`.
    void merge(const Histograms& other, double factor = 1.0) {
        require_whole_samples();
        other.require_whole_samples();
        if (layout_ != other.layout_ &&
            (binnings() != other.binnings() || variations() != other.variations())) {
            throw InputError{"histograms with different bins or variations cannot be merged"};
        }
        sums_.merge(other.sums_, detail::checked("the factor", factor, true, "finite"));
    }

    /// How many independent samples have been filled.
    [[nodiscard]] std::uint64_t samples() const { return sums_.samples(); }
    /// The histograms, in the order of the analysis.
    [[nodiscard]] const std::vector<Binning>& binnings() const {
        return layout_->analysis.binnings();
    }
    /// The weights that have histograms beside the nominal one.
    [[nodiscard]] const std::vector<Variation>& variations() const { return layout_->variations; }

    /// For the nominal weight.
    [[nodiscard]] Histogram at(std::string_view name) const { return result(name, 0); }
    /// For the weight at this position in variations().
    [[nodiscard]] Histogram at(std::string_view name, std::size_t variation) const {
        if (variation >= variations().size()) {
            throw InputError{"there is no variation " + std::to_string(variation)};
        }
        return result(name, 1 + variation);
    }

    /// The band of the variations in `group`, such as "scale", "pdf" or another set's name.
    ///
    /// Weights that state their set's error type follow LHAPDF, and give one standard deviation;
    /// `rule` then replaces only the first word of that type. For other weights the default is the
    /// envelope, which holds the nominal result, and other rules centre on the first member.
    [[nodiscard]] Band band(std::string_view name, std::string_view group = "scale",
                            std::optional<BandRule> rule = std::nullopt) const {
        const detail::analysis::BandRecipe recipe{variations(), group, rule};
        std::vector<Histogram> members;
        for (const std::size_t weight : recipe.weights()) {
            members.push_back(result(name, weight));
        }
        Band band;
        std::vector<double> values(members.size());
        for (std::size_t bin = 0; bin < members.front().bins.size(); ++bin) {
            std::ranges::transform(members, values.begin(),
                                   [&](const Histogram& one) { return one.bins[bin].value; });
            const auto [low, high] = recipe.edges(values);
            band.low.push_back(low);
            band.high.push_back(high);
        }
        return band;
    }

    /// The groups that are meant to make a band: "scale", "pdf", and those that state their rule.
    [[nodiscard]] std::vector<std::string> band_groups() const {
        std::vector<std::string> groups{"scale", "pdf"};
        std::erase_if(groups, [&](const std::string& group) {
            return std::ranges::count(variations(), group, &Variation::group) == 0;
        });
        for (const Variation& one : variations()) {
            if (!one.error_type.empty() && std::ranges::count(groups, one.group) == 0) {
                groups.push_back(one.group);
            }
        }
        return groups;
    }

    /// Why the weights of `group` make no band by themselves. Empty if they do.
    [[nodiscard]] std::string why_no_band(std::string_view group) const {
        const auto first = std::ranges::find(variations(), group, &Variation::group);
        if (group == "pdf" && first != variations().end() && first->error_type.empty()) {
            return "the weights do not state how they combine";
        }
        try {
            static_cast<void>(detail::analysis::BandRecipe{variations(), group, std::nullopt});
        } catch (const InputError& error) {
            return error.what();
        }
        return {};
    }

private:
    /// A histogram's cells are its underflow, its bins, its overflow and its total.
    struct Layout {
        Layout(Analysis what, std::vector<Variation> weights)
            : analysis{std::move(what)}, variations{std::move(weights)} {
            for (const Binning& binning : analysis.binnings()) {
                first_cells.push_back(first_cells.back() + binning.edges.size() + 2);
            }
        }

        [[nodiscard]] std::vector<std::size_t> total_of_cells() const {
            std::vector<std::size_t> totals;
            for (const std::size_t end : first_cells) {
                totals.resize(end, end - 1);
            }
            return totals;
        }

        [[nodiscard]] std::size_t cell(std::size_t histogram, double value) const {
            // A bisection without branches, since the bin of an event cannot be predicted.
            const std::vector<double>& edges = analysis.binnings()[histogram].edges;
            std::size_t edge = 0;
            for (std::size_t left = edges.size(); left > 1; left -= left / 2) {
                edge += edges[edge + left / 2] <= value ? left / 2 : 0;
            }
            return first_cells[histogram] + edge + static_cast<std::size_t>(edges[edge] <= value);
        }

        Analysis analysis;
        std::vector<Variation> variations;
        std::vector<std::size_t> first_cells{0};
    };

    void take_weights(const Event& event) {
        if (event.variations.size() != variations().size()) {
            throw InputError{"event " + std::to_string(event.number) + " has " +
                             std::to_string(event.variations.size()) +
                             " variation weights, but the histograms have " +
                             std::to_string(variations().size()) + " variations"};
        }
        weights_.assign(1, event.weight);
        weights_.insert(weights_.end(), event.variations.begin(), event.variations.end());
        if (!std::ranges::all_of(weights_, [](double weight) { return std::isfinite(weight); })) {
            throw NumericalError{"event " + std::to_string(event.number) +
                                 " has a weight that is not finite"};
        }
    }

    void require_whole_samples() const {
        if (sums_.is_inside_sample()) {
            throw InputError{"end_sample() must follow fill_correlated()"};
        }
    }

    [[nodiscard]] Histogram result(std::string_view name, std::size_t weight) const {
        require_whole_samples();
        const auto binning = std::ranges::find(binnings(), name, &Binning::name);
        if (binning == binnings().end()) {
            throw InputError{"there is no histogram " + std::string{name}};
        }
        const std::size_t first =
            layout_->first_cells[static_cast<std::size_t>(binning - binnings().begin())];
        const std::size_t overflow = first + binning->edges.size();
        Histogram histogram{*binning, {}, {}, {}, sums_.mean(overflow + 1, weight)};
        for (std::size_t cell = first; cell <= overflow; ++cell) {
            const Bin bin = sums_.mean(cell, weight);
            histogram.total.first_moment += bin.first_moment;
            histogram.total.second_moment += bin.second_moment;
            histogram.total.entries += bin.entries;
            (cell == first      ? histogram.underflow
             : cell == overflow ? histogram.overflow
                                : histogram.bins.emplace_back()) = bin;
        }
        return histogram;
    }

    std::shared_ptr<const Layout> layout_;
    detail::analysis::SampleSums sums_;
    std::vector<double> weights_;
    Measurements measurements_;
};

}  // namespace mcnlo
