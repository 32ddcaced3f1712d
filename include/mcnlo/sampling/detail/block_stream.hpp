#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/sampling/detail/fill_events.hpp"
#include "mcnlo/sampling/detail/model.hpp"
#include "mcnlo/sampling/detail/ordered_pool.hpp"
#include "mcnlo/sampling/detail/run.hpp"

namespace mcnlo::detail::sampling {

/// A run, and the classes that turn its points into events of type E.
template <class E>
class EventSource {
public:
    /// `arguments` are those of Run after the terms.
    template <class Model, class... Arguments>
    explicit EventSource(const std::shared_ptr<const Model>& model, const Arguments&... arguments)
        : model_{model}, run_{adopt_classes(*model), arguments...} {}

    [[nodiscard]] Run& run() { return run_; }

    /// Safe to call from several threads.
    void make_block(std::uint64_t block, const EventRange& range, BlockRecord& record,
                    std::vector<E>& events) const {
        events.resize(block_size);
        const auto fill = [&](std::size_t term, std::span<const AcceptedPoints> packs,
                              RandomStream& random, std::span<const std::size_t> places) {
            std::array<E*, batch_size> targets;
            for (std::size_t index = 0; index < places.size(); ++index) {
                targets[index] = &events[places[index]];
            }
            fills_[term](packs, random, std::span{targets}.first(places.size()));
            for (const std::size_t place : places) {
                finish(events[place], block * block_size + place, record.notes[place]);
            }
        };
        run_.make_block(block, range, record, fill);
    }

private:
    using Fill =
        std::function<void(std::span<const AcceptedPoints>, RandomStream&, std::span<E* const>)>;

    template <class Model>
    std::vector<Term> adopt_classes(const Model& model) {
        std::vector<Term> terms;
        for_each_integrand(model, [&]<EventClass C>(const std::shared_ptr<const C>& c) {
            static_assert(std::same_as<typename C::event_type, E>,
                          "the classes of a model must have one event_type");
            terms.push_back(make_term(c));
            fills_.push_back(
                [c](std::span<const AcceptedPoints> packs, RandomStream& random,
                    std::span<E* const> events) { fill_events(*c, packs, random, events); });
        });
        return terms;
    }

    static void finish([[maybe_unused]] E& event, [[maybe_unused]] std::uint64_t number,
                       [[maybe_unused]] BlockRecord::Note& note) {
        if constexpr (HasEventNumber<E>) {
            event.number = number;
        }
        // A class may draw one of several terms, with a sign of its own.
        if constexpr (HasEventWeight<E>) {
            note.negative = event.weight < 0.0;
        }
    }

    std::shared_ptr<const void> model_;  ///< Classes may point into it.
    std::vector<Fill> fills_;
    Run run_;
};

/// The blocks that hold a range of events, made ahead on worker threads.
template <class E>
class BlockStream {
public:
    /// Runs on the worker thread, once a block is made.
    using Work = std::function<void(std::span<E>, std::size_t slot)>;

    BlockStream(std::shared_ptr<EventSource<E>> source, const EventRange& range, Work work = {})
        : source_{std::move(source)},
          range_{range},
          work_{std::move(work)},
          pool_{
              range.size() == 0 ? 0 : (range.last - 1) / block_size - range.first / block_size + 1,
              source_->run().options().threads,
              [this](std::uint64_t task, std::size_t slot) { make(task, slot); }} {
        if (range.size() > 0) {
            source_->run().prepare();
        }
        slots_.resize(pool_.slots());
    }

    [[nodiscard]] std::size_t slots() const { return slots_.size(); }

    /// The slot of the next block, or nothing after the last.
    [[nodiscard]] std::optional<std::size_t> next() {
        Run& run = source_->run();
        report(run.options(),
               {Stage::generating, done_, range_.size(), run.integration().integral});
        const auto slot = pool_.next();
        if (slot) {
            run.count(slots_[*slot].record);
            done_ += events(*slot).size();
        }
        return slot;
    }

    [[nodiscard]] std::span<E> events(std::size_t slot) {
        auto& [record, all] = slots_[slot];
        return std::span{all}.subspan(record.begin, record.end - record.begin);
    }

private:
    struct Slot {
        BlockRecord record;
        std::vector<E> events;
    };

    void make(std::uint64_t task, std::size_t slot) {
        source_->make_block(range_.first / block_size + task, range_, slots_[slot].record,
                            slots_[slot].events);
        if (work_) {
            work_(events(slot), slot);
        }
    }

    std::shared_ptr<EventSource<E>> source_;
    EventRange range_;
    Work work_;
    std::vector<Slot> slots_;
    std::uint64_t done_ = 0;
    OrderedPool pool_;  ///< Last, so that its threads end before what they use.
};

}  // namespace mcnlo::detail::sampling
