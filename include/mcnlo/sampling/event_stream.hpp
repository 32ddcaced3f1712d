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
    class Iterator {
    public:
        using value_type = E;
        using difference_type = std::ptrdiff_t;

        Iterator() = default;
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

    EventStream(std::shared_ptr<detail::sampling::EventSource<E>> source, const EventRange& range)
        : reader_{new Reader{{std::move(source), range}}} {}

    [[nodiscard]] Iterator begin() const {
        if (!std::exchange(reader_->started, true)) {
            reader_->fetch();
        }
        return Iterator{*reader_};
    }
    [[nodiscard]] std::default_sentinel_t end() const { return {}; }

private:
    std::unique_ptr<Reader> reader_;
};

}  // namespace mcnlo
