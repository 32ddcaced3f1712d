#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <numeric>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "mcnlo/sampling/detail/adaptive_sum.hpp"
#include "mcnlo/sampling/detail/model.hpp"
#include "mcnlo/sampling/event_class.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/sampling/options.hpp"
#include "mcnlo/sampling/ordered_map.hpp"

namespace mcnlo {

/// An Integrand; a range or tuple of them, to be summed; or a model whose `event_classes()` is.
template <class S>
concept IntegrandSum = Integrand<detail::sampling::FirstIntegrand<S>>;

/// Weighted points that estimate the integral without bias, independently of other replicates.
class Replicate {
public:
    /// Is given the integrand's position in the sum, a pack of points, and their weights.
    using Visit =
        std::function<void(std::size_t integrand, std::span<const Pack> point, Pack jacobian)>;

    /// Its number among the replicates, from 0.
    [[nodiscard]] std::uint64_t index() const { return index_; }

    /// The sum of f(point) * jacobian, over all calls and lanes, estimates I.
    void for_each(const Visit& visit) const {
        const detail::sampling::Series series{sum_->options().seed, "replicates"};
        for (std::size_t term = 0; term < points_.size(); ++term) {
            const detail::sampling::Term& own = sum_->terms()[term];
            if (own.role == Role::events) {
                continue;
            }
            const double share = 1.0 / static_cast<double>(points_[term]);
            own.scan({*sequence_, own.dimensions, series.scrambling(term, index_), 0},
                     points_[term],
                     [&](std::span<const Pack> /*u*/, std::span<const Pack> x, Pack jacobian) {
                         visit(term, x, jacobian * share);
                     });
        }
    }

private:
    friend class Integrator;
    Replicate(const detail::sampling::AdaptiveSum& sum,
              const detail::sampling::SobolSequence& sequence,
              std::span<const std::uint64_t> points, std::uint64_t index)
        : sum_{&sum}, sequence_{&sequence}, points_{points}, index_{index} {}

    const detail::sampling::AdaptiveSum* sum_;
    const detail::sampling::SobolSequence* sequence_;
    std::span<const std::uint64_t> points_;
    std::uint64_t index_;
};

/// Integrates on construction, and keeps the adapted grids for histograms.
class Integrator {
public:
    /// The integrands are copied.
    template <IntegrandSum Sum>
    explicit Integrator(const Sum& integrands, const SamplingOptions& options = {})
        : sum_{detail::sampling::terms_of(integrands), detail::sampling::validated(options),
               detail::sampling::AdaptiveSum::Goal::integral} {}

    /// The integral and its error.
    [[nodiscard]] const Integration& integration() const { return sum_.result(); }

    /// Calls `work(replicate)` on worker threads, and `consume(result)` in order on this one.
    /// The replicates together have `effort` times as many points as the integral rests on.
    template <std::invocable<const Replicate&> Work,
              std::invocable<std::invoke_result_t<Work&, const Replicate&>> Consume>
    void for_each_replicate(std::uint64_t count, Work work, Consume consume,
                            double effort = 1.0) const {
        const std::vector<std::uint64_t> points = points_of_replicate(count, effort);
        const auto sequence =
            detail::sampling::sequence_for(sum_.terms(), std::ranges::max(points));
        const std::uint64_t each = std::accumulate(points.begin(), points.end(), std::uint64_t{0});
        std::uint64_t done = 0;
        ordered_map(
            count, sum_.options().threads,
            [&](std::uint64_t index) { return work(Replicate{sum_, sequence, points, index}); },
            [&](auto&& result) {
                consume(std::forward<decltype(result)>(result));
                detail::sampling::report(sum_.options(), {Stage::integrating, done += each,
                                                          count * each, integration().integral});
            });
    }

private:
    [[nodiscard]] std::vector<std::uint64_t> points_of_replicate(std::uint64_t count,
                                                                 double effort) const {
        const double share =
            detail::checked_positive("effort", effort) /
            detail::checked_positive("the number of replicates", static_cast<double>(count));
        std::vector<std::uint64_t> points;
        for (const auto& tally : sum_.tallies()) {
            const double wanted = std::ceil(share * static_cast<double>(tally.size().total()));
            detail::checked("the number of points in a replicate", wanted,
                            wanted <= detail::sampling::SobolSequence::max_points, "at most 2^30");
            // Runs whose length is a power of two are the evenly spread ones.
            const auto whole = static_cast<std::uint64_t>(wanted);
            const std::uint64_t run = std::max<std::uint64_t>(8, std::bit_floor(whole) / 2);
            points.push_back((whole + run - 1) / run * run);
        }
        return points;
    }

    detail::sampling::AdaptiveSum sum_;
};

namespace detail::sampling {

template <Number T, class Function>
struct FunctionIntegrand {
    const Function* function;
    std::size_t size;

    [[nodiscard]] std::size_t dimensions() const { return size; }
    [[nodiscard]] auto evaluate(std::span<const T> point) const { return (*function)(point); }
};

}  // namespace detail::sampling

template <IntegrandSum Sum>
[[nodiscard]] Integration integrate(const Sum& integrands, const SamplingOptions& options = {}) {
    return Integrator{integrands, options}.integration();
}

/// Integrates `function(std::span<const double>)` or `function(std::span<const Pack>)` over the
/// unit cube. It is called from several threads at once, unless `options.threads` is 1.
template <class Function>
    requires std::invocable<const Function&, std::span<const double>> ||
             std::invocable<const Function&, std::span<const Pack>>
[[nodiscard]] Integration integrate(const Function& function, std::size_t dimensions,
                                    const SamplingOptions& options = {}) {
    using T =
        std::conditional_t<std::invocable<const Function&, std::span<const double>>, double, Pack>;
    return integrate(detail::sampling::FunctionIntegrand<T, Function>{&function, dimensions},
                     options);
}

}  // namespace mcnlo
