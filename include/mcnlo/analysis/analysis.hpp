#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <ranges>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/event/event.hpp"

namespace mcnlo {

/// A histogram's name and bins. A bin holds the values with low <= value < high.
struct Binning {
    std::string name;           ///< Letters, digits and _ + - . only.
    std::vector<double> edges;  ///< Rising.
    std::string label{};        ///< Of the axis, in LaTeX, such as "$p_T$ [GeV]".

    friend bool operator==(const Binning&, const Binning&) = default;
};

/// The edges of `bins` bins of equal width.
[[nodiscard]] inline std::vector<double> equal_bins(int bins, double low, double high) {
    detail::checked("the number of bins", bins, bins > 0 && bins <= 1'000'000, "1 to 1000000");
    std::vector<double> edges;
    for (int edge = 0; edge <= bins; ++edge) {
        edges.push_back(edge == bins ? high : low + (high - low) * edge / bins);
    }
    return edges;
}

/// A value to count in one of an analysis's histograms.
struct Measurement {
    std::size_t histogram;  ///< As Analysis::book returned it.
    double value;           ///< The observable, which picks the bin.
};
/// All that one event fills.
using Measurements = std::vector<Measurement>;

namespace detail::analysis {

template <class T>
concept Values = std::convertible_to<T, std::optional<double>> ||
                 std::convertible_to<std::ranges::range_value_t<T>, double>;

[[nodiscard]] constexpr bool is_name_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
           (letter >= '0' && letter <= '9') || letter == '_' || letter == '+' || letter == '-' ||
           letter == '.';
}

}  // namespace detail::analysis

/// Gives an event a number, an optional number, or a range of numbers that each count.
template <class F>
concept Observable = detail::analysis::Values<std::invoke_result_t<const F&, const Event&>>;

/// What to histogram. Its callables must be safe to call from several threads at once.
class Analysis {
public:
    /// True for an event that passes.
    using Cut = std::function<bool(const Event&)>;
    /// Appends what it finds in an event, for any number of histograms.
    using Measure = std::function<void(const Event&, Measurements&)>;

    /// Starts with the histogram "total", whose one bin counts every event that passes the cuts.
    Analysis() { static_cast<void>(book({"total", {0.0, 1.0}})); }

    /// Adds a histogram of `observable`, for the events that pass `cut` if there is one.
    template <Observable F>
    Analysis& add(Binning binning, F observable, Cut cut = {}) {
        if (find(binning.name)) {
            throw InputError{"there is a histogram " + binning.name + " already"};
        }
        return measure([histogram = book(std::move(binning)), observable = std::move(observable),
                        cut = std::move(cut)](const Event& event, Measurements& found) {
            if (cut && !cut(event)) {
                return;
            }
            const auto& values = observable(event);
            if constexpr (std::ranges::range<decltype(values)>) {
                for (const double value : values) {
                    found.push_back({histogram, value});
                }
            } else if (const std::optional<double> value = values) {
                found.push_back({histogram, *value});
            }
        });
    }

    /// Adds a cut on all histograms, earlier and later ones.
    Analysis& require(Cut cut) {
        cuts_.push_back(std::move(cut));
        return *this;
    }

    /// With `measure`, for histograms that share work such as finding jets. Booking the same
    /// binning again gives the same histogram. Each entry has this `share` of its event's weight.
    [[nodiscard]] std::size_t book(Binning binning, double share = 1.0) {
        check(binning);
        detail::checked_positive("the share of an entry", share);
        const auto known = find(binning.name);
        if (!known) {
            binnings_.push_back(std::move(binning));
            shares_.push_back(share);
        } else if (binnings_[*known] != binning || shares_[*known] != share) {
            throw InputError{"there is a histogram " + binning.name + " with other bins already"};
        }
        return known.value_or(binnings_.size() - 1);
    }

    /// `function` appends what it finds in an event.
    Analysis& measure(Measure function) {
        measures_.push_back(std::move(function));
        return *this;
    }

    /// The histograms, in the order in which they were booked.
    [[nodiscard]] const std::vector<Binning>& binnings() const { return binnings_; }
    /// What `book` was given for each histogram.
    [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

    /// Overwrites `found` with all that the event fills.
    void operator()(const Event& event, Measurements& found) const {
        found.clear();
        if (std::ranges::all_of(cuts_, [&](const Cut& cut) { return cut(event); })) {
            found.push_back({0, 0.5});
            for (const Measure& function : measures_) {
                function(event, found);
            }
        }
    }

private:
    [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
        const auto found = std::ranges::find(binnings_, name, &Binning::name);
        return found == binnings_.end()
                   ? std::nullopt
                   : std::optional{static_cast<std::size_t>(found - binnings_.begin())};
    }

    static void check(const Binning& binning) {
        const auto& [name, edges, label] = binning;
        if (name.empty() || !std::ranges::all_of(name, detail::analysis::is_name_letter)) {
            throw InputError{"a histogram's name must be made of letters, digits and _ + - ."};
        }
        if (edges.size() < 2 ||
            !std::ranges::all_of(edges, [](double edge) { return std::isfinite(edge); }) ||
            std::ranges::adjacent_find(edges, std::greater_equal{}) != edges.end()) {
            throw InputError{"the histogram " + name + " needs two or more finite, rising edges"};
        }
    }

    std::vector<Binning> binnings_;
    std::vector<double> shares_;
    std::vector<Cut> cuts_;
    std::vector<Measure> measures_;
};

}  // namespace mcnlo
