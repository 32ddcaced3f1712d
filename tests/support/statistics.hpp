#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "support/catch.hpp"

namespace support {

/// The difference of two independent estimates, in standard deviations.
inline double pull(const mcnlo::Estimate& a, const mcnlo::Estimate& b) {
    UNSCOPED_INFO(a.value << " +- " << a.error << " against " << b.value << " +- " << b.error);
    return std::abs(a.value - b.value) / std::hypot(a.error, b.error);
}

/// The mean of independent values, and its error.
class Mean {
public:
    void add(double value) {
        ++count_;
        sum_ += value;
        squares_ += value * value;
    }
    [[nodiscard]] mcnlo::Estimate estimate() const {
        const double mean = sum_ / count_;
        return {mean, std::sqrt(std::abs(squares_ / count_ - mean * mean) / count_)};
    }

private:
    double count_ = 0.0;
    double sum_ = 0.0;
    double squares_ = 0.0;
};

inline mcnlo::Pack uniform_pack(mcnlo::RandomStream& random) {
    return mcnlo::lane_by_lane([&](double) { return random.uniform(); }, mcnlo::Pack{});
}

inline std::vector<mcnlo::Pack> uniform_point(std::size_t dimensions, mcnlo::RandomStream& random) {
    std::vector<mcnlo::Pack> point(dimensions);
    for (mcnlo::Pack& coordinate : point) {
        coordinate = uniform_pack(random);
    }
    return point;
}

}  // namespace support
