#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <vector>

#include "mcnlo/sampling/detail/ordered_pool.hpp"

namespace mcnlo {

/// Calls `work(task)` on worker threads, and `consume(result)` in order on this one. Tasks
/// count from 0, and 0 threads are one for each usable core. An exception is thrown in its turn.
template <std::invocable<std::uint64_t> Work, class Consume>
void ordered_map(std::uint64_t tasks, unsigned threads, Work&& work, Consume&& consume) {
    std::vector<std::optional<std::decay_t<std::invoke_result_t<Work&, std::uint64_t>>>> results;
    detail::OrderedPool pool{tasks, threads, [&](std::uint64_t task, std::size_t slot) {
                                 results[slot].emplace(work(task));
                             }};
    results.resize(pool.slots());
    detail::consume_in_order(pool, results, consume);
}

}  // namespace mcnlo
