#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/linkage.hpp"
#include "mcnlo/sampling/detail/adaptive_sum.hpp"
#include "mcnlo/sampling/detail/bounds.hpp"
#include "mcnlo/sampling/detail/run.hpp"
#include "mcnlo/sampling/detail/stored_state.hpp"

namespace mcnlo::detail::sampling {

MCNLO_INLINE Run::Run(std::vector<Term> terms, const SamplingOptions& options)
    : options_{validated(options)} {
    integrate(std::move(terms), options_);
}

MCNLO_INLINE Run::Run(std::vector<Term> terms, SamplerState state, const SamplingOptions& options)
    : options_{validated(options)} {
    if (const auto fault = misfit(terms, state)) {
        if (state.release == version) {
            throw InputError{*fault};
        }
        // Another release may map the cube in another way. The saved seed gives every job that
        // loads this state the same new one.
        SamplingOptions again = options_;
        again.seed = state.seed;
        again.precision = state.precision;
        again.absolute_precision = state.absolute_precision;
        integrate(std::move(terms), validated(again));
        return;
    }
    integration_ = {
        .seed = options.seed, .evaluations = state.evaluations, .outcome = state.outcome};
    for (std::size_t term = 0; const ClassState& saved : state.classes) {
        add_term(integration_, {saved.name, saved.integral, saved.absolute}, terms[term++].role);
    }
    if (integration_.absolute.value == 0.0) {
        throw InputError{"the saved integration is zero, so there are no events"};
    }
    adopt(std::move(terms), std::move(state));
}

MCNLO_INLINE const SamplerState& Run::prepare() {
    if (sum_) {
        if (integration_.absolute.value == 0.0) {
            throw NumericalError{
                "there are no events: the integrand is zero wherever it was tried"};
        }
        adopt(sum_->terms(), learn_state(*sum_));
        sum_.reset();
    }
    return state_;
}

MCNLO_INLINE void Run::make_block(std::uint64_t block, const EventRange& range, BlockRecord& record,
                                  const Fill& fill) const {
    const std::uint64_t start = block * block_size;
    record.begin = std::max(range.first, start) - start;
    record.end = std::min<std::uint64_t>(range.last - start, block_size);
    unweighter_->select(options_.seed, block, record.selection);
    for (std::size_t term = 0; term < state_.classes.size(); ++term) {
        fill_term(term, block, record, fill);
    }
}

MCNLO_INLINE void Run::fill_term(std::size_t term, std::uint64_t block, BlockRecord& record,
                                 const Fill& fill) const {
    RandomStream random{options_.seed, "events", block, term};
    RandomStream spare{options_.seed, "finishing", block, term};
    const std::size_t dimensions = state_.classes[term].dimensions;
    std::array<AcceptedPoints, batch_size / lanes> packs;
    std::array<std::size_t, batch_size> places;
    record.coordinates.resize(std::max(record.coordinates.size(), packs.size() * dimensions));
    for (std::span left{record.selection[term].picks}; !left.empty();) {
        const auto batch = left.first(std::min(batch_size, left.size()));
        left = left.subspan(batch.size());
        std::size_t count = 0;
        for (; count * lanes < batch.size(); ++count) {
            const auto field = [&](std::size_t which) {
                return pack_of([&](std::size_t lane) {
                    return batch[std::min(count * lanes + lane, batch.size() - 1)].fields[which];
                });
            };
            const auto point =
                std::span{record.coordinates}.subspan(count * dimensions, dimensions);
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                point[axis] = field(Trials::first_coordinate + axis);
            }
            packs[count] = {point,
                            {field(Trials::value), field(Trials::magnitude), field(Trials::label)},
                            integration_.absolute.value,
                            &spare};
        }
        for (std::size_t index = 0; const auto& [fields, place, copy] : batch) {
            places[index++] = place;
            record.notes[place] = {term, fields[Trials::value] < 0.0, copy};
        }
        fill(term, std::span{packs}.first(count), random, std::span{places}.first(batch.size()));
    }
}

MCNLO_INLINE void Run::count(const BlockRecord& record) {
    std::vector<EventCounts> terms(state_.classes.size());
    for (std::size_t place = record.begin; place < record.end; ++place) {
        const auto& [term, negative, copy] = record.notes[place];
        ++terms[term].events;
        terms[term].negative += negative ? 1 : 0;
        terms[term].repeated += copy > 0 ? 1 : 0;
        terms[term].most_copies = std::max(terms[term].most_copies, copy + 1);
    }
    const double used = static_cast<double>(record.end - record.begin) / block_size;
    for (std::size_t term = 0; term < terms.size(); ++term) {
        for (EventCounts* sum :
             {&statistics_.total,
              &find_or_add_named(statistics_.classes, state_.classes[term].name)}) {
            sum->events += terms[term].events;
            sum->negative += terms[term].negative;
            sum->repeated += terms[term].repeated;
            sum->most_copies = std::max(sum->most_copies, terms[term].most_copies);
            sum->trials += used * static_cast<double>(record.selection[term].used_trials);
        }
    }
}

MCNLO_INLINE void Run::integrate(std::vector<Term> terms, const SamplingOptions& options) {
    sum_ =
        std::make_shared<const AdaptiveSum>(std::move(terms), options, AdaptiveSum::Goal::events);
    integration_ = sum_->result();
    integration_.seed = options_.seed;
}

MCNLO_INLINE void Run::adopt(std::vector<Term> terms, SamplerState state) {
    std::vector<Envelope> envelopes;
    envelopes.reserve(terms.size());
    for (std::size_t term = 0; term < terms.size(); ++term) {
        envelopes.push_back(
            make_envelope(std::move(terms[term]), state.classes[term], options_.bound_factor));
    }
    unweighter_ = std::make_unique<const Unweighter>(
        std::move(envelopes), integration_.absolute.value, options_.bound_factor);
    state_ = std::move(state);
}

}  // namespace mcnlo::detail::sampling
