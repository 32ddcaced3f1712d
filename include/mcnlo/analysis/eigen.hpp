#pragma once

// A histogram as Eigen objects. A view copies nothing, and lasts as long as what it shows, so there
// is none of a temporary: keep the result of Histograms::at in a variable.

#include <cstddef>
#include <iterator>

#include "mcnlo/analysis/histogram.hpp"
#include "mcnlo/core/detail/eigen.hpp"

namespace mcnlo {

/// One number of each bin, such as &Bin::first_moment, without underflow and overflow. It is an
/// expression, since an Eigen::Map would have to step from one struct to the next.
[[nodiscard]] inline auto bins_view(const Histogram& histogram, double Bin::* number) {
    return Eigen::VectorXd::NullaryExpr(
        std::ssize(histogram.bins), [&histogram, number](Eigen::Index index) {
            return histogram.bins[static_cast<std::size_t>(index)].*number;
        });
}
void bins_view(const Histogram&&, double Bin::*) = delete;

/// The cross section in each bin, in pb.
[[nodiscard]] inline auto values_view(const Histogram& histogram) {
    return bins_view(histogram, &Bin::value);
}
void values_view(const Histogram&&) = delete;

/// The statistical error of each bin, in pb.
[[nodiscard]] inline auto errors_view(const Histogram& histogram) {
    return bins_view(histogram, &Bin::error);
}
void errors_view(const Histogram&&) = delete;

/// There is one edge more than there are bins.
[[nodiscard]] inline Eigen::Map<const Eigen::VectorXd> edges_view(const Histogram& histogram) {
    return {histogram.binning.edges.data(), std::ssize(histogram.binning.edges)};
}
void edges_view(const Histogram&&) = delete;

}  // namespace mcnlo
