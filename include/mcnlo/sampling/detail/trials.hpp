#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/core/detail/prefetch.hpp"
#include "mcnlo/core/detail/transpose.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/bound_tree.hpp"
#include "mcnlo/sampling/detail/cells.hpp"
#include "mcnlo/sampling/detail/screen.hpp"
#include "mcnlo/sampling/detail/term.hpp"
#include "mcnlo/sampling/detail/uniform_packs.hpp"

namespace mcnlo::detail::sampling {

/// A term, and the step function on its mapped cube from which its trials are drawn.
struct Envelope {
    Term term;
    Cells cells;
    std::vector<double> bounds;
    double volume;
    AliasTable table;
    BoundTree tree;  ///< The same cells and bounds.
    double screen;   ///< The factor on the term's estimate; 0 if trials are not screened.
};

/// One term's independent trials. They are computed a pack at a time and used one by one.
class Trials {
public:
    /// An accepted trial is stored as these numbers, and then its coordinates.
    enum Field : std::size_t { copies, value, magnitude, label, first_coordinate };

    void start(const Envelope& envelope, RandomStream random) {
        envelope_ = &envelope;
        random_ = UniformPacks{random};
        u_.resize(envelope.term.dimensions);
        fields_.resize(first_coordinate + u_.size());
        accepted_ = 0;
        lane_ = lanes;
        gaps_ = {};
        survivors_.start(fields_.size());
        choose_cells();
    }

    /// Moves to the next trial, and returns how often it occurs: on average, weight over bound.
    [[nodiscard]] double next() {
        if (lane_ == lanes) {
            refill();
        }
        if (gaps_[lane_] > 0.0) {
            --gaps_[lane_];
            return 0.0;
        }
        return copies_[lane_++];
    }

    /// The trials since `start` that occur at all, in their order.
    [[nodiscard]] const double* accepted(std::size_t index) const {
        return &stored_[index * fields_.size()];
    }

private:
    // Until a trial is computed, two fields hold a uniform number and the Jacobian over the bound.
    static constexpr Field chance = copies;
    static constexpr Field scale = value;

    void refill() {
        if (envelope_->screen > 0.0) {
            propose_screened();
        } else {
            propose();
        }
        const Sample<Pack> sample = envelope_->term.evaluate(point());
        const Pack mean = min(sample.magnitude * fields_[scale] + fields_[chance], 0x1p50);
        const Pack nearest = (mean + integer_shift) - integer_shift;
        fields_[copies] = select(nearest > mean, nearest - 1.0, nearest);
        fields_[value] = sample.value;
        fields_[magnitude] = sample.magnitude;
        fields_[label] = sample.label;
        fields_[copies].store(copies_.data());
        store_accepted();
        lane_ = 0;
    }

    [[nodiscard]] std::span<Pack> point() { return std::span{fields_}.subspan(first_coordinate); }

    void propose() {
        const Pack bounds = draw();
        fields_[chance] = random_.next();
        random_.finish_pack();
        choose_cells();
        fields_[scale] = envelope_->term.grid.map(u_, point()) / bounds;
    }

    void propose_screened() {
        while (!survivors_.is_full()) {
            propose();
            const Pack estimate = envelope_->term.estimate(point());
            const Pack passing = chance_to_pass(envelope_->screen * estimate * fields_[scale]);
            // The chance of a trial that passes is then uniform again.
            fields_[chance] /= passing;
            fields_[scale] /= passing;
            survivors_.offer(fields_, fields_[chance] < 1.0);
        }
        survivors_.take(fields_).store(gaps_.data());
    }

    /// A pack ahead, so that the cells come into the cache while the integrand is computed.
    void choose_cells() {
        const Pack choice = random_.next();
        const std::size_t axes = envelope_->term.grid.axes();
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::size_t cell = cells_[lane] = envelope_->table.draw(choice[lane]);
            prefetch(&envelope_->bounds[cell], 1);
            prefetch(envelope_->cells.box(cell), 2 * axes);
        }
    }

    /// Sets `u_` to points under the envelope, and returns its heights there.
    [[nodiscard]] Pack draw() {
        for (Pack& coordinate : u_) {
            coordinate = random_.next();
        }
        const std::size_t axes = envelope_->term.grid.axes();
        for (std::size_t axis = 0; axis < axes; axis += 2) {
            const auto sides = four_columns(
                [&](std::size_t lane) { return envelope_->cells.box(cells_[lane]) + 2 * axis; });
            u_[axis] = sides[0] + sides[1] * u_[axis];
            if (axis + 1 < axes) {
                u_[axis + 1] = sides[2] + sides[3] * u_[axis + 1];
            }
        }
        return pack_of([&](std::size_t lane) { return envelope_->bounds[cells_[lane]]; });
    }

    /// Without a branch on acceptance: a rejected trial is overwritten by the next.
    void store_accepted() {
        const std::size_t width = fields_.size();
        if (stored_.size() < (accepted_ + lanes) * width) {
            stored_.resize(2 * (accepted_ + lanes) * width);
        }
        std::array<double*, lanes> targets{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            targets[lane] = &stored_[accepted_ * width];
            accepted_ += static_cast<std::size_t>(copies_[lane] > 0.0);
        }
        for (std::size_t field = 0; field < width; ++field) {
#pragma GCC unroll 8
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                targets[lane][field] = fields_[field][lane];
            }
        }
    }

    const Envelope* envelope_ = nullptr;
    UniformPacks random_;
    std::array<std::size_t, lanes> cells_{};
    std::vector<Pack> u_;
    std::vector<Pack> fields_;
    std::array<double, lanes> copies_{};
    std::array<double, lanes> gaps_{};  ///< Trials that were screened out before each lane's.
    std::size_t lane_ = lanes;
    Survivors survivors_;
    std::vector<double> stored_;
    std::size_t accepted_ = 0;
};

}  // namespace mcnlo::detail::sampling
