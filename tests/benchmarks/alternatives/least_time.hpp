#pragma once

#include <algorithm>
#include <concepts>
#include <ctime>
#include <limits>

/// The least CPU time of several calls, in seconds.
template <std::invocable Work>
double least_time(int calls, const Work& work) {
    double least = std::numeric_limits<double>::infinity();
    for (int call = 0; call < calls; ++call) {
        const std::clock_t start = std::clock();
        work();
        least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    return least;
}
