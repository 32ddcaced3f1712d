#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>

#include "mcnlo/core/error.hpp"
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
    [[nodiscard]] T* data() { return begin(); }
    [[nodiscard]] const T* data() const { return begin(); }
    [[nodiscard]] const T& at(std::size_t index) const {
        checked("the index", static_cast<double>(index), index < size_, "within the list");
        return values_[index];
    }

    /// For callers that know the count, as those written for release 1.0.0 do.
    template <std::size_t count>
    operator std::array<T, count>() const {
        checked("the array's size", count, count == size_, "that of the list of matrix elements");
        std::array<T, count> result;
        std::copy_n(values_.begin(), count, result.begin());
        return result;
    }

private:
    std::size_t size_ = 0;
    std::array<T, Capacity> values_;
};

}  // namespace mcnlo::detail
