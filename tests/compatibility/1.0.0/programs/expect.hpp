#pragma once

#include <cmath>
#include <mcnlo/sampling/integration.hpp>
#include <stdexcept>
#include <string>

inline void expect(bool condition, const std::string& what) {
    if (!condition) {
        throw std::logic_error{"expected: " + what};
    }
}

/// Within five standard deviations.
inline bool agree(const mcnlo::Estimate& a, const mcnlo::Estimate& b) {
    return std::abs(a.value - b.value) <= 5.0 * std::hypot(a.error, b.error);
}
