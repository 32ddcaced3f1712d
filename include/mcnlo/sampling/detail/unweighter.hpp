#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/spread_copies.hpp"
#include "mcnlo/sampling/detail/trials.hpp"
#include "mcnlo/sampling/detail/uniform_packs.hpp"

namespace mcnlo::detail::sampling {

/// Events are made in blocks of this many, each from random streams of its own.
inline constexpr std::size_t block_size = 1024;

/// One term's share of a block. Its storage is reused.
struct TermSelection {
    struct Pick {
        const double* fields;  ///< Those of Trials.
        std::size_t place;     ///< In the block.
        std::uint64_t copy;    ///< How many events its trial gave before it.
    };

    Trials trials;
    double skipped = 0.0;  ///< Copies before the block's start.
    double taken = 0.0;
    std::uint64_t used_trials = 0;
    std::vector<Pick> picks;
    std::vector<double> spread;  ///< The fields of picks that left their trial's point.
};

using Selection = std::vector<TermSelection>;

/// Accepts and rejects as SPRING does (Kawabata, Comput. Phys. Commun. 88, 309), but a point above
/// its bound gives several events. Terms compete for each trial, so their shares are exact.
class Unweighter {
public:
    /// `absolute` is J.
    Unweighter(std::vector<Envelope> envelopes, double absolute, double bound_factor)
        : envelopes_{std::move(envelopes)},
          table_{volumes()},
          warm_up_{16.0 / std::min(bound_factor, 1.0)},
          kept_copies_{std::ceil(3.0 / std::min(bound_factor, 1.0))} {
        const std::vector<double> each = volumes();
        const double per_event = std::accumulate(each.begin(), each.end(), 0.0) / absolute;
        max_trials_ = 1e6 + 100.0 * block_size * per_event;
    }

    void select(std::uint64_t seed, std::uint64_t block, Selection& selection) const {
        selection.resize(envelopes_.size());
        for (std::size_t term = 0; term < envelopes_.size(); ++term) {
            TermSelection& own = selection[term];
            own.trials.start(envelopes_[term], {seed, "trials", block, term});
            own.skipped = own.taken = 0.0;
            own.used_trials = 0;
        }
        RandomStream random{seed, "selection", block};
        // The block's end may cut a run of copies. Starting at a random place some way into the
        // stream cuts one in the same manner, and makes up for the loss.
        compete(std::floor(warm_up_ * (1.0 + random.uniform())), {seed, "terms", block}, selection);
        const auto places = shuffled_places(random);
        const std::size_t* place = places.data();
        for (std::size_t term = 0; term < envelopes_.size(); ++term) {
            TermSelection& own = selection[term];
            pick(own, place);
            spread(envelopes_[term], {seed, "copies", block, term}, own);
            place += own.picks.size();
        }
    }

private:
    /// Tries terms at random, until `skip` copies and then a block of them have occurred.
    void compete(double skip, RandomStream seeds, Selection& selection) const {
        UniformPacks random{seeds};
        double left = block_size;
        for (double count = 0.0; left > 0.0; count += lanes) {
            if (count > max_trials_) {
                throw NumericalError{"almost no trial is accepted: the integrand has changed"};
            }
            const Pack choices = random.next();
            random.finish_pack();
            for (std::size_t lane = 0; lane < lanes && left > 0.0; ++lane) {
                TermSelection& own = selection[table_.draw(choices[lane])];
                double copies = own.trials.next();
                if (skip > 0.0) {
                    const double skipped = min(copies, skip);
                    skip -= skipped;
                    copies -= skipped;
                    own.skipped += skipped;
                }
                own.used_trials += static_cast<std::uint64_t>(skip == 0.0);
                own.taken += min(copies, left);
                left -= copies;
            }
        }
    }

    /// Lists the copies that were taken.
    static void pick(TermSelection& own, const std::size_t* places) {
        own.picks.resize(static_cast<std::size_t>(own.taken));
        double skip = own.skipped;
        for (std::size_t trial = 0, done = 0; done < own.picks.size(); ++trial) {
            const double* fields = own.trials.accepted(trial);
            const double skipped = min(fields[Trials::copies], skip);
            skip -= skipped;
            const auto copies = static_cast<std::int64_t>(fields[Trials::copies] - skipped);
            for (std::int64_t copy = 0; copy < copies && done < own.picks.size(); ++copy, ++done) {
                own.picks[done] = {fields, places[done],
                                   static_cast<std::uint64_t>(skipped + static_cast<double>(copy))};
            }
        }
    }

    void spread(const Envelope& envelope, RandomStream random, TermSelection& own) const {
        const auto is_surplus = [least = static_cast<std::uint64_t>(kept_copies_)](
                                    const TermSelection::Pick& one) { return one.copy >= least; };
        std::vector<const double*> surplus;
        for (const TermSelection::Pick& one : own.picks) {
            if (is_surplus(one)) {
                surplus.push_back(one.fields);
            }
        }
        if (surplus.empty()) {
            return;
        }
        own.spread = spread_copies(envelope, kept_copies_, surplus, random);
        const double* fields = own.spread.data();
        for (TermSelection::Pick& one : own.picks) {
            if (is_surplus(one)) {
                one.fields = fields;
                fields += Trials::first_coordinate + envelope.term.dimensions;
            }
        }
    }

    [[nodiscard]] std::vector<double> volumes() const {
        std::vector<double> each(envelopes_.size());
        for (std::size_t term = 0; term < each.size(); ++term) {
            each[term] =
                envelopes_[term].term.role == Role::integral ? 0.0 : envelopes_[term].volume;
        }
        return each;
    }

    /// Not std::shuffle, whose result differs between standard libraries.
    static std::array<std::size_t, block_size> shuffled_places(RandomStream& random) {
        std::array<std::size_t, block_size> places{};
        for (std::size_t i = 0; i < block_size; ++i) {
            const auto other = static_cast<std::size_t>(random.uniform() * double(i + 1));
            places[i] = places[other];
            places[other] = i;
        }
        return places;
    }

    std::vector<Envelope> envelopes_;
    AliasTable table_;
    double warm_up_;
    double kept_copies_;  ///< So many events may share a point.
    double max_trials_ = 0.0;
};

}  // namespace mcnlo::detail::sampling
