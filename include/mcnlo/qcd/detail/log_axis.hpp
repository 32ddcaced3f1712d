#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "mcnlo/core/detail/transpose.hpp"
#include "mcnlo/core/error.hpp"
#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"

namespace mcnlo::detail {

/// LHAPDF's interpolation along one variable (arXiv:1412.7420): cubic Hermite in its logarithm,
/// a knot's slope being the mean of the secants on either side. That is a weighted sum over four
/// neighbouring knots. A repeated knot starts a new piece.
///
/// Tables are stored by node: the knots, and a mirrored ghost beyond each end of each piece, so
/// that edge cells need no code of their own. Cell i uses the nodes i to i + 3.
class LogAxis {
    static constexpr std::size_t octave = 128;  // Buckets for each factor of two.

public:
    /// Knots that differ by this factor or more never share a bucket.
    static constexpr double widest_bucket = 1.0 + 1.0 / octave;
    static constexpr std::size_t max_knots = 10'000;
    using Cells = std::array<std::size_t, lanes>;

    /// Where a value lies, and the weights of the four nodes of that cell.
    template <Number T>
    struct Stencil {
        std::conditional_t<std::same_as<T, Pack>, Cells, std::size_t> cell;
        std::array<T, 4> weights;
        T position;  ///< From 0 to 1 across the cell.

        /// Packs step over one knot a bucket at most. Other lanes must be looked up alone.
        [[nodiscard, gnu::always_inline]] auto found() const { return position < 1.0 - 1e-9; }
    };

    /// Says what is wrong with `knots`; empty if nothing is.
    [[nodiscard]] static std::string fault(const std::vector<double>& knots) {
        if (knots.size() < 2 || knots.size() > max_knots) {
            return sentence({"there must be 2 to ", max_knots, " knots, not ", knots.size()});
        }
        for (std::size_t i = 0; i < knots.size(); ++i) {
            if (!(knots[i] >= 1e-100 && knots[i] <= 1e100)) {
                return sentence({"knots must lie between 1e-100 and 1e100, not at ", knots[i]});
            }
            const bool starts_piece = i > 1 && i + 1 < knots.size() && knots[i] == knots[i - 1] &&
                                      knots[i] != knots[i - 2];
            if (i > 0 && !starts_piece && !(knots[i] > knots[i - 1] * (1.0 + 1e-12))) {
                return sentence({"knots must rise, but ", knots[i], " follows ", knots[i - 1]});
            }
        }
        return {};
    }

    explicit LogAxis(std::vector<double> knots) : knots_{std::move(knots)} {
        if (const std::string text = fault(knots_); !text.empty()) {
            throw InputError{text};
        }
        for (std::size_t bucket = 0; bucket < octave; ++bucket) {
            const double centre = 1.0 + (static_cast<double>(bucket) + 0.5) / octave;
            centres_[bucket] = {1.0 / centre, std::log(centre)};
        }
        for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
            // Where two pieces meet, three cells span ghosts. The search steps over them.
            const std::size_t count = ends_piece(i) ? 3 : 1;
            for (std::size_t copy = 0; copy < count; ++copy) {
                shapes_.push_back(ends_piece(i) ? ghost : shape_of(i));
                upper_edges_.push_back(bits(knots_[i + 1]));
            }
        }
        upper_edges_.back() = std::numeric_limits<Bits>::max();

        first_bucket_ = bits(front()) >> bucket_shift;
        Bits cell = 0;
        for (Bits bucket = first_bucket_; bucket <= bits(back()) >> bucket_shift; ++bucket) {
            while (bucket << bucket_shift >= upper_edges_[cell]) {
                ++cell;
            }
            const Bits edge = std::min(upper_edges_[cell], (bucket + 1) << bucket_shift);
            offsets_.push_back(((cell + 1) << bucket_shift) - edge);
        }
    }

