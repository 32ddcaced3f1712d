#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/sampling/detail/unweighter.hpp"
#include "mcnlo/sampling/event_range.hpp"
#include "mcnlo/sampling/integration.hpp"
#include "mcnlo/sampling/options.hpp"
#include "mcnlo/sampling/state.hpp"
#include "mcnlo/sampling/statistics.hpp"

namespace mcnlo::detail::sampling {

class AdaptiveSum;

/// A class makes up to this many events in one call, few enough to stay in the cache.
inline constexpr std::size_t batch_size = 256;

/// A block's points and what is counted about them, whatever the type of the events.
struct BlockRecord {
    struct Note {
        std::size_t term;
        bool negative;
        std::uint64_t copy;  ///< How many events its trial gave before it.
    };

    Selection selection;
    std::vector<Note> notes = std::vector<Note>(block_size);
    std::vector<Pack> coordinates;  ///< Of one batch. The storage is reused.
    std::size_t begin = 0;          ///< The part of the block that was asked for.
    std::size_t end = 0;
};

/// All of a Generator that does not depend on the model's type.
class Run {
public:
    /// Makes the events of a term's accepted points, at these places in the block.
    using Fill = std::function<void(std::size_t term, std::span<const AcceptedPoints>,
                                    RandomStream&, std::span<const std::size_t> places)>;

    Run(std::vector<Term> terms, const SamplingOptions& options);

    Run(std::vector<Term> terms, SamplerState state, const SamplingOptions& options);

    [[nodiscard]] const SamplingOptions& options() const { return options_; }
    [[nodiscard]] const Integration& integration() const { return integration_; }
    [[nodiscard]] const RunStatistics& statistics() const { return statistics_; }

    /// Learns the bounds on the first call, which must come before any block is made.
    const SamplerState& prepare();

    /// Safe to call from several threads.
    void make_block(std::uint64_t block, const EventRange& range, BlockRecord& record,
                    const Fill& fill) const;

    /// Enters a block that is handed out into the statistics.
    void count(const BlockRecord& record);

private:
    void fill_term(std::size_t term, std::uint64_t block, BlockRecord& record,
                   const Fill& fill) const;

    void integrate(std::vector<Term> terms, const SamplingOptions& options);

    void adopt(std::vector<Term> terms, SamplerState state);

    SamplingOptions options_;
    std::shared_ptr<const AdaptiveSum> sum_;  ///< Until the bounds are learnt.
    Integration integration_;
    SamplerState state_;
    std::unique_ptr<const Unweighter> unweighter_;
    RunStatistics statistics_;
};

}  // namespace mcnlo::detail::sampling

#ifndef MCNLO_COMPILED
#include "mcnlo/sampling/detail/run-inl.hpp"
#endif
