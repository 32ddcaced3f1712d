#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "mcnlo/sampling/detail/block_stream.hpp"
#include "mcnlo/sampling/detail/model.hpp"
#include "mcnlo/sampling/event_class.hpp"
#include "mcnlo/sampling/event_range.hpp"
#include "mcnlo/sampling/event_stream.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/sampling/options.hpp"
#include "mcnlo/sampling/state.hpp"
#include "mcnlo/sampling/statistics.hpp"

namespace mcnlo {

/// An EventClass; a range or tuple of them with one event_type; or what has such `event_classes()`.
template <class M>
concept EventModel = EventClass<detail::sampling::FirstIntegrand<M>>;

/// Makes events of weight +-J from a model's classes, in random order. Event number n depends on
/// the model, the options and n: not on the threads, nor on which other events are asked for.
template <EventModel Model>
class Generator {
public:
    /// What the model's classes fill, such as Event.
    using event_type = typename detail::sampling::FirstIntegrand<Model>::event_type;

    /// Integrates the model.
    explicit Generator(Model model, const SamplingOptions& options = {})
        : model_{std::make_shared<const Model>(std::move(model))},
          source_{std::make_shared<Source>(model_, options)} {}

    /// Starts from an earlier `state()`, and throws if that was made with another model. A
    /// state of another release that no longer fits is replaced by a new integration.
    template <std::same_as<SamplerState> State>  // So that {.seed = 1} can only be options.
    Generator(Model model, const State& state, const SamplingOptions& options = {})
        : model_{std::make_shared<const Model>(std::move(model))},
          source_{std::make_shared<Source>(model_, state, options)} {}

    Generator(Generator&&) noexcept = default;
    Generator& operator=(Generator&&) noexcept = default;

    /// The generator's own copy.
    [[nodiscard]] const Model& model() const { return *model_; }
    /// The cross section, and the shares of the classes.
    [[nodiscard]] const Integration& integration() const { return source_->run().integration(); }

    /// The header of an event file, if the model makes one.
    [[nodiscard]] auto run_info() const
        requires requires(const Model& m, const Integration& i) { m.run_info(i); }
    {
        return model_->run_info(integration());
    }

    /// The grids, bounds and integrals. Bounds are learnt when this or an event is first wanted.
    [[nodiscard]] const SamplerState& state() { return source_->run().prepare(); }

    /// Of all the blocks of events handed out so far.
    [[nodiscard]] const RunStatistics& statistics() const { return source_->run().statistics(); }

    /// `range` may be a number of events. Asking again gives the same events again.
    [[nodiscard]] EventStream<event_type> events(const EventRange& range) {
        return {source_, range};
    }

    /// Calls `work(events)` on worker threads for each block of consecutive events, and
    /// `consume(result)` in order on this thread.
    template <std::invocable<std::span<event_type>> Work,
              std::invocable<std::invoke_result_t<Work&, std::span<event_type>>> Consume>
    void for_each_block(const EventRange& range, Work work, Consume consume) {
        using Result = std::decay_t<std::invoke_result_t<Work&, std::span<event_type>>>;
        std::vector<std::optional<Result>> results;
        detail::sampling::BlockStream<event_type> blocks{
            source_, range, [&](std::span<event_type> block, std::size_t slot) {
                results[slot].emplace(work(block));
            }};
        results.resize(blocks.slots());
        detail::consume_in_order(blocks, results, consume);
    }

private:
    using Source = detail::sampling::EventSource<event_type>;

    std::shared_ptr<const Model> model_;
    std::shared_ptr<Source> source_;
};

}  // namespace mcnlo