    [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
    [[nodiscard]] double front() const { return knots_.front(); }
    [[nodiscard]] double back() const { return knots_.back(); }
    [[nodiscard]] std::size_t nodes() const { return shapes_.size() + 3; }

    [[nodiscard]] bool starts_piece(std::size_t knot) const {
        return knot == 0 || knots_[knot] == knots_[knot - 1];
    }
    [[nodiscard]] bool ends_piece(std::size_t knot) const {
        return knot + 1 == knots_.size() || knots_[knot] == knots_[knot + 1];
    }

    /// Whether the cell's piece has no other cell.
    [[nodiscard]] bool is_whole_piece(std::size_t cell) const {
        return (cell == 0 || shapes_[cell - 1] == ghost) &&
               (cell + 1 == shapes_.size() || shapes_[cell + 1] == ghost);
    }

    /// Turns a table [any][knot][width] into [any][node][width]. Ghosts continue the last secant,
    /// which makes that secant the slope at the edge.
    [[nodiscard]] std::vector<double> by_node(const std::vector<double>& table,
                                              std::size_t width) const {
        assert(width > 0 && table.size() % (knots_.size() * width) == 0);
        std::vector<double> result(table.size() / knots_.size() * nodes());
        double* next = result.data();
        const auto add_ghost = [&](std::size_t edge, std::size_t inner) {
            for (std::size_t i = 0; i < width; ++i) {
                *next++ = 2.0 * table[edge + i] - table[inner + i];
            }
        };
        for (std::size_t at = 0; at < table.size(); at += width) {
            const std::size_t knot = at / width % knots_.size();
            if (starts_piece(knot)) {
                add_ghost(at, at + width);
            }
            next = std::copy_n(&table[at], width, next);
            if (ends_piece(knot)) {
                add_ghost(at, at - width);
            }
        }
        return result;
    }

    /// `value` must lie between front() and back().
    [[nodiscard, gnu::always_inline]] Stencil<double> stencil(double value) const {
        assert(value >= front() && value <= back());
        Stencil<double> result;
        result.cell = cell_of(bits(value));
        set_hermite(result, shapes_[result.cell], logarithm(value));
        return result;
    }
    [[nodiscard, gnu::always_inline]] Stencil<Pack> stencil(const Pack& value) const {
        const Pack log_value = regular_log(value);
        Stencil<Pack> result;
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            result.cell[lane] = likely_cell(bits(value[lane]));
        }
        set_hermite(result, four_columns([&](std::size_t lane) {
                        return shapes_[result.cell[lane]].data();
                    }),
                    log_value);
        return result;
    }

private:
    /// ln(lower edge), 1/width, and half the ratio of the width to the previous and the next one.
    using Shape = std::array<double, 4>;
    /// Every value lies beyond such a cell.
    static constexpr Shape ghost{-1000.0, 1.0, 0.0, 0.0};
    /// Positive doubles sort as their bits do, and the leading bits are a coarse logarithm.
    using Bits = std::uint64_t;
    static constexpr unsigned bucket_shift = 45;

    static Bits bits(double value) { return std::bit_cast<Bits>(value); }

    /// The sum carries into the next cell just where `value` passes the bucket's first knot.
    [[nodiscard, gnu::always_inline]] std::size_t likely_cell(Bits value) const {
        return (value + offsets_[(value >> bucket_shift) - first_bucket_]) >> bucket_shift;
    }

    [[nodiscard, gnu::always_inline]] std::size_t cell_of(Bits value) const {
        std::size_t cell = likely_cell(value);
        while (value >= upper_edges_[cell]) [[unlikely]] {
            ++cell;
        }
        return cell;
    }

    /// A series about the bucket's centre. std::log would take a third of the time of a look-up.
    [[nodiscard, gnu::always_inline]] double logarithm(double value) const {
        const auto [inverse, log_centre] = centres_[(bits(value) >> bucket_shift) % octave];
        const auto mantissa = std::bit_cast<double>(bits(value) << 12U >> 12U | bits(1.0));
        const auto exponent = static_cast<std::int64_t>(bits(value) >> 52U) - 1023;
        const double r = mantissa * inverse - 1.0;
        const double r2 = r * r;
        return (static_cast<double>(exponent) * std::numbers::ln2 + log_centre + r) +
               r2 * ((r * (1.0 / 3.0) - 0.5) + r2 * (r * 0.2 - 0.25));
    }

    [[nodiscard]] Shape shape_of(std::size_t knot) const {
        const auto width = [&](std::size_t i) { return std::log(knots_[i + 1] / knots_[i]); };
        return {logarithm(knots_[knot]), 1.0 / width(knot),
                starts_piece(knot) ? 0.5 : 0.5 * width(knot) / width(knot - 1),
                ends_piece(knot + 1) ? 0.5 : 0.5 * width(knot) / width(knot + 1)};
    }

    template <Number T>
    [[gnu::always_inline]] static void set_hermite(Stencil<T>& stencil,
                                                   const std::array<T, 4>& shape,
                                                   const T& log_value) {
        const T t = (log_value - shape[0]) * shape[1];
        const T dip = t * t - t;
        const T before = (shape[2] - shape[2] * t) * dip;
        const T after = shape[3] * t * dip;
        const T rise = t + dip * (0.5 - t);
        // One by one: GCC copies an array of packs in halves, which stalls the loads that follow.
        stencil.weights[0] = before;
        stencil.weights[1] = (1.0 - rise) - before;
        stencil.weights[2] = rise - after;
        stencil.weights[3] = after;
        stencil.position = t;
    }

    std::vector<double> knots_;
    std::vector<Shape> shapes_;
    std::vector<Bits> upper_edges_;
    std::vector<Bits> offsets_;
    Bits first_bucket_ = 0;
    std::array<std::array<double, 2>, octave> centres_{};  // 1/c and ln c.
};

}  // namespace mcnlo::detail
