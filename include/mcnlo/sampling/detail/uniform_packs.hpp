#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/core/math.hpp"
#include "mcnlo/core/pack.hpp"
#include "mcnlo/core/random.hpp"

namespace mcnlo::detail::sampling {

/// Uniform numbers in (0, 1) at a tenth of a RandomStream's cost, from xoshiro256++ (Blackman and
/// Vigna, arXiv:1805.01407). Point n reads stream n mod 8, however many lanes a pack has.
class UniformPacks {
public:
    UniformPacks() = default;
    explicit UniformPacks(RandomStream seeds) {
        for (State& state : states_) {
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                for (PackBits& word : state) {
                    word[lane] = seeds.bits();
                }
            }
        }
    }

    [[nodiscard]] Pack next() {
        State& s = states_[current_];
        const PackBits bits = rotated(s[0] + s[3], 23U) + s[0];
        const PackBits shifted = s[1] << 17U;
        s[2] ^= s[0];
        s[3] ^= s[1];
        s[1] ^= s[2];
        s[0] ^= s[3];
        s[2] ^= shifted;
        s[3] = rotated(s[3], 45U);
        return from_bits((bits >> 12U) | bits_of(1.0)) - (1.0 - 0x1p-53);
    }

    /// Moves on to the streams of the next points.
    void finish_pack() { current_ = (current_ + 1) % states_.size(); }

private:
    using State = std::array<PackBits, 4>;

    static PackBits rotated(PackBits x, unsigned by) { return (x << by) | (x >> (64U - by)); }

    std::array<State, 8 / lanes> states_{};
    std::size_t current_ = 0;
};

}  // namespace mcnlo::detail::sampling
