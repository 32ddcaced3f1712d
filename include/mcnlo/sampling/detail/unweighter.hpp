#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mcnlo/core/error.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/cells.hpp"
#include "mcnlo/sampling/detail/term.hpp"
#include "mcnlo/sampling/detail/uniform_packs.hpp"

namespace mcnlo::detail::sampling {

/// Events are made in blocks of this many, each from random streams of its own.
inline constexpr std::size_t block_size = 1024;

/// A term, and the step function on its mapped cube from which its trials are drawn.
struct Envelope {
    Term term;
    Cells cells;
    std::vector<double> bounds;
    double volume;
    AliasTable table;
};

/// The accepted points of a block.
struct Selection {
    struct Pick {
        std::size_t first_coordinate;
        Sample<double> sample;
        std::size_t place;  ///< In the block.
        bool repeat;
    };
    struct OfTerm {
        std::vector<Pick> picks;
        std::uint64_t trials = 0;
    };

    std::vector<OfTerm> terms;
    std::vector<double> coordinates;
};

/// One term's independent trials. They are computed a pack at a time and used one by one.
class Trials {
public:
    Trials(const Envelope& envelope, RandomStream random)
        : envelope_{&envelope}, random_{random}, u_(envelope.term.dimensions), x_(u_.size()) {}

    /// Moves to the next trial, and returns how often it occurs: on average, weight over bound.
    [[nodiscard]] double next() {
        if (++lane_ >= lanes) {
            refill();
        }
        return std::floor(copies_[lane_]);
    }

    [[nodiscard]] Sample<double> sample() const {
        return {sample_.value[lane_], sample_.magnitude[lane_], sample_.label[lane_]};
    }
    void append_point(std::vector<double>& coordinates) const {
        for (const Pack& coordinate : x_) {
            coordinates.push_back(coordinate[lane_]);
        }
    }

private:
    void refill() {
        std::array<const Interval*, lanes> boxes{};
        std::array<double, lanes> bounds{};
        const Pack choice = random_.next();
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::size_t cell = envelope_->table.draw(choice[lane]);
            boxes[lane] = envelope_->cells.box(cell).data();
            bounds[lane] = envelope_->bounds[cell];
        }
        const std::size_t axes = envelope_->term.grid.axes();
        for (std::size_t axis = 0; axis < u_.size(); ++axis) {
            u_[axis] = random_.next();
            if (axis < axes) {
                u_[axis] =
                    pack_of([&](std::size_t lane) { return boxes[lane][axis].low; }) +
                    pack_of([&](std::size_t lane) { return boxes[lane][axis].width; }) * u_[axis];
            }
        }
        const Pack chance = random_.next();
        random_.finish_pack();
        const Pack jacobian = envelope_->term.grid.map(u_, x_);
        sample_ = envelope_->term.evaluate(x_);
        copies_ = sample_.magnitude * jacobian / Pack::load(bounds.data()) + chance;
        lane_ = 0;
    }

    const Envelope* envelope_;
    UniformPacks random_;
    std::vector<Pack> u_;
    std::vector<Pack> x_;
    Sample<Pack> sample_{};
    Pack copies_{};
    std::size_t lane_ = lanes;
};

/// Accepts and rejects as SPRING does (Kawabata, Comput. Phys. Commun. 88, 309), but a point above
/// its bound is repeated. Terms compete for each trial, so their shares are exact.
class Unweighter {
public:
    /// `absolute` is J.
    Unweighter(std::vector<Envelope> envelopes, double absolute, double bound_factor)
        : envelopes_{std::move(envelopes)},
          table_{volumes()},
          warm_up_{16.0 / std::min(bound_factor, 1.0)} {
        const std::vector<double> each = volumes();
        const double per_event = std::accumulate(each.begin(), each.end(), 0.0) / absolute;
        max_trials_ = 1e6 + 100.0 * block_size * per_event;
    }

    [[nodiscard]] const std::vector<Envelope>& envelopes() const { return envelopes_; }

    void select(std::uint64_t seed, std::uint64_t block, Selection& selection) const {
        RandomStream random{seed, "selection", block};
        const std::vector<std::size_t> places = shuffled_places(random);
        std::vector<Trials> trials;
        selection.terms.resize(envelopes_.size());
        selection.coordinates.clear();
        for (std::size_t term = 0; term < envelopes_.size(); ++term) {
            trials.emplace_back(envelopes_[term], RandomStream{seed, "trials", block, term});
            selection.terms[term].picks.clear();
            selection.terms[term].trials = 0;
        }
        // The block's end may cut a run of copies. Starting at a random place some way into the
        // stream cuts one in the same manner, and makes up for the loss.
        double skip = std::floor(warm_up_ * (1.0 + random.uniform()));
        std::size_t filled = 0;
        for (std::uint64_t count = 0; filled < block_size; ++count) {
            if (static_cast<double>(count) > max_trials_) {
                throw NumericalError{"almost no trial is accepted: the integrand has changed"};
            }
            const std::size_t term = table_.draw(random.uniform());
            const double copies = trials[term].next();
            const double skipped = std::min(copies, skip);
            skip -= skipped;
            selection.terms[term].trials += skip == 0.0 ? 1 : 0;
            if (copies > skipped) {
                const std::size_t first = selection.coordinates.size();
                trials[term].append_point(selection.coordinates);
                const auto taken = static_cast<std::size_t>(
                    std::min(copies - skipped, static_cast<double>(block_size - filled)));
                for (std::size_t copy = 0; copy < taken; ++copy) {
                    selection.terms[term].picks.push_back(
                        {first, trials[term].sample(), places[filled++], copy > 0});
                }
            }
        }
    }

private:
    [[nodiscard]] std::vector<double> volumes() const {
        std::vector<double> each(envelopes_.size());
        std::ranges::transform(envelopes_, each.begin(), &Envelope::volume);
        return each;
    }

    /// Not std::shuffle, whose result differs between standard libraries.
    static std::vector<std::size_t> shuffled_places(RandomStream& random) {
        std::vector<std::size_t> places(block_size);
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
    double max_trials_ = 0.0;
};

}  // namespace mcnlo::detail::sampling
