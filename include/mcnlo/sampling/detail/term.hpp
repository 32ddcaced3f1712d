#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/sampling/detail/grid.hpp"
#include "mcnlo/sampling/detail/lanes.hpp"
#include "mcnlo/sampling/detail/sobol.hpp"
#include "mcnlo/sampling/event_class.hpp"

namespace mcnlo::detail::sampling {

inline constexpr std::size_t max_dimensions = 1000;

/// One integrand of a sum, with its type erased, and its map.
struct Term {
    std::string name;
    std::size_t dimensions;
    double cost;
    std::function<Sample<Pack>(std::span<const Pack>)> function;
    Grid grid;
    Role role = Role::both;
    std::string cuts{};  ///< If this is not empty, there is a `distance`.
    std::function<Pack(std::span<const Pack>)> distance{};
    std::function<Pack(std::span<const Pack>)> estimate{};  ///< May be empty.

    [[nodiscard]] Sample<Pack> evaluate(std::span<const Pack> point) const {
        const Sample<Pack> sample = function(point);
        constexpr double huge = std::numeric_limits<double>::max();
        const Mask good =
            (1.0 - 1e-6) * abs(sample.value) <= sample.magnitude && sample.magnitude <= huge;
        if (!all(good)) [[unlikely]] {
            std::size_t lane = 0;
            while (good[lane]) {
                ++lane;
            }
            refuse(point, sample, lane);
        }
        return sample;
    }

    /// Calls `visit(u, x, jacobian)` for the next `count` points, a pack at a time.
    template <class Visit>
    void scan(ScrambledSobol points, std::uint64_t count, const Visit& visit) const {
        std::vector<Pack> u(dimensions);
        std::vector<Pack> x(dimensions);
        for (std::uint64_t done = 0; done < count; done += lanes) {
            points.next(u);
            const Pack jacobian = grid.map(u, x);
            visit(std::span<const Pack>{u}, std::span<const Pack>{x}, jacobian);
        }
    }

private:
    [[noreturn, gnu::cold]] void refuse(std::span<const Pack> point, const Sample<Pack>& sample,
                                        std::size_t lane) const {
        const bool finite = std::isfinite(sample.value[lane]);
        std::string text = sentence({"the integrand ", name, name.empty() ? "" : " ",
                                     finite ? "has the magnitude " : "is ",
                                     finite ? sample.magnitude[lane] : sample.value[lane]});
        text += finite ? sentence({" for the value ", sample.value[lane]}) : "";
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            text += sentence({axis == 0 ? " at the point (" : ", ", point[axis][lane]});
        }
        throw NumericalError{sentence({text, ")"})};
    }
};

template <Number T, class Result>
[[nodiscard]] Sample<T> as_sample(const Result& result) {
    if constexpr (std::same_as<Result, Sample<T>>) {
        return result;
    } else {
        const auto value = static_cast<T>(result);
        return {value, abs(value), 0.0};
    }
}

template <class SampleOfLane>
[[nodiscard]] Sample<Pack> pack_samples(const SampleOfLane& sample) {
    return {pack_of([&](std::size_t lane) { return sample(lane).value; }),
            pack_of([&](std::size_t lane) { return sample(lane).magnitude; }),
            pack_of([&](std::size_t lane) { return sample(lane).label; })};
}

template <Integrand F>
[[nodiscard]] Sample<Pack> evaluate_pack(const F& f, std::span<const Pack> point) {
    if constexpr (PackIntegrand<F>) {
        return as_sample<Pack>(f.evaluate(point));
    } else {
        std::array<Sample<double>, lanes> samples;
        for_each_lane(point, lanes, [&](std::size_t lane, std::span<const double> x) {
            samples[lane] = as_sample<double>(f.evaluate(x));
        });
        return pack_samples([&](std::size_t lane) { return samples[lane]; });
    }
}

template <Integrand F>
[[nodiscard]] Term make_term(const std::shared_ptr<const F>& f) {
    const auto dimensions = static_cast<std::size_t>(f->dimensions());
    checked("the number of dimensions", static_cast<double>(f->dimensions()),
            dimensions >= 1 && dimensions <= max_dimensions, "from 1 to 1000");
    std::size_t adaptive = dimensions;
    if constexpr (HasAdaptiveDimensions<F>) {
        adaptive = static_cast<std::size_t>(f->adaptive_dimensions());
        checked("adaptive_dimensions()", static_cast<double>(adaptive), adaptive <= dimensions,
                "at most dimensions()");
    }
    Term term{"", dimensions, 1.0,
              [f](std::span<const Pack> point) { return evaluate_pack(*f, point); },
              Grid{adaptive}};
    if constexpr (HasName<F>) {
        term.name = f->name();
    }
    if constexpr (HasCost<F>) {
        term.cost = checked_positive("cost()", f->cost());
    }
    if constexpr (HasRole<F>) {
        term.role = f->role();
    }
    if constexpr (HasCuts<F>) {
        term.cuts = f->cuts();
        term.distance = [f](std::span<const Pack> point) { return f->distance(point); };
    }
    if constexpr (HasEstimate<F>) {
        if (f->has_estimate()) {
            term.estimate = [f](std::span<const Pack> point) { return f->estimate(point); };
        }
    }
    return term;
}

}  // namespace mcnlo::detail::sampling
