#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "mcnlo/sampling/usable_cores.hpp"

namespace mcnlo::detail {

/// Runs tasks 0, 1, ... on worker threads and hands them back in order. Each running or finished
/// task owns one of `slots()` places for its result, so memory does not grow with their number.
class OrderedPool {
public:
    using Work = std::function<void(std::uint64_t task, std::size_t slot)>;

    /// Nothing runs before the first `next()`. With one thread, tasks run inside that call.
    OrderedPool(std::uint64_t tasks, unsigned threads, Work work)
        : tasks_{tasks},
          threads_{std::min<std::uint64_t>(tasks, threads == 0 ? usable_cores() : threads)},
          work_{std::move(work)},
          slots_(threads_ > 1 ? 2 * threads_ + 2 : 1) {}

    OrderedPool(const OrderedPool&) = delete;
    OrderedPool& operator=(const OrderedPool&) = delete;

    ~OrderedPool() {
        {
            const std::lock_guard lock{mutex_};
            tasks_ = 0;
        }
        slot_free_.notify_all();
        for (auto& worker : workers_) {
            worker.join();
        }
    }

    [[nodiscard]] std::size_t slots() const { return slots_.size(); }

    /// The slot of the next task, which is the caller's until the next call; nothing after the
    /// last. A task's exception is thrown here, in its turn.
    [[nodiscard]] std::optional<std::size_t> next() {
        if (delivered_ == tasks_) {
            return std::nullopt;
        }
        if (threads_ == 1) {
            work_(delivered_++, 0);
            return 0;
        }
        workers_.reserve(threads_);  // A running thread must not be dropped for want of memory.
        while (workers_.size() < threads_) {
            workers_.emplace_back([this] { serve(); });
        }
        std::unique_lock lock{mutex_};
        released_ = delivered_;
        slot_free_.notify_one();
        const std::size_t slot = delivered_++ % slots_.size();
        task_done_.wait(lock, [&] { return slots_[slot].done; });
        if (const auto error = std::exchange(slots_[slot], {}).error) {
            std::rethrow_exception(error);
        }
        return slot;
    }

private:
    struct Slot {
        bool done = false;
        std::exception_ptr error{};
    };

    void serve() {
        std::unique_lock lock{mutex_};
        while (true) {
            slot_free_.wait(
                lock, [&] { return started_ >= tasks_ || started_ < released_ + slots_.size(); });
            if (started_ >= tasks_) {
                return;
            }
            const std::uint64_t task = started_++;
            const std::size_t slot = task % slots_.size();
            lock.unlock();
            std::exception_ptr error;
            try {
                work_(task, slot);
            } catch (...) {
                error = std::current_exception();
            }
            lock.lock();
            slots_[slot] = {true, std::move(error)};
            task_done_.notify_one();
        }
    }

    std::uint64_t tasks_;
    std::size_t threads_;
    Work work_;
    std::vector<Slot> slots_;
    std::uint64_t started_ = 0;
    std::uint64_t delivered_ = 0;
    std::uint64_t released_ = 0;
    std::mutex mutex_;
    std::condition_variable slot_free_;
    std::condition_variable task_done_;
    std::vector<std::thread> workers_;
};

template <class Pool, class Result, class Consume>
void consume_in_order(Pool& pool, std::vector<std::optional<Result>>& results, Consume& consume) {
    while (const auto slot = pool.next()) {
        if (auto& result = results[*slot]) {
            consume(std::move(*result));
            result.reset();
        }
    }
}

}  // namespace mcnlo::detail
