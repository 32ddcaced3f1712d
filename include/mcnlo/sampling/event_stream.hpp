#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <span>
#include <utility>

#include "mcnlo/sampling/detail/block_stream.hpp"

namespace mcnlo {

/// What Generator::events returns: a range to be read once. An event is valid until the next step.
template <class E>
class EventStream {
    struct Reader {
        detail::sampling::BlockStream<E> blocks;
        std::span<E> unread{};
        bool started = false;

        void fetch() {
            const auto slot = blocks.next();
            unread = slot ? blocks.events(*slot) : std::span<E>{};
        }
    };

public:
    /// An input iterator. All copies share one position.
    class Iterator {
    public:
        /// The event.
        using value_type = E;
        /// As std::input_iterator asks.
        using difference_type = std::ptrdiff_t;

        Iterator() = default;
        /// Only begin() has a reader to give.
        explicit Iterator(Reader& reader) : reader_{&reader} {}

        [[nodiscard]] E& operator*() const { return reader_->unread.front(); }
        [[nodiscard]] E* operator->() const { return reader_->unread.data(); }
        Iterator& operator++() {
            reader_->unread = reader_->unread.subspan(1);
            if (reader_->unread.empty()) {
                reader_->fetch();
            }
            return *this;
        }
        void operator++(int) { ++*this; }
        [[nodiscard]] bool operator==(std::default_sentinel_t /*end*/) const {
            return reader_->unread.empty();
        }

    private:
        Reader* reader_ = nullptr;
    };

    /// Generator::events calls this.
    EventStream(std::shared_ptr<detail::sampling::EventSource<E>> source, const EventRange& range)
        : reader_{new Reader{{std::move(source), range}}} {}

    /// The first unread event. The first call waits until there is one.
    [[nodiscard]] Iterator begin() const {
        if (!std::exchange(reader_->started, true)) {
            reader_->fetch();
        }
        return Iterator{*reader_};
    }
    /// An iterator equals this when all events are read.
    [[nodiscard]] std::default_sentinel_t end() const { return {}; }

private:
    std::unique_ptr<Reader> reader_;
};

}  // namespace mcnlo
