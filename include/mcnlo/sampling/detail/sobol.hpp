#pragma once

#include <gsl/gsl_qrng.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/random.hpp"
#include "mcnlo/sampling/detail/lanes.hpp"

namespace mcnlo::detail::sampling {

template <class Word>
[[nodiscard]] Word reversed_bits(Word x) {
    x = (x >> 16U) | (x << 16U);
    x = ((x >> 8U) & 0x00ff00ffU) | ((x & 0x00ff00ffU) << 8U);
    x = ((x >> 4U) & 0x0f0f0f0fU) | ((x & 0x0f0f0f0fU) << 4U);
    x = ((x >> 2U) & 0x33333333U) | ((x & 0x33333333U) << 2U);
    return ((x >> 1U) & 0x55555555U) | ((x & 0x55555555U) << 1U);
}

/// Sobol's sequence, with access to any of its first `points` points. Each is the exclusive or of
/// the points 2^k for the bits k of its index, and those few come from GSL.
class SobolSequence {
public:
    static constexpr std::uint64_t max_points = 1U << 30U;

    SobolSequence(std::size_t dimensions, std::uint64_t points)
        : basis_(dimensions), steps_(dimensions) {
        // The type's own functions, unlike gsl_qrng_alloc, cannot call GSL's error handler.
        const gsl_qrng_type& sobol = *gsl_qrng_sobol;
        const auto known =
            static_cast<unsigned>(std::min<std::size_t>(dimensions, sobol.max_dimension));
        std::vector<double> state(sobol.state_size(known) / sizeof(double) + 1);
        std::vector<double> point(known);
        sobol.init_state(state.data(), known);
        std::uint64_t index = 0;
        for (std::size_t bit = 0; (std::uint64_t{1} << bit) < points; ++bit) {
            for (; index < (std::uint64_t{1} << bit); ++index) {
                sobol.get(state.data(), known, point.data());
            }
            // Beyond GSL's dimensions, a random basis does as well as independent points.
            RandomStream padding{0, "sobol padding", bit};
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                basis_[axis][bit] =
                    axis < known ? reversed_bits(static_cast<std::uint32_t>(point[axis] * 0x1p32))
                                 : static_cast<std::uint32_t>(padding.bits());
                steps_[axis][bit] = digits(axis, ((std::uint64_t{2} << bit) - 1) / lanes * lanes);
            }
        }
    }

    /// A coordinate's binary digits, the first of them in the lowest bit.
    [[nodiscard]] std::uint32_t digits(std::size_t axis, std::uint64_t index) const {
        std::uint32_t result = 0;
        for (; index != 0; index &= index - 1) {
            result ^= basis_[axis][static_cast<std::size_t>(std::countr_zero(index))];
        }
        return result;
    }

    /// What changes in those digits from the point `index - lanes`, for a multiple of `lanes`.
    [[nodiscard]] std::uint32_t step(std::size_t axis, std::uint64_t index) const {
        return steps_[axis][static_cast<std::size_t>(std::countr_zero(index))];
    }

private:
    std::vector<std::array<std::uint32_t, 32>> basis_;
    std::vector<std::array<std::uint32_t, 32>> steps_;
};

/// One randomisation of the sequence, read a pack at a time. Every point is uniform in the open
/// cube. Each digit is flipped by a hash of those before it (Owen's nested scrambling, in the
/// manner of Laine and Karras); unlike a random shift, this leaves errors nearly Gaussian.
class ScrambledSobol {
public:
    /// `first` is a multiple of `lanes`.
    ScrambledSobol(const SobolSequence& sequence, std::size_t dimensions, RandomStream random,
                   std::uint64_t first)
        : sequence_{&sequence}, axes_(dimensions), index_{first} {
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            Axis& own = axes_[axis];
            for (auto& key : own.keys) {
                key = static_cast<std::uint32_t>(random.bits());
            }
            own.offset = 0x1p31 + (static_cast<double>(random.bits() >> 44U) + 0.5) * 0x1p-20;
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                own.digits[lane] = sequence.digits(axis, first + lane);
            }
        }
    }

    void next(std::span<Pack> point) {
        index_ += lanes;
        for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
            Axis& own = axes_[axis];
            // Each step is one to one, and a bit acts only on higher ones.
            WordPack x = own.digits;
            x ^= x * (own.keys[0] << 1U);
            x = (x + own.keys[1]) * (own.keys[2] | 1U);
            x ^= x * 0x9e3779b6U;
            x += own.keys[3];
            x ^= x * (own.keys[4] << 1U);
            const auto centred = std::bit_cast<IntegerPack>(reversed_bits(x));
            point[axis] = (Pack{__builtin_convertvector(centred, Register)} + own.offset) * 0x1p-32;
            own.digits ^= sequence_->step(axis, index_);
        }
    }

private:
    struct Axis {
        WordPack digits;
        std::array<std::uint32_t, 5> keys;
        double offset;  ///< Moves signed integers to (0, 2^32), and fills in the later digits.
    };

    const SobolSequence* sequence_;
    std::vector<Axis> axes_;
    std::uint64_t index_;
};

}  // namespace mcnlo::detail::sampling
