#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <span>
#include <vector>

#include "mcnlo/core/pack.hpp"

namespace mcnlo::detail {

/// A weight for each channel of a list. They are not set at first, and only the long lists of
/// processes with jets go to the heap.
class ChannelWeights {
public:
    explicit ChannelWeights(std::size_t size = 0) { resize(size); }
    ChannelWeights(const ChannelWeights&) = delete;
    ChannelWeights& operator=(const ChannelWeights&) = delete;

    /// Loses the values.
    void resize(std::size_t size) {
        if (size > few_.size()) {
            many_.resize(size);
        }
        values_ = {size > few_.size() ? many_.data() : few_.data(), size};
    }

    void set_to_zero() {
        for (Pack& value : values_) {
            value = 0.0;
        }
    }

    [[nodiscard]] Pack& operator[](std::size_t index) {
        assert(index < values_.size());
        return values_[index];
    }
    [[nodiscard]] const Pack& operator[](std::size_t index) const {
        assert(index < values_.size());
        return values_[index];
    }
    [[nodiscard]] std::span<Pack> values() { return values_; }
    [[nodiscard]] std::span<const Pack> values() const { return values_; }

private:
    std::span<Pack> values_;
    std::vector<Pack> many_;
    std::array<Pack, 64> few_;
};

}  // namespace mcnlo::detail
