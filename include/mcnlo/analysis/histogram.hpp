#pragma once

#include <cstdint>
#include <vector>

#include "mcnlo/analysis/analysis.hpp"

namespace mcnlo {

/// What a histogram holds for one interval of its observable.
struct Bin {
    double value = 0.0;          ///< The cross section in pb, not divided by the width.
    double error = 0.0;          ///< Statistical; one standard deviation.
    double first_moment = 0.0;   ///< As `value`, with each weight times the observable,
    double second_moment = 0.0;  ///< and times its square.
    std::uint64_t entries = 0;   ///< How many values fell into it, whatever their weights.

    friend bool operator==(const Bin&, const Bin&) = default;
};

/// The result for one observable and one of the events' weights.
struct Histogram {
    Binning binning;        ///< The name and the edges.
    std::vector<Bin> bins;  ///< One for each pair of neighbouring edges.
    Bin underflow;          ///< Below the first edge.
    Bin overflow;           ///< From the last edge on.
    Bin total;  ///< Underflow and overflow included. Its error knows that bins are correlated.

    friend bool operator==(const Histogram&, const Histogram&) = default;
};

/// How variations make an uncertainty. For a set of densities, its ErrorType says which.
enum class BandRule {
    envelope,           ///< The least and the greatest, as for scales.
    replicas,           ///< The standard deviation.
    hessian,            ///< Pairs of members along each eigenvector, up and down apart.
    symmetric_hessian,  ///< One member for each eigenvector.
};

/// The edges of a band in each bin, in pb.
struct Band {
    std::vector<double> low;   ///< The lower edge.
    std::vector<double> high;  ///< The upper edge.
};

}  // namespace mcnlo
