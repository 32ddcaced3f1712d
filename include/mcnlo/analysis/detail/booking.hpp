#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"
#include "mcnlo/analysis/bosons.hpp"

namespace mcnlo::detail::analysis {

using Bosons = std::span<const Boson>;

/// How a particle, or several together, are called in names and in LaTeX.
struct Tag {
    std::string name;
    std::string latex;

    [[nodiscard]] static Tag of(int id) {
        return id == w_boson    ? Tag{"Wplus", "W^+"}
               : id == -w_boson ? Tag{"Wminus", "W^-"}
               : id == z_boson  ? Tag{"Z", "Z"}
                                : Tag{"H", "H"};
    }
    [[nodiscard]] static Tag of(Bosons all) {
        std::string letters;
        for (const Boson& boson : all) {
            letters += of(boson.id).name[0];
        }
        return all.size() == 1 ? of(all[0].id) : Tag{letters, letters};
    }
    [[nodiscard]] static Tag of_top_pair() { return {"tt", "t\\bar{t}"}; }

    /// Such as pt_WW for the prefix "pt" and the symbol "p_T".
    [[nodiscard]] Binning binning(const std::string& prefix, const std::string& symbol,
                                  std::vector<double> edges, const std::string& unit = {}) const {
        return {prefix + "_" + name, std::move(edges), "$" + symbol + "(" + latex + ")$" + unit};
    }
};

inline constexpr const char* gev = " [GeV]";

[[nodiscard]] inline bool are_alike(Bosons a, Bosons b) {
    return std::ranges::equal(a, b, {}, &Boson::id, &Boson::id);
}

/// One example of each combination of bosons that the events have.
[[nodiscard]] inline std::vector<std::vector<Boson>> kinds_in(std::span<const Event> events) {
    std::vector<std::vector<Boson>> kinds;
    for (const Event& event : events) {
        std::vector<Boson> found = bosons(event);
        const auto is_alike = [&](const auto& kind) { return are_alike(kind, found); };
        if (!found.empty() && std::ranges::none_of(kinds, is_alike)) {
            kinds.push_back(std::move(found));
        }
    }
    return kinds;
}

[[nodiscard]] inline FourVector<double> sum_of(Bosons all) {
    FourVector<double> sum{};
    for (const Boson& boson : all) {
        sum += boson.momentum;
    }
    return sum;
}

[[nodiscard]] inline std::vector<double> pt_bins() {
    return {0, 10, 20, 30, 40, 50, 60, 80, 100, 125, 150, 200, 250, 300, 400, 600};
}
[[nodiscard]] inline std::vector<double> rapidity_bins() {
    return equal_bins(20, -5.0, 5.0);
}
/// Marks a histogram that is not booked. It is "total", which the analysis fills by itself.
inline constexpr std::size_t none = 0;

inline void fill(Measurements& found, std::size_t histogram, double value) {
    if (histogram != none) {
        found.push_back({histogram, value});
    }
}

}  // namespace mcnlo::detail::analysis
