#pragma once

#include <cstddef>

namespace mcnlo::detail {

/// Asks for `count` objects to be brought into the cache.
template <class T>
void prefetch(const T* first, std::size_t count) {
    constexpr std::size_t cache_line = 64;
    const auto* bytes = reinterpret_cast<const char*>(first);
    const std::size_t size = count * sizeof(T);
    for (std::size_t at = 0; at < size; at += cache_line) {
        __builtin_prefetch(bytes + at);
    }
    if (size > 0) {
        __builtin_prefetch(bytes + size - 1);
    }
}

}  // namespace mcnlo::detail
