#pragma once

#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/pack.hpp"

namespace mcnlo::detail {

/// Matrix elements whose count depends on a process's options. It converts to a span.
template <Number T, std::size_t Capacity>
class ValueList {
public:
    void push_back(const T& value) {
        assert(size_ < Capacity);
        values_[size_++] = value;
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] const T& operator[](std::size_t index) const {
        assert(index < size_);
        return values_[index];
    }
    [[nodiscard]] T* begin() { return values_.data(); }
    [[nodiscard]] T* end() { return values_.data() + size_; }
    [[nodiscard]] const T* begin() const { return values_.data(); }
    [[nodiscard]] const T* end() const { return values_.data() + size_; }

private:
    std::size_t size_ = 0;
    std::array<T, Capacity> values_;
};

}  // namespace mcnlo::detail
