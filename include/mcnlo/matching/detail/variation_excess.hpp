#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/event_class.hpp"

namespace mcnlo::detail {

/// An event class that tells, at any point, what its events there cannot carry of each variation.
template <class C>
concept HasExcess = requires(const C& events, std::span<const Pack> u, std::span<Pack> excess) {
    { events.evaluate(u) } -> std::same_as<Sample<Pack>>;
    events.find_excess(u, excess);
};

/// The means of one event class's magnitude and excess, over random points.
template <HasExcess Class>
class ExcessSample {
public:
    ExcessSample(const Class& events, std::size_t position, std::size_t variations)
        : events_{&events},
          random_{0, "variation excess", position},
          sums_(variations),
          squares_(variations) {}

    void extend_to(std::size_t points) {
        std::vector<Pack> u(events_->dimensions());
        std::vector<Pack> excess(sums_.size());
        for (; points_ < points; points_ += lanes) {
            // Point after point, so that the result does not depend on the width of a pack.
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                for (Pack& coordinate : u) {
                    coordinate.set(lane, random_.uniform());
                }
            }
            const Pack magnitude = events_->evaluate(u).magnitude;
            events_->find_excess(u, excess);
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                magnitude_ += magnitude[lane];
                for (std::size_t which = 0; which < excess.size(); ++which) {
                    sums_[which] += excess[which][lane];
                    squares_[which] += excess[which][lane] * excess[which][lane];
                }
            }
        }
    }

    [[nodiscard]] std::size_t points() const { return points_; }
    [[nodiscard]] double magnitude() const { return magnitude_ / static_cast<double>(points_); }
    [[nodiscard]] double excess(std::size_t which) const {
        return sums_[which] / static_cast<double>(points_);
    }
    /// An upper estimate of the greatest error of an excess.
    [[nodiscard]] double error() const {
        return std::sqrt(std::ranges::max(squares_)) / static_cast<double>(points_);
    }

private:
    const Class* events_;
    RandomStream random_;
    std::size_t points_ = 0;
    double magnitude_ = 0.0;
    std::vector<double> sums_;
    std::vector<double> squares_;
};

struct Excess {
    /// For each variation, the part of its cross section that no event can carry, in pb.
    std::vector<double> parts;
    double magnitude = 0.0;  ///< Roughly the integral of the nominal weight's magnitude, in pb.
};

/// An excess is zero unless the nominal weight vanishes in all channels of a class where a varied
/// one does not. A first look costs milliseconds, and only an excess that it finds is integrated
/// further.
template <HasExcess Class>
[[nodiscard]] Excess integrate_excess(std::span<const Class> classes, std::size_t variations) {
    constexpr std::size_t first_points = 1U << 11U;
    constexpr std::size_t most_points = 1U << 20U;
    constexpr double precision = 2e-4;  // Of the sum of the absolute weights.
    std::vector<ExcessSample<Class>> samples;
    double magnitude = 0.0;
    for (const Class& events : classes) {
        samples.emplace_back(events, samples.size(), variations);
        samples.back().extend_to(first_points);
        magnitude += samples.back().magnitude();
    }
    Excess excess{std::vector<double>(variations)};
    for (ExcessSample<Class>& sample : samples) {
        while (sample.error() > precision * magnitude && sample.points() < most_points) {
            sample.extend_to(2 * sample.points());
        }
        for (std::size_t which = 0; which < variations; ++which) {
            excess.parts[which] += sample.excess(which);
        }
        excess.magnitude += sample.magnitude();
    }
    return excess;
}

}  // namespace mcnlo::detail
